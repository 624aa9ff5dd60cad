//! Loading links into the processor's cache before they are called.
//!
//! A look-up in a long chain misses the cache twice: for its bucket, and then for its link.
//! Doing each of those loads for many names in one loop lets the misses overlap.

use super::table::Table;
use crate::languages::gpm::text::{BLOCK, Block, mark};
use std::ops::Range;

/// A shorter chain stays in the cache anyway.
const MIN_CHAIN_LEN: usize = 4096;

/// The cache would not hold the links of more.
const MAX_NAMES: usize = 2048;

/// Prepares for the calls in `range` of a padded text.
pub fn prefetch(table: &Table, text: &[u8], range: Range<usize>) {
    if table.len() >= MIN_CHAIN_LEN {
        table.prefetch(&keys_in(table, text, range));
    }
}

/// The keys of the plain names that are called or, by DEF, defined.
fn keys_in(table: &Table, text: &[u8], range: Range<usize>) -> Vec<u64> {
    let def = table.key(b"DEF", 0..3);
    let name_at = |at: usize| at..at + Block::at(text, at).marks().first();
    let mut keys = Vec::with_capacity(MAX_NAMES + BLOCK);
    for start in range.step_by(BLOCK) {
        for offset in Block::at(text, start).find(mark::CALL) {
            let name = name_at(start + offset + 1);
            let key = table.key(text, name.clone());
            keys.push(if key == def {
                table.key(text, name_at(name.end + 1))
            } else {
                key
            });
        }
        if keys.len() >= MAX_NAMES {
            break;
        }
    }
    keys
}
