//! Where a character of the output was written, and how it got from there.
//!
//! One replay finds the place. A second follows only the text from that place: each time a call copies it, the copy
//! gets a made-up origin, which stands for that call and the origin before.

use super::Debugger;
use crate::engine::{Engine, Event, Host, Observer, TextCopy};
use crate::source::{Position, SourceId, Span};
use std::sync::atomic::AtomicBool;

const MOST_HOPS: usize = 500_000;

pub struct Journey {
    pub written_at: Position,
    /// Whether a built-in made the character, in the call that starts at `written_at`.
    pub is_computed: bool,
    /// In order.
    pub carriers: Vec<TextCopy>,
    /// Whether the run copied the text too often for the later carriers to be recorded.
    pub is_incomplete: bool,
}

struct Hop {
    /// The first of the made-up offsets that stand for this copy.
    offset: u64,
    from: Position,
    written_at: Position,
    carrier: TextCopy,
}

#[derive(Default)]
struct Follower {
    /// The offset of the wanted byte in the output that is still to come.
    wanted: Option<usize>,
    found: Option<Position>,
    following: Option<Position>,
    hops: Vec<Hop>,
    next_offset: u64,
}

impl Follower {
    /// The copy that a made-up position lies in, and how far into it.
    fn hop(&self, position: Position) -> Option<(&Hop, usize)> {
        let later = self
            .hops
            .partition_point(|hop| hop.offset <= position.offset());
        let hop = self.hops[..later]
            .last()
            .filter(|_| position.source() == SourceId::SYNTHETIC)?;
        Some((hop, (position.offset() - hop.offset) as usize))
    }

    fn real(&self, position: Position) -> Position {
        let real = self
            .hop(position)
            .map_or(position, |(hop, within)| hop.written_at.advance(within));
        if position.is_pinned() {
            real.pinned()
        } else {
            real
        }
    }
}

impl Observer for Follower {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        self.wanted.is_none()
    }

    fn on_copy(&mut self, origin: Position, len: usize, by: impl FnOnce() -> TextCopy) -> Position {
        let written_at = self.real(origin);
        let holds =
            |target| (written_at..=written_at.advance(len.saturating_sub(1))).contains(&target);
        if !self.following.is_some_and(holds) || self.hops.len() == MOST_HOPS {
            return origin;
        }
        let mut carrier = by();
        carrier.called_at = carrier
            .called_at
            .map(|call| Span::at(self.real(call.start)));
        let offset = self.next_offset;
        // The gap keeps an engine from taking two copies for one run of text.
        self.next_offset += len as u64 + 1;
        self.hops.push(Hop {
            offset,
            from: origin,
            written_at,
            carrier,
        });
        Position::new(SourceId::SYNTHETIC, offset)
    }

    fn on_output(&mut self, len: usize, origin: Option<Position>) {
        let Some(wanted) = self.wanted else { return };
        self.wanted = wanted.checked_sub(len);
        if self.wanted.is_none() {
            self.found = origin.map(|origin| origin.advance(wanted));
        }
    }
}

impl<E: Engine> Debugger<E> {
    /// The journey of the byte at `offset` in the output, if its origin is known.
    pub fn why(
        &mut self,
        offset: usize,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> Option<Journey> {
        let mut finder = Follower {
            wanted: Some(offset),
            ..Follower::default()
        };
        self.replay(&mut finder, interrupted, host);
        let written_at = finder.found?;
        let mut follower = Follower {
            wanted: Some(offset),
            following: Some(written_at),
            ..Follower::default()
        };
        self.replay(&mut follower, interrupted, host);

        let previous = |(hop, within): &(&Hop, usize)| follower.hop(hop.from.advance(*within));
        let hops = std::iter::successors(follower.hop(follower.found?), previous);
        let mut carriers: Vec<TextCopy> = hops.map(|(hop, _)| hop.carrier.clone()).collect();
        carriers.reverse();
        let is_incomplete = follower.hops.len() == MOST_HOPS;
        Some(Journey {
            written_at: written_at.unpinned(),
            is_computed: written_at.is_pinned(),
            carriers,
            is_incomplete,
        })
    }
}
