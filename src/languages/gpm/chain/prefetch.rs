//! Loading links into the processor's cache before they are called.
//!
//! A look-up in a long chain misses the cache twice: for its bucket, and then for its link.
//! Starting each of those loads for many names at once lets the misses overlap.

use super::table::Table;
use crate::languages::gpm::text::{BLOCK, Block, block_at, mark};
use std::ops::Range;

/// A shorter chain stays in the cache anyway.
const MIN_CHAIN_LEN: usize = 4096;

/// The nearest cache would not hold the links of much more text.
const WINDOW_BYTES: usize = 512;
const MAX_CALLS: usize = WINDOW_BYTES / 4;

/// Prepares for the calls at the start of `range` in a padded text, and says how far it went.
#[inline(never)]
pub fn prefetch(table: &Table, text: &[u8], range: Range<usize>) -> usize {
    if table.len() < MIN_CHAIN_LEN {
        return range.end;
    }
    let end = range.end.min(range.start + WINDOW_BYTES);
    let def = table.key(b"DEF", 0..3);
    let (mut buckets, mut len) = ([0; MAX_CALLS], 0);
    for start in (range.start..end).step_by(BLOCK) {
        // With a fixed size, the reads below need no checks.
        let blocks: &[u8; 4 * BLOCK] = block_at(text, start);
        let name_at = |at: usize| at..at + Block::at(blocks, at).marks().first();
        for offset in Block::at(blocks, 0).find(mark::CALL) {
            let name = name_at(offset % BLOCK + 1);
            let key = match table.key(blocks, name.clone()) {
                key if key == def => table.key(blocks, name_at(name.end + 1)),
                key => key,
            };
            buckets[len % MAX_CALLS] = table.prefetch_bucket(key);
            len += 1;
        }
    }
    buckets[..len.min(MAX_CALLS)]
        .iter()
        .for_each(|&it| table.prefetch_link(it));
    end
}
