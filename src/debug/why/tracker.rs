//! The observer that finds a byte's origin, and records the calls that copy the text from one origin.

use super::labels::Labels;
use crate::debug::synthetic_origins::{Record, SyntheticOrigins};
use crate::engine::{Address, CopyKind, Event, Holder, Observer, TextCopy};
use crate::source::{Piece, Position, Span, origin_at};
use std::cell::Cell;
use std::ops::Range;

pub const MAX_COPIES: usize = 500_000;

/// The byte whose origin is wanted.
#[derive(Clone, Copy)]
pub enum Wanted {
    /// By its offset in the output that is still to come.
    Output(usize),
    Held(Address),
}

/// A copy of the text that is followed.
struct Node {
    from: Position,
    after: u64,
    kind: CopyKind,
    /// It is taken when the path is.
    description: Cell<Option<Box<TextCopy>>>,
}

/// A copy of the byte that is wanted.
pub struct CopyRecord {
    pub copy: TextCopy,
    /// The step before it.
    pub after: u64,
    pub is_deferral: bool,
}

pub struct Tracker {
    /// `None` once it has been output or stored. The caller looks for a byte on a stack.
    wanted: Option<Wanted>,
    pub found: Option<Position>,
    step: u64,
    following: Option<Position>,
    /// Whether it lets steps that copy no text be skipped.
    skips: bool,
    /// Describing is slow, so it may be kept to the first so many copies, and those after some step.
    described_first: usize,
    described_after: u64,
    /// Each copy of the text that is followed gets one of these, which stands for its call and the origin before.
    copies: SyntheticOrigins<Node>,
    pub labels: Labels,
}

impl Tracker {
    pub fn new(wanted: Wanted, step: u64) -> Self {
        Self {
            wanted: Some(wanted),
            found: None,
            step,
            following: None,
            skips: false,
            described_first: 0,
            described_after: 0,
            copies: SyntheticOrigins::default(),
            labels: Labels::default(),
        }
    }

    pub fn following(self, origin: Option<Position>) -> Self {
        Self {
            following: origin,
            ..self
        }
    }

    pub fn skipping(self) -> Self {
        Self {
            skips: true,
            ..self
        }
    }

    pub fn describing_only(self, first: usize, after: u64) -> Self {
        Self {
            described_first: first,
            described_after: after,
            ..self
        }
    }

    pub fn held(&self) -> Option<Address> {
        match self.wanted? {
            Wanted::Held(address) => Some(address),
            Wanted::Output(_) => None,
        }
    }

    /// The origin that the byte had at the start, or got from its source or a built-in.
    pub fn first_origin(&self) -> Option<Position> {
        Some(self.copies.real(self.found?))
    }

    /// The copies that brought the byte from there, last first. `None` if one was not described.
    pub fn take_path(&mut self) -> Option<Vec<CopyRecord>> {
        let previous = |(record, within): &(&Record<Node>, usize)| {
            self.copies.record(record.value.from.advance(*within))
        };
        let last = self.found.and_then(|found| self.copies.record(found));
        let take = |node: &Node| {
            Some(CopyRecord {
                copy: *node.description.take()?,
                after: node.after,
                is_deferral: node.kind == CopyKind::Deferral,
            })
        };
        std::iter::successors(last, previous)
            .map(|(record, _)| take(&record.value))
            .collect()
    }

    pub fn is_full(&self) -> bool {
        self.copies.len() == MAX_COPIES
    }

    fn describes(&self) -> bool {
        self.step >= self.described_after || self.copies.len() < self.described_first
    }

    #[inline(never)]
    fn record(
        &mut self,
        from: Position,
        len: usize,
        kind: CopyKind,
        copy: Option<TextCopy>,
    ) -> Position {
        let description = copy.map(|copy| {
            let called_at = copy.called_at.map(|it| Span::at(self.written_at(it.start)));
            Box::new(TextCopy { called_at, ..copy })
        });
        let node = Node {
            from,
            after: self.step,
            kind,
            description: description.into(),
        };
        self.copies.add(from, len, node)
    }
}

impl Observer for Tracker {
    const TRACKS_TEXT: bool = true;

    #[inline]
    fn pauses_at(&mut self, _: &impl Event) -> bool {
        self.step += 1;
        self.wanted.is_none()
    }

    #[inline]
    fn may_skip_steps(
        &mut self,
        steps: u64,
        _: impl Fn(&[u8]) -> bool,
        _: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        self.step += if self.skips { steps } else { 0 };
        self.skips
    }

    #[inline]
    fn skippable_steps(&self) -> u64 {
        u64::MAX
    }

    #[inline]
    fn on_copy(
        &mut self,
        origin: Position,
        len: usize,
        kind: CopyKind,
        by: impl FnOnce() -> TextCopy,
    ) -> Position {
        let is_followed = self.following.is_some_and(|at| {
            let first = self.copies.real(origin);
            (first..=first.advance(len.saturating_sub(1))).contains(&at)
        });
        match is_followed && !self.is_full() {
            true if !self.describes() => self.record(origin, len, kind, None),
            true => self.record(origin, len, kind, Some(by())),
            false => origin,
        }
    }

    fn on_store(&mut self, number: u64, _: usize, origins: &[Piece]) {
        if let Some(Wanted::Held(Address { holder, offset })) = self.wanted
            && holder == Holder::Stored(number)
        {
            (self.wanted, self.found) = (None, origin_at(origins, offset as usize));
        }
    }

    fn label(&mut self, address: Address, len: usize, origin: Option<Position>) -> Position {
        self.labels.add(address, len, origin)
    }

    fn written_at(&self, origin: Position) -> Position {
        self.labels.real(self.copies.real(origin))
    }

    fn on_output(&mut self, len: usize, origin: Option<Position>) {
        if let Some(Wanted::Output(offset)) = self.wanted {
            self.wanted = offset.checked_sub(len).map(Wanted::Output);
            if self.wanted.is_none() {
                self.found = origin.map(|origin| origin.advance(offset));
            }
        }
    }
}
