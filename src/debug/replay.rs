//! Showing a run again, in silence, to another observer.

use super::Debugger;
use super::journal::Recorder;
use crate::engine::{Change, Engine, Event, Host, Observer, RunState, TextCopy};
use crate::source::Position;
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

impl<E: Engine> Debugger<E> {
    /// Goes from the start to this step, unless the observer pauses or the user interrupts.
    pub fn replay<O: Observer>(
        &mut self,
        observer: &mut O,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) {
        let mut moment = self.history.before(0);
        while moment.step < self.step() {
            let limit = self.history.next_call(moment.step).min(self.step());
            let mut counted = Counted {
                observer,
                interrupted,
                steps_left: limit - moment.step,
                has_seen_enough: false,
            };
            let mut host = Recorder {
                host,
                journal: &mut self.journal,
                tally: &mut moment.tally,
                reported: &Cell::default(),
            };
            if !matches!(
                moment.engine.run(&mut host, &mut counted),
                Ok(RunState::Paused)
            ) || counted.has_seen_enough
            {
                return;
            }
            moment.step = limit;
            self.history.redo(&mut moment);
        }
    }
}

/// Shows every step to another observer, and pauses after so many.
struct Counted<'a, O> {
    observer: &'a mut O,
    interrupted: &'a AtomicBool,
    steps_left: u64,
    has_seen_enough: bool,
}

impl<O: Observer> Observer for Counted<'_, O> {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        self.has_seen_enough =
            self.observer.pauses_at(event) || self.interrupted.load(Ordering::Relaxed);
        self.steps_left -= 1;
        self.steps_left == 0 || self.has_seen_enough
    }

    fn on_change(&mut self, name: &[u8], change: Change) {
        self.observer.on_change(name, change);
    }

    fn on_copy(&mut self, origin: Position, len: usize, by: impl FnOnce() -> TextCopy) -> Position {
        self.observer.on_copy(origin, len, by)
    }

    fn on_output(&mut self, len: usize, origin: Option<Position>) {
        self.observer.on_output(len, origin);
    }
}
