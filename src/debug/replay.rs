//! Replaying a run to another observer, without repeating its output.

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
        let mut state = self.history.before(0);
        while state.step < self.step() {
            let limit = self.history.next_pause(state.step).min(self.step());
            let mut limited = StepLimited {
                observer,
                interrupted,
                steps_left: limit - state.step,
                is_done: false,
            };
            let mut host = Recorder {
                host,
                journal: &mut self.journal,
                counts: &mut state.counts,
                reported: &Cell::default(),
            };
            if !matches!(
                state.engine.run(&mut host, &mut limited),
                Ok(RunState::Paused)
            ) || limited.is_done
            {
                return;
            }
            state.step = limit;
            self.history.reapply_edits(&mut state);
        }
    }
}

/// Shows every step to another observer, and pauses after so many.
struct StepLimited<'a, O> {
    observer: &'a mut O,
    interrupted: &'a AtomicBool,
    steps_left: u64,
    is_done: bool,
}

impl<O: Observer> Observer for StepLimited<'_, O> {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        self.is_done = self.observer.pauses_at(event) || self.interrupted.load(Ordering::Relaxed);
        self.steps_left -= 1;
        self.steps_left == 0 || self.is_done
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
