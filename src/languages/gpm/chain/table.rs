//! The hash table that leads to the newest link of each name.

use super::{BUCKETS_IN_PAGE, Chain, Link, LinkId};
use crate::languages::gpm::paged::Paged;
use std::hash::BuildHasher;
use std::ops::Range;

/// Names up to this long are their own keys.
const SHORT_NAME: usize = 7;

/// Set in the key of any longer name.
const HASHED: u64 = 1 << 63;

impl Chain {
    /// Makes whatever led to `old` lead to `new`: the link `above` it or, failing that, its bucket.
    #[inline(always)]
    pub(super) fn relink(
        &mut self,
        key: u64,
        above: Option<LinkId>,
        old: Option<LinkId>,
        new: Option<LinkId>,
    ) {
        if let Some(above) = above {
            self.links[above.index()].hides = new;
            return;
        }
        let bucket = self.bucket(key);
        let before = old.and_then(|old| self.in_bucket(bucket).take_while(|&id| id != old).last());
        let after = old.map_or(self.buckets[bucket], |old| self[old].next);
        if let Some(new) = new {
            self.links[new.index()].next = after;
        }
        match before {
            Some(before) => self.links[before.index()].next = new.or(after),
            None => self.buckets[bucket] = new.or(after),
        }
    }

    /// The key of the name at `range` of `text`: a short name with a 1 above it, or else a hash.
    #[inline(always)]
    pub(super) fn key(&self, text: &[u8], range: Range<usize>) -> u64 {
        let len = range.end - range.start;
        match text
            .get(range.start..range.start + 8)
            .and_then(<[u8]>::as_array)
        {
            _ if len > SHORT_NAME => self.hash_of_long(&text[range]),
            Some(&word) => u64::from_le_bytes(word) & ((1 << (8 * len)) - 1) | 1 << (8 * len),
            None => text[range]
                .iter()
                .rfold(1, |key, &byte| key << 8 | u64::from(byte)),
        }
    }

    #[inline(never)]
    fn hash_of_long(&self, name: &[u8]) -> u64 {
        self.hasher.hash_one(name) | HASHED
    }

    #[inline(always)]
    pub(super) fn bucket(&self, key: u64) -> usize {
        self.hasher.hash_one(key) as usize & self.buckets.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn in_bucket(&self, bucket: usize) -> impl Iterator<Item = LinkId> {
        std::iter::successors(self.buckets[bucket], |&id| self[id].next)
    }

    #[inline(always)]
    pub(super) fn find_by_key<'a>(
        &self,
        key: u64,
        name: impl Fn() -> &'a [u8],
    ) -> Option<(LinkId, &Link)> {
        let mut id = self.buckets[self.bucket(key)]?;
        loop {
            let link = &self[id];
            if link.key == key && (key & HASHED == 0 || link.definition.name() == name()) {
                return Some((id, link));
            }
            id = link.next?;
        }
    }

    #[cold]
    pub(super) fn rehash(&mut self) {
        let pages = (4 * self.buckets.len() / BUCKETS_IN_PAGE).max(1);
        self.buckets = Paged::new();
        (0..pages).for_each(|_| self.buckets.add_page(|_| None));
        let newest: Vec<LinkId> = self
            .in_use()
            .filter(|&id| self[id].hidden_by.is_none())
            .collect();
        for id in newest {
            let bucket = self.bucket(self[id].key);
            self.links[id.index()].next = self.buckets[bucket].replace(id);
        }
    }
}
