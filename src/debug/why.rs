//! Where a character of the output was written, and which calls copied it from there.
//!
//! One replay finds the place. A second follows only the text from that place: each time a call
//! copies it, the copy gets a synthetic origin, which stands for that call and the origin before.

use super::Debugger;
use super::synthetic_origins::{Record, SyntheticOrigins};
use crate::engine::{CopyKind, Engine, Event, EventKind, Host, Observer, TextCopy};
use crate::source::{Position, Span};
use std::sync::atomic::AtomicBool;

const MAX_COPIES: usize = 500_000;

pub struct Origin {
    pub written_at: Position,
    /// Whether a built-in made the character, in the call that starts at `written_at`.
    pub is_computed: bool,
    /// The innermost call outside the libraries when the character was first copied or output.
    pub user_call: Option<Span>,
    /// In order.
    pub copies: Vec<TextCopy>,
    /// Whether the run copied the text too often for the later copies to be recorded.
    pub is_incomplete: bool,
    /// The step after which it was first put aside to be output later, if it was.
    pub deferred_after: Option<u64>,
}

struct CopyRecord {
    from: Position,
    user_call: Option<Span>,
    copy: TextCopy,
    deferred_after: Option<u64>,
}

#[derive(Default)]
struct CopyTracker {
    /// The offset of the wanted byte in the output that is still to come.
    wanted: Option<usize>,
    found: Option<Position>,
    step: u64,
    following: Option<Position>,
    origins: SyntheticOrigins<CopyRecord>,
    /// The level and place of each call in progress that is not internal to a library.
    user_calls: Vec<(usize, Span)>,
}

impl CopyTracker {
    fn user_call(&self) -> Option<Span> {
        let &(_, call) = self.user_calls.last()?;
        Some(self.origins.real_span(call))
    }
}

impl Observer for CopyTracker {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        if self.wanted.is_none() {
            return true;
        }
        self.step += 1;
        if self.following.is_some() {
            let level = event.level();
            while self.user_calls.pop_if(|call| call.0 >= level).is_some() {}
            if event.kind() == EventKind::Enter && !event.is_hidden() {
                self.user_calls
                    .extend(event.called_at().map(|call| (level, call)));
            }
        }
        false
    }

    fn on_copy(
        &mut self,
        origin: Position,
        len: usize,
        kind: CopyKind,
        by: impl FnOnce() -> TextCopy,
    ) -> Position {
        let written_at = self.origins.real(origin);
        let copied = written_at..=written_at.advance(len.saturating_sub(1));
        let is_followed = self.following.is_some_and(|at| copied.contains(&at));
        if !is_followed || self.origins.len() == MAX_COPIES {
            return origin;
        }
        let mut copy = by();
        copy.called_at = copy
            .called_at
            .map(|call| Span::at(self.origins.real(call.start)));
        let record = CopyRecord {
            from: origin,
            user_call: self.user_call(),
            copy,
            deferred_after: (kind == CopyKind::Deferral).then_some(self.step),
        };
        self.origins.add(origin, len, record)
    }

    fn written_at(&self, origin: Position) -> Position {
        self.origins.real(origin)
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
    /// The origin of the byte at `offset` in the output, if it is known.
    pub fn why(
        &self,
        offset: usize,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> Option<Origin> {
        let step = self.step();
        let mut track = |following| {
            let mut tracker = CopyTracker {
                wanted: Some(offset),
                following,
                ..CopyTracker::default()
            };
            self.replay(interrupted, host).run_to(step, &mut tracker);
            tracker
        };
        let written_at = track(None).found?;
        let tracker = track(Some(written_at));

        let origins = &tracker.origins;
        let previous = |(record, within): &(&Record<CopyRecord>, usize)| {
            origins.record(record.value.from.advance(*within))
        };
        let mut path: Vec<&CopyRecord> =
            std::iter::successors(origins.record(tracker.found?), previous)
                .map(|(record, _)| &record.value)
                .collect();
        path.reverse();
        let first_call = path.iter().find_map(|record| record.user_call);
        Some(Origin {
            written_at: written_at.unpinned(),
            is_computed: written_at.is_pinned(),
            user_call: first_call.or_else(|| tracker.user_call()),
            copies: path.iter().map(|record| record.copy.clone()).collect(),
            is_incomplete: tracker.origins.len() == MAX_COPIES,
            deferred_after: path.iter().find_map(|record| record.deferred_after),
        })
    }
}
