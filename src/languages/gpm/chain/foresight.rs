//! Fetching links into the cache before they are called.
//!
//! A look-up in a long chain waits for memory twice in turn: for its bucket, and then for its link.
//! Doing each of those for many names in one loop lets the waits overlap. It has no other effect.

use super::{Chain, LinkId};
use crate::languages::gpm::block::{BLOCK, Block};
use crate::languages::gpm::role;
use std::hint::{black_box, select_unpredictable};
use std::ops::Range;

/// A shorter chain stays in the cache anyway.
const LONG_CHAIN: usize = 4096;

/// The cache would not hold the links of more.
const MOST_NAMES: usize = 2048;

impl Chain {
    /// Prepares for the calls that stand in `range` of a padded text.
    pub fn foresee(&self, text: &[u8], range: Range<usize>) {
        if self.len < LONG_CHAIN {
            return;
        }
        let keys = self.keys_in(text, range);
        let mut ids: Vec<Option<LinkId>> = keys
            .iter()
            .map(|&key| self.buckets[self.bucket(key)])
            .collect();
        let link = |id: Option<LinkId>| &self.links[id.map_or(0, LinkId::index)];
        // No branch may hang on what is being fetched, or the processor would wait for it.
        for (id, &key) in ids.iter_mut().zip(&keys) {
            *id = select_unpredictable(link(*id).key == key, *id, link(*id).next);
        }
        black_box(ids.iter().fold(0, |sum, &id| sum ^ link(id).key));
    }

    /// The keys of the plain names that are called or, by DEF, defined.
    fn keys_in(&self, text: &[u8], range: Range<usize>) -> Vec<u64> {
        let def = self.key(b"DEF", 0..3);
        let name_at = |at: usize| at..at + Block::at(text, at).marks().first();
        let mut keys = Vec::with_capacity(MOST_NAMES + BLOCK);
        for start in range.step_by(BLOCK) {
            for offset in Block::at(text, start).holding(role::CALL) {
                let name = name_at(start + offset + 1);
                let key = self.key(text, name.clone());
                keys.push(if key == def {
                    self.key(text, name_at(name.end + 1))
                } else {
                    key
                });
            }
            if keys.len() >= MOST_NAMES {
                break;
            }
        }
        keys
    }
}
