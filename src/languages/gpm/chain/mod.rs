//! The environment chain, as a value.
//!
//! A hash table leads straight to the newest link of each name, and each link knows the one it hides, so neither
//! a look-up nor the end of a scope walks the chain. Copies share their pages until one is changed.

mod foresight;
mod table;

use super::builtin::Builtin;
use super::definition::{Definition, Draft};
use super::dialect::Dialect;
use super::paged::Paged;
use super::stencil::Stencil;
use crate::source::{MAX_PIECES, Piece, Position};
use foldhash::HashMap;
use foldhash::fast::RandomState;
use std::num::NonZeroU32;
use std::ops::{Index, Range};
use std::rc::Rc;

const LINKS_IN_PAGE: usize = 64;
const BUCKETS_IN_PAGE: usize = 512;

/// An ended definition leaves its memory to the next one, unless there is more of it than this.
const LARGEST_REUSED: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LinkId(NonZeroU32);

impl LinkId {
    #[inline(always)]
    fn index(self) -> usize {
        self.0.get() as usize
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Unused,
    Builtin(Builtin),
    Library,
    User,
}

/// One line of the cache.
#[derive(Clone, Default)]
#[repr(align(64))]
pub struct Link {
    key: u64,
    /// The next name in the same bucket, or the next unused link.
    next: Option<LinkId>,
    hides: Option<LinkId>,
    pub hidden_by: Option<LinkId>,
    /// The next older link that ends with the same call.
    pub next_local: Option<LinkId>,
    /// Greater for newer links.
    serial: u64,
    pub kind: Kind,
    pub traced: bool,
    pub definition: Rc<Definition>,
    pub stencil: Option<Stencil>,
}

#[derive(Clone)]
pub struct Chain {
    buckets: Paged<Option<LinkId>, BUCKETS_IN_PAGE>,
    links: Paged<Link, LINKS_IN_PAGE>,
    unused: Option<LinkId>,
    /// The newest library macro or built-in of each key, however many of the user's links hide it. These never end.
    supplied: Rc<HashMap<u64, LinkId>>,
    /// A bit for each built-in that the chain has, neither hidden nor traced.
    plain_builtins: u64,
    hasher: RandomState,
    len: usize,
    serial: u64,
    bytes: usize,
    pieces: usize,
    /// At most this many bytes have been written since a copy was last kept.
    unshared: usize,
    /// The names of the libraries that have been loaded.
    pub libraries: Vec<&'static str>,
}

impl Index<LinkId> for Chain {
    type Output = Link;

    #[inline(always)]
    fn index(&self, id: LinkId) -> &Link {
        &self.links[id.index()]
    }
}

impl Chain {
    pub fn of_builtins(dialect: &Dialect) -> Self {
        let mut chain = Self {
            buckets: Paged::new(),
            links: Paged::new(),
            unused: None,
            supplied: Rc::default(),
            plain_builtins: 0,
            hasher: RandomState::default(),
            len: 0,
            serial: 0,
            bytes: 0,
            pieces: 0,
            unshared: 0,
            libraries: Vec::new(),
        };
        for (name, builtin) in dialect.builtins {
            let draft = Draft {
                name: name.as_bytes(),
                ..Draft::default()
            };
            chain.define(draft, Kind::Builtin(*builtin), None, |piece| piece.origin);
            chain.plain_builtins |= 1 << *builtin as u8;
        }
        // The built-ins take nothing from the user's stack.
        chain.bytes = 0;
        chain
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Its share of the stack limit.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// What keeping a copy adds to the cost of the copies already kept.
    pub fn charge_for_copy(&mut self) -> usize {
        let tables = size_of::<Self>() + self.links.cost_of_copy() + self.buckets.cost_of_copy();
        tables
            + std::mem::take(&mut self.unshared).min(self.bytes + size_of::<Link>() * LINKS_IN_PAGE)
    }

    /// The newest definition of `name`.
    pub fn find(&self, name: &[u8]) -> Option<LinkId> {
        self.find_by_key(self.key(name, 0..name.len()), || name)
            .map(|(id, _)| id)
    }

    /// The definition that a call means by the name at `range` of `text`. A library means its own or the built-in,
    /// whatever the user has put over it.
    #[inline(always)]
    pub fn find_for_call(
        &self,
        text: &[u8],
        range: Range<usize>,
        from_library: bool,
    ) -> Option<&Link> {
        let (_, newest) =
            self.find_by_key(self.key(text, range.clone()), || &text[range.clone()])?;
        if from_library && newest.kind == Kind::User {
            let supplied = self.supplied.get(&newest.key).map(|&id| &self[id]);
            return supplied
                .filter(|link| link.definition.name() == newest.definition.name())
                .or(Some(newest));
        }
        Some(newest)
    }

    /// Whether calling the built-in by its name would carry it out, and do nothing else.
    #[inline(always)]
    pub fn has_plain(&self, builtin: Builtin) -> bool {
        self.plain_builtins & 1 << builtin as u8 != 0
    }

    /// Every link, newest first.
    pub fn links(&self) -> Vec<LinkId> {
        let mut ids: Vec<LinkId> = self.in_use().collect();
        ids.sort_unstable_by_key(|&id| {
            (
                self[id].kind != Kind::User,
                std::cmp::Reverse(self[id].serial),
            )
        });
        ids
    }

    /// Every link, in no order.
    pub fn in_use(&self) -> impl Iterator<Item = LinkId> {
        let ids = (0..self.links.len() as u32)
            .filter_map(NonZeroU32::new)
            .map(LinkId);
        ids.filter(|&id| self[id].kind != Kind::Unused)
    }

    /// The links that end with one call, from its newest.
    pub fn locals(&self, newest: Option<LinkId>) -> impl Iterator<Item = LinkId> {
        std::iter::successors(newest, |&id| self[id].next_local)
    }

    /// Adds a link. It hides the others of its name, except that a library's goes beneath the user's.
    pub fn define(
        &mut self,
        draft: Draft,
        kind: Kind,
        next_local: Option<LinkId>,
        carry: impl FnMut(Piece) -> Position,
    ) -> LinkId {
        if self.len * 2 >= self.buckets.len() {
            self.rehash();
        }
        let key = self.key(draft.name, 0..draft.name.len());
        let newest = self.find_by_key(key, || draft.name).map(|(id, _)| id);
        let hidden_by = newest.filter(|_| kind == Kind::Library).and_then(|newest| {
            self.same_name(newest)
                .take_while(|&id| self[id].kind == Kind::User)
                .last()
        });
        let hides = hidden_by.map_or(newest, |above| self[above].hides);

        let id = self.unused.unwrap_or_else(|| self.add_page());
        (self.len, self.serial) = (self.len + 1, self.serial + 1);
        let link = &mut self.links[id.index()];
        self.unused = link.next;
        (link.key, link.serial, link.kind, link.traced) = (key, self.serial, kind, false);
        (link.hides, link.hidden_by, link.next_local) = (hides, hidden_by, next_local);
        self.fill(id, draft, carry);
        self.relink(key, hidden_by, hides, Some(id));
        if kind != Kind::User {
            Rc::make_mut(&mut self.supplied).insert(key, id);
        }
        if let Some(below) = hides {
            self.amend(below, |link| link.hidden_by = Some(id));
        }
        id
    }

    /// Gives a link a new text. Other chains that hold the link keep the old one.
    pub fn update(&mut self, id: LinkId, draft: Draft, carry: impl FnMut(Piece) -> Position) {
        self.release(id);
        self.fill(id, draft, carry);
    }

    pub fn remove(&mut self, id: LinkId) {
        let Link {
            key,
            hides,
            hidden_by,
            ..
        } = self[id];
        self.relink(key, hidden_by, Some(id), hides);
        if let Some(below) = hides {
            self.amend(below, |link| link.hidden_by = hidden_by);
        }
        self.release(id).kind = Kind::Unused;
        self.links[id.index()].next = self.unused.replace(id);
        self.len -= 1;
    }

    pub fn set_traced(&mut self, id: LinkId, traced: bool) {
        self.amend(id, |link| link.traced = traced);
    }

    /// Changes whether a link is hidden or traced.
    #[inline(always)]
    fn amend(&mut self, id: LinkId, change: impl FnOnce(&mut Link)) {
        let link = &mut self.links[id.index()];
        change(link);
        if let Kind::Builtin(builtin) = link.kind {
            let is_plain = link.hidden_by.is_none() && !link.traced;
            self.plain_builtins =
                self.plain_builtins & !(1 << builtin as u8) | u64::from(is_plain) << builtin as u8;
        }
    }

    #[inline(always)]
    fn fill(&mut self, id: LinkId, mut draft: Draft, carry: impl FnMut(Piece) -> Position) {
        let Link {
            definition: shared,
            stencil,
            kind,
            ..
        } = &mut self.links[id.index()];
        if Rc::strong_count(shared) > 1 {
            *shared = Rc::default();
        }
        if self.pieces > MAX_PIECES {
            draft.text.pieces = &[];
        }
        let definition = Rc::make_mut(shared);
        definition.rewrite(draft, carry);
        *stencil = Stencil::of(definition.view().bytes, definition.range().end)
            .filter(|_| !matches!(kind, Kind::Builtin(_)));
        self.bytes += definition.size();
        self.pieces += definition.view().pieces.len();
        self.unshared += definition.size()
            + size_of::<[Link; LINKS_IN_PAGE]>()
            + size_of::<[u32; BUCKETS_IN_PAGE]>();
    }

    #[inline(always)]
    fn release(&mut self, id: LinkId) -> &mut Link {
        let link = &mut self.links[id.index()];
        self.bytes -= link.definition.size();
        self.pieces -= link.definition.view().pieces.len();
        if link.definition.capacity() > LARGEST_REUSED {
            link.definition = Rc::default();
        }
        link
    }

    fn same_name(&self, newest: LinkId) -> impl Iterator<Item = LinkId> {
        std::iter::successors(Some(newest), |&id| self[id].hides)
    }

    /// Adds unused links, and gives the first. Index 0 is never one, which leaves that number for "none".
    #[cold]
    fn add_page(&mut self) -> LinkId {
        let first = self.links.len();
        let blank = Link::default();
        let id = |index: usize| NonZeroU32::new(index as u32).map(LinkId);
        self.links.add_page(|slot| Link {
            next: id(first + slot + 1).filter(|_| slot + 1 < LINKS_IN_PAGE),
            ..blank.clone()
        });
        id(first).unwrap_or(LinkId(NonZeroU32::MIN))
    }
}
