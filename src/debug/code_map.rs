//! A source map that gives each byte of output the innermost of the user's calls that wrote it.
//!
//! Text may wait in an item or a definition long after that call has returned, so the call travels
//! with the text, in a synthetic origin.

use super::Debugger;
use super::synthetic_origins::SyntheticOrigins;
use crate::engine::{
    CallId, CopyKind, Engine, Event, EventKind, Host, MappedCall, Observer, Provenance, SourceMap,
    TextCopy,
};
use crate::source::Position;
use std::sync::atomic::AtomicBool;

/// Past this many of either, text goes to a call that was recorded earlier.
const MAX_COPIES: usize = 1 << 22;
const MAX_CALLS: usize = 1 << 20;

impl<E: Engine> Debugger<E> {
    /// Maps the output up to this step.
    pub fn map_output(&self, interrupted: &AtomicBool, host: &mut dyn Host) -> SourceMap {
        let (mut mapper, step) = (Mapper::default(), self.step());
        self.replay(interrupted, host).run_to(step, &mut mapper);
        mapper.map
    }
}

/// A call in progress that is not internal to a library.
#[derive(Clone, Copy, PartialEq, Eq)]
struct UserCall {
    id: CallId,
    level: usize,
    /// Its index among the user's calls in progress.
    depth: usize,
}

/// What travels with a piece of text.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Authorship {
    writer: UserCall,
    stored_by: Option<CallId>,
}

#[derive(Default)]
struct Mapper {
    map: SourceMap,
    stack: Vec<UserCall>,
    origins: SyntheticOrigins<Authorship>,
}

impl Mapper {
    fn recorded(&self, origin: Position) -> Option<Authorship> {
        Some(self.origins.record(origin)?.0.value)
    }

    /// Text keeps a writer that has returned. Otherwise it goes to the innermost call.
    fn authorship(&self, earlier: Option<Authorship>) -> Option<Authorship> {
        let has_returned = |it: &Authorship| self.stack.get(it.writer.depth) != Some(&it.writer);
        earlier.filter(has_returned).or_else(|| {
            Some(Authorship {
                writer: *self.stack.last()?,
                stored_by: earlier.and_then(|it| it.stored_by),
            })
        })
    }
}

impl Observer for Mapper {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        let level = event.level();
        while self.stack.pop_if(|call| call.level >= level).is_some() {}
        if event.kind() == EventKind::Enter
            && !event.is_hidden()
            && self.map.call_count() < MAX_CALLS
        {
            let id = self.map.add_call(MappedCall {
                name: event.name().into(),
                span: event.called_at().map(|it| self.origins.real_span(it)),
                caller: self.stack.last().map(|call| call.id),
            });
            let depth = self.stack.len();
            self.stack.push(UserCall { id, level, depth });
        }
        false
    }

    fn on_copy(
        &mut self,
        origin: Position,
        len: usize,
        kind: CopyKind,
        _: impl FnOnce() -> TextCopy,
    ) -> Position {
        let earlier = self.recorded(origin);
        let mut now = self.authorship(earlier.filter(|_| kind != CopyKind::Expansion));
        if let (CopyKind::Storage, Some(now)) = (kind, &mut now) {
            now.stored_by = now.stored_by.or(self.stack.last().map(|call| call.id));
        }
        match now.filter(|_| now != earlier && self.origins.len() < MAX_COPIES) {
            Some(now) => self.origins.add(origin, len, now),
            None => origin,
        }
    }

    fn written_at(&self, origin: Position) -> Position {
        self.origins.real(origin)
    }

    fn on_output(&mut self, len: usize, origin: Option<Position>) {
        let authorship = self.authorship(origin.and_then(|origin| self.recorded(origin)));
        let provenance = Provenance {
            written_at: origin.map(|origin| self.origins.real(origin)),
            call: authorship.map(|it| it.writer.id),
            stored_by: authorship.and_then(|it| it.stored_by),
        };
        self.map.add_output(len, provenance);
    }
}
