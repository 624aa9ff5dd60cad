//! Storage for links, and the hash table that leads to the newest link of each name.

use super::link::{Link, LinkId, LinkKind};
use super::paged_vec::PagedVec;
use foldhash::fast::RandomState;
use std::hash::BuildHasher;
use std::ops::{Index, IndexMut, Range};

const LINKS_IN_PAGE: usize = 32;
const BUCKETS_IN_PAGE: usize = 512;

/// Names up to this long are their own keys.
pub const MAX_SHORT_NAME: usize = 7;

/// Set in the key of any longer name.
const HASHED: u64 = 1 << 63;

type Buckets = PagedVec<Option<LinkId>, BUCKETS_IN_PAGE>;
type Links = PagedVec<Link, LINKS_IN_PAGE>;

#[derive(Clone)]
pub struct Table {
    buckets: Buckets,
    links: Links,
    /// The head of the free list.
    unused: Option<LinkId>,
    hasher: RandomState,
    len: usize,
}

impl Index<LinkId> for Table {
    type Output = Link;

    #[inline(always)]
    fn index(&self, id: LinkId) -> &Link {
        &self.links[id.index()]
    }
}

impl IndexMut<LinkId> for Table {
    #[inline(always)]
    fn index_mut(&mut self, id: LinkId) -> &mut Link {
        &mut self.links[id.index()]
    }
}

impl Table {
    pub const LINK_PAGE_BYTES: usize = size_of::<[Link; LINKS_IN_PAGE]>();
    pub const BUCKET_PAGE_BYTES: usize = size_of::<[Option<LinkId>; BUCKETS_IN_PAGE]>();

    pub fn new() -> Self {
        Self {
            buckets: PagedVec::new(),
            links: PagedVec::new(),
            unused: None,
            hasher: RandomState::default(),
            len: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The bytes that a clone takes before anything is written to it.
    pub fn clone_size(&self) -> usize {
        self.links.clone_size() + self.buckets.clone_size()
    }

    /// A copy that must be [restored](Self::restore) before it is used.
    pub fn save(&mut self) -> Self {
        let (buckets, links) = (self.buckets.save(), self.links.save());
        self.with_pages(buckets, links)
    }

    pub fn restore(&self) -> Self {
        self.with_pages(self.buckets.restore(), self.links.restore())
    }

    fn with_pages(&self, buckets: Buckets, links: Links) -> Self {
        Self {
            buckets,
            links,
            hasher: self.hasher.clone(),
            ..*self
        }
    }

    /// Every link, in no order.
    pub fn in_use(&self) -> impl Iterator<Item = LinkId> {
        let ids = (0..self.links.len()).filter_map(LinkId::new);
        ids.filter(|&id| self[id].kind != LinkKind::Unused)
    }

    /// Grows the buckets, if one more link would overload them.
    #[inline(always)]
    pub fn reserve(&mut self) {
        if self.len * 2 >= self.buckets.len() {
            self.rehash();
        }
    }

    /// Takes a link from the free list. It is in no bucket until it is [relinked](Self::relink).
    #[inline(always)]
    pub fn allocate(&mut self) -> (LinkId, &mut Link) {
        let id = self.unused.unwrap_or_else(|| self.add_page());
        let link = &mut self.links[id.index()];
        (self.unused, self.len) = (link.next, self.len + 1);
        (id, link)
    }

    /// Puts a link that is in no bucket on the free list.
    #[inline(always)]
    pub fn free(&mut self, id: LinkId) {
        let link = &mut self.links[id.index()];
        (link.kind, link.next) = (LinkKind::Unused, self.unused.replace(id));
        self.len -= 1;
    }

    /// Starts to load the bucket of a key into the processor's cache, and returns its index.
    #[inline(always)]
    pub fn prefetch_bucket(&self, key: u64) -> usize {
        let bucket = self.bucket(key);
        prefetch(&self.buckets[bucket]);
        bucket
    }

    /// Starts to load the first link in a bucket.
    #[inline(always)]
    pub fn prefetch_link(&self, bucket: usize) {
        prefetch_start(&self.links[self.buckets[bucket].map_or(0, LinkId::index)]);
    }

    /// Makes whatever led to `old` lead to `new`: the link `above` it or, failing that, its bucket.
    #[inline(always)]
    pub fn relink(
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

    /// The key of the name at `range` of `text`: the bytes of a short name followed by a 1 bit, or else a hash.
    #[inline(always)]
    pub fn key(&self, text: &[u8], range: Range<usize>) -> u64 {
        let len = range.end - range.start;
        match text
            .get(range.start..range.start + 8)
            .and_then(<[u8]>::as_array)
        {
            _ if len > MAX_SHORT_NAME => self.hash_of_long(&text[range]),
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
    fn bucket(&self, key: u64) -> usize {
        self.hasher.hash_one(key) as usize & self.buckets.len().wrapping_sub(1)
    }

    #[inline(always)]
    fn in_bucket(&self, bucket: usize) -> impl Iterator<Item = LinkId> {
        std::iter::successors(self.buckets[bucket], |&id| self[id].next)
    }

    #[inline(always)]
    pub fn find<'a>(&self, key: u64, name: impl Fn() -> &'a [u8]) -> Option<(LinkId, &Link)> {
        let mut id = self.buckets[self.bucket(key)]?;
        loop {
            let link = &self[id];
            if link.key == key && (key & HASHED == 0 || link.definition().name() == name()) {
                return Some((id, link));
            }
            id = link.next?;
        }
    }

    /// Adds a page of unused links, and returns the first.
    #[cold]
    fn add_page(&mut self) -> LinkId {
        let first = self.links.len();
        self.links.add_page(|slot| Link {
            next: LinkId::new(first + slot + 1).filter(|_| slot + 1 < LINKS_IN_PAGE),
            ..Link::default()
        });
        LinkId::new(first.max(1)).expect("the index is not 0")
    }

    #[cold]
    fn rehash(&mut self) {
        let pages = (4 * self.buckets.len() / BUCKETS_IN_PAGE).max(1);
        self.buckets = PagedVec::new();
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

/// The part of a link that a call reads may lie in two cache lines.
#[inline(always)]
fn prefetch_start(link: &Link) {
    prefetch(&link.key);
    prefetch(&link.traced);
}

#[inline(always)]
fn prefetch<T>(value: &T) {
    prefetch_index::prefetch_index(std::slice::from_ref(value), 0);
}
