//! A name and its text.

use crate::languages::gpm::plan::{Plan, PlanBudget, PlanCache};
use crate::languages::gpm::signature::Signature;
use crate::languages::gpm::spelling::Spelling;
use crate::languages::gpm::syntax::Dialect;
use crate::languages::gpm::text::{BLOCK, View, mark};
use crate::source::{Piece, Position, Span, pieces_within};
use smallvec::SmallVec;
use std::ops::Range;

/// The bytes charged for a definition besides its name and text: this struct, its link, and allocator overhead.
const OVERHEAD: usize = 200;

/// Who made a definition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Creator {
    #[default]
    User,
    /// A library as it loaded, with a description.
    PublicMacro(Signature),
    /// A library as it loaded, with no description.
    PrivateMacro,
    /// A library's macro as it ran: a loop variable, or the library's own state.
    LibraryCall,
}

impl Creator {
    /// Whether the definition's text was written in a library.
    pub fn is_library_source(self) -> bool {
        matches!(self, Self::PublicMacro(_) | Self::PrivateMacro)
    }

    #[inline(always)]
    pub fn signature(self) -> Option<Signature> {
        match self {
            Self::PublicMacro(signature) => Some(signature),
            _ => None,
        }
    }
}

/// A short text is stored inline, so that a call touches as few cache lines as possible.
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
    pub creator: Creator,
    /// Its text's place among all those that runs have stored, or 0.
    pub number: u64,
    plan: PlanCache,
}

/// What a definition is made from. Its text is `range` of `text`.
#[derive(Default)]
pub struct DefinitionSpec<'a> {
    pub name: &'a [u8],
    pub text: View<'a>,
    pub range: Range<usize>,
    pub spare_room: usize,
    pub defined_at: Option<Position>,
    pub creator: Creator,
    pub number: u64,
}

impl Default for Definition {
    fn default() -> Self {
        let (pieces, len, name_len, spare_room, defined_at, creator, plan) = Default::default();
        Self {
            store: [0; 2 * BLOCK].into(),
            pieces,
            len,
            name_len,
            spare_room,
            defined_at,
            creator,
            number: 0,
            plan,
        }
    }
}

impl Definition {
    /// Replaces the definition, reusing its memory. `map_origin` chooses the origin of each piece copied.
    #[inline]
    pub fn rewrite(&mut self, spec: DefinitionSpec, mut map_origin: impl FnMut(Piece) -> Position) {
        let value = &spec.text.bytes[spec.range.clone()];
        let size = value.len() + spec.name.len().max(BLOCK);
        if size > self.store.len() {
            self.store = SmallVec::from_vec(vec![0; size]);
        }
        let (text, rest) = self.store.split_at_mut(value.len());
        text.copy_from_slice(value);
        rest[..spec.name.len()].copy_from_slice(spec.name);
        self.pieces.clear();
        for piece in pieces_within(spec.text.pieces, spec.range) {
            self.pieces.push(Piece {
                origin: map_origin(piece),
                ..piece
            });
        }
        (self.len, self.name_len) = (value.len() as u32, spec.name.len() as u32);
        (self.spare_room, self.defined_at) = (spec.spare_room as u32, spec.defined_at);
        (self.creator, self.number) = (spec.creator, spec.number);
        self.plan = PlanCache::default();
    }

    #[inline(always)]
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.get()
    }

    /// Counts a call towards compiling a plan. `true` if it has one.
    #[inline(always)]
    pub fn count_call(
        &self,
        dialect: &Dialect,
        spelling: &Spelling,
        budget: &mut PlanBudget,
    ) -> bool {
        // A plan drops the origins of separators.
        let text = || (!spelling.affects(&self.pieces)).then(|| (self.view(), self.len as usize));
        self.plan.count_call(text, dialect, budget)
    }

    /// The spec that would make this definition again.
    pub fn spec(&self) -> DefinitionSpec<'_> {
        let (spare_room, defined_at) = (self.spare_room(), self.defined_at);
        DefinitionSpec {
            name: self.name(),
            text: self.view(),
            range: self.range(),
            spare_room,
            defined_at,
            creator: self.creator,
            number: self.number,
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

    #[inline(always)]
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Where the macro's text lies in its [view](Self::view).
    #[inline(always)]
    pub fn range(&self) -> Range<usize> {
        0..self.len as usize
    }

    /// Whether a library made it under a name that is not for the user.
    pub fn has_private_name(&self) -> bool {
        match self.creator {
            Creator::User | Creator::PublicMacro(_) => false,
            Creator::PrivateMacro | Creator::LibraryCall => self.name().contains(&b'.'),
        }
    }

    pub fn value(&self) -> &[u8] {
        &self.store[self.range()]
    }

    pub fn spare_room(&self) -> usize {
        self.spare_room as usize
    }

    /// The length of the longest text that UPDATE will accept.
    pub fn room(&self) -> usize {
        mark::length(self.value()) + self.spare_room()
    }

    /// Its share of the stack limit.
    #[inline]
    pub fn size(&self) -> usize {
        Self::size_with(self.name_len as usize, self.len as usize)
    }

    #[inline]
    pub fn size_with(name_len: usize, len: usize) -> usize {
        name_len + len + OVERHEAD
    }

    /// The bytes that it has allocated, which [`rewrite`](Self::rewrite) would reuse.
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
