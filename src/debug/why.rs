//! Where a character of the output was written, and which calls copied it from there.
//!
//! One replay finds the place. A second follows only the text from that place: each time a call
//! copies it, the copy gets a synthetic origin, which stands for that call and the origin before.

use super::Debugger;
use crate::engine::{Engine, Event, EventKind, Host, Observer, TextCopy};
use crate::source::{Position, SourceId, Span};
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
}

struct CopyRecord {
    /// The first of the synthetic offsets that stand for this copy.
    offset: u64,
    from: Position,
    written_at: Position,
    user_call: Option<Span>,
    copy: TextCopy,
}

#[derive(Default)]
struct CopyTracker {
    /// The offset of the wanted byte in the output that is still to come.
    wanted: Option<usize>,
    found: Option<Position>,
    following: Option<Position>,
    records: Vec<CopyRecord>,
    next_offset: u64,
    /// The level and place of each call in progress that is not internal to a library.
    user_calls: Vec<(usize, Span)>,
}

impl CopyTracker {
    /// The copy that a synthetic position lies in, and how far into it.
    fn record(&self, position: Position) -> Option<(&CopyRecord, usize)> {
        if position.source() != SourceId::SYNTHETIC {
            return None;
        }
        let later = self
            .records
            .partition_point(|record| record.offset <= position.offset());
        let record = self.records[..later].last()?;
        Some((record, (position.offset() - record.offset) as usize))
    }

    fn real_position(&self, position: Position) -> Position {
        let real = self.record(position).map_or(position, |(record, within)| {
            record.written_at.advance(within)
        });
        if position.is_pinned() {
            real.pinned()
        } else {
            real
        }
    }

    fn user_call(&self) -> Option<Span> {
        let (_, call) = self.user_calls.last()?;
        let start = self.real_position(call.start).unpinned();
        Some(Span { start, ..*call })
    }
}

impl Observer for CopyTracker {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        if self.wanted.is_none() {
            return true;
        }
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

    fn on_copy(&mut self, origin: Position, len: usize, by: impl FnOnce() -> TextCopy) -> Position {
        let written_at = self.real_position(origin);
        let copied = written_at..=written_at.advance(len.saturating_sub(1));
        let is_followed = self.following.is_some_and(|at| copied.contains(&at));
        if !is_followed || self.records.len() == MAX_COPIES {
            return origin;
        }
        let mut copy = by();
        copy.called_at = copy
            .called_at
            .map(|call| Span::at(self.real_position(call.start)));
        let offset = self.next_offset;
        // The gap keeps an engine from taking two copies for one run of text.
        self.next_offset += len as u64 + 1;
        self.records.push(CopyRecord {
            offset,
            from: origin,
            written_at,
            user_call: self.user_call(),
            copy,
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
    /// The origin of the byte at `offset` in the output, if it is known.
    pub fn why(
        &mut self,
        offset: usize,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> Option<Origin> {
        let mut track = |following| {
            let mut tracker = CopyTracker {
                wanted: Some(offset),
                following,
                ..CopyTracker::default()
            };
            self.replay(&mut tracker, interrupted, host);
            tracker
        };
        let written_at = track(None).found?;
        let tracker = track(Some(written_at));

        let previous =
            |(record, within): &(&CopyRecord, usize)| tracker.record(record.from.advance(*within));
        let mut path: Vec<&CopyRecord> =
            std::iter::successors(tracker.record(tracker.found?), previous)
                .map(|(record, _)| record)
                .collect();
        path.reverse();
        let first_call = path.iter().find_map(|record| record.user_call);
        Some(Origin {
            written_at: written_at.unpinned(),
            is_computed: written_at.is_pinned(),
            user_call: first_call.or_else(|| tracker.user_call()),
            copies: path.iter().map(|record| record.copy.clone()).collect(),
            is_incomplete: tracker.records.len() == MAX_COPIES,
        })
    }
}
