//! A name and its text.

use super::block::BLOCK;
use super::dialect::Dialect;
use super::plan::Plan;
use super::role;
use super::text::View;
use crate::source::{Piece, Position, Span, pieces_within};
use smallvec::SmallVec;
use std::cell::{Cell, OnceCell};
use std::ops::Range;

/// What a definition costs beside its bytes: itself, its link, and the allocator's due.
const OVERHEAD: usize = 200;

/// A plan costs about as much to make as this many calls would save by it.
const CALLS_BEFORE_PLANNING: u8 = 30;

/// A short definition is one allocation, so a call of it misses the cache as seldom as it can.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The text, then the name, then padding.
    store: SmallVec<[u8; 2 * BLOCK]>,
    pieces: SmallVec<[Piece; 1]>,
    len: u32,
    name_len: u32,
    /// How many characters longer UPDATE may make the text.
    spare_room: u32,
    pub defined_at: Option<Position>,
    calls: Cell<u8>,
    plan: OnceCell<Box<Plan>>,
}

/// The makings of a definition, whose text is `range` of `text`.
#[derive(Default)]
pub struct Draft<'a> {
    pub name: &'a [u8],
    pub text: View<'a>,
    pub range: Range<usize>,
    pub spare_room: usize,
    pub defined_at: Option<Position>,
}

impl Default for Definition {
    fn default() -> Self {
        let (pieces, len, name_len, spare_room, defined_at, calls, plan) = Default::default();
        Self {
            store: [0; 2 * BLOCK].into(),
            pieces,
            len,
            name_len,
            spare_room,
            defined_at,
            calls,
            plan,
        }
    }
}

impl Definition {
    /// Becomes the draft, in the memory that it already has. `carry` gives each piece its origin.
    #[inline]
    pub fn rewrite(&mut self, draft: Draft, mut carry: impl FnMut(Piece) -> Position) {
        let value = &draft.text.bytes[draft.range.clone()];
        let size = value.len() + draft.name.len().max(BLOCK);
        if size > self.store.len() {
            self.store = SmallVec::from_vec(vec![0; size]);
        }
        let (text, rest) = self.store.split_at_mut(value.len());
        text.copy_from_slice(value);
        rest[..draft.name.len()].copy_from_slice(draft.name);
        self.pieces.clear();
        for piece in pieces_within(draft.text.pieces, draft.range) {
            self.pieces.push(Piece {
                origin: carry(piece),
                ..piece
            });
        }
        (self.len, self.name_len) = (value.len() as u32, draft.name.len() as u32);
        (self.spare_room, self.defined_at) = (draft.spare_room as u32, draft.defined_at);
        (self.calls, self.plan) = Default::default();
    }

    #[inline(always)]
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.get().map(Box::as_ref)
    }

    /// Counts a call, and makes a plan when that is due and within `budget`. `true` if it has a plan.
    #[inline(always)]
    pub fn count_call(&self, dialect: &Dialect, budget: &mut usize) -> bool {
        if self.calls.get() < CALLS_BEFORE_PLANNING {
            self.calls.set(self.calls.get() + 1);
            if self.calls.get() == CALLS_BEFORE_PLANNING
                && *budget > 0
                && let Some(plan) = Plan::of(self, dialect)
            {
                *budget = budget.saturating_sub(self.plan.get_or_init(|| plan).size());
            }
        }
        self.plan.get().is_some()
    }

    /// A draft that would make this definition again.
    pub fn draft(&self) -> Draft<'_> {
        let (spare_room, defined_at) = (self.spare_room(), self.defined_at);
        Draft {
            name: self.name(),
            text: self.view(),
            range: self.range(),
            spare_room,
            defined_at,
        }
    }

    #[inline]
    pub fn name(&self) -> &[u8] {
        &self.store[self.len as usize..][..self.name_len as usize]
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View {
            bytes: &self.store,
            pieces: &self.pieces,
        }
    }

    /// Where the macro's text lies in its [view](Self::view).
    #[inline(always)]
    pub fn range(&self) -> Range<usize> {
        0..self.len as usize
    }

    pub fn value(&self) -> &[u8] {
        &self.store[self.range()]
    }

    pub fn spare_room(&self) -> usize {
        self.spare_room as usize
    }

    /// The length of the longest text that UPDATE will accept.
    pub fn room(&self) -> usize {
        role::length(self.value()) + self.spare_room()
    }

    /// Its share of the stack limit.
    #[inline]
    pub fn size(&self) -> usize {
        self.len as usize + self.name_len as usize + OVERHEAD
    }

    /// The memory that it would pass on to the next definition in its place.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.store.len() + self.pieces.capacity() * size_of::<Piece>()
    }

    /// All the source text that a message about it might quote.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.pieces
            .iter()
            .map(|piece| piece.span())
            .chain(self.defined_at.map(Span::at))
    }
}
