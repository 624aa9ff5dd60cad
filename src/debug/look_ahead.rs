//! What a run will call and define, for questions about source that it has not yet reached.

use super::Debugger;
use crate::engine::{Engine, Event, EventKind, Host, Observer};
use crate::source::Position;
use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;

/// Enough for the definitions of most jobs, and few enough not to be noticed.
const MAX_STEPS: u64 = 1 << 20;

pub struct LookAhead<E> {
    /// The engine at the end, or as far as it was taken.
    pub engine: E,
    /// Where each call that was entered starts.
    pub calls: BTreeSet<Position>,
}

impl<E: Engine> Debugger<E> {
    pub fn look_ahead(&self, interrupted: &AtomicBool, host: &mut dyn Host) -> LookAhead<E> {
        let mut calls = CallStarts::default();
        let mut replay = self.replay(interrupted, host).dry_run();
        replay.run_to(MAX_STEPS, &mut calls);
        LookAhead {
            engine: replay.engine().clone(),
            calls: calls.0,
        }
    }
}

#[derive(Default)]
struct CallStarts(BTreeSet<Position>);

impl Observer for CallStarts {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        if event.kind() == EventKind::Enter {
            self.0.extend(event.call_start());
        }
        false
    }
}
