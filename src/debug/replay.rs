//! A copy of a run, which is taken through its steps without a word and leaves the run where it is.

use super::Debugger;
use super::history::{Checkpoint, History};
use super::journal::{Journal, OpenedFiles, Replies};
use super::transcript::Transcript;
use crate::engine::{
    Address, Change, Channel, CopyKind, Engine, Event, Fault, Host, Observer, Reply, Request,
    RunState, TextCopy, Unobserved, Warning,
};
use crate::source::{Piece, Position, ReadError, SourceId, Sources};
use std::cell::RefCell;
use std::io;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Replay<'a, E> {
    state: Checkpoint<E>,
    has_ended: bool,
    history: &'a History<E>,
    host: SilentHost<'a>,
    interrupted: &'a AtomicBool,
}

impl<E: Engine> Debugger<E> {
    /// A replay that stands at the start.
    pub fn replay<'a>(
        &'a self,
        interrupted: &'a AtomicBool,
        host: &'a mut dyn Host,
    ) -> Replay<'a, E> {
        self.replay_from(self.history.before(0), interrupted, host)
    }

    pub(super) fn replay_from<'a>(
        &'a self,
        state: Checkpoint<E>,
        interrupted: &'a AtomicBool,
        host: &'a mut dyn Host,
    ) -> Replay<'a, E> {
        Replay {
            has_ended: false,
            history: &self.history,
            host: SilentHost {
                host,
                opened: self.journal.opened.clone(),
                replies: self.journal.replies.clone(),
                is_dry_run: false,
                output: None,
                output_len: state.counts.output,
                transcript: None,
            },
            state,
            interrupted,
        }
    }
}

impl<'a, E: Engine> Replay<'a, E> {
    /// Gives `transcript` all that the run writes, and the fault that ends it.
    pub fn writing_to(mut self, transcript: &'a RefCell<Transcript>) -> Self {
        self.host.transcript = Some(transcript);
        self
    }

    /// Takes each command that the run has yet to reach to succeed and say nothing, and does not run it.
    pub fn dry_run(mut self) -> Self {
        (self.host.replies, self.host.is_dry_run) = (self.host.replies.detached(), true);
        self
    }

    pub fn engine(&self) -> &E {
        &self.state.engine
    }

    pub(super) fn engine_mut(&mut self) -> &mut E {
        &mut self.state.engine
    }

    /// Its state, from which another replay can start. Of the counts, only the step and the output are up to date.
    pub(super) fn into_checkpoint(mut self) -> Checkpoint<E> {
        self.state.counts.output = self.host.output_len;
        self.state
    }

    /// The end of the run counts as one more step.
    pub fn step(&self) -> u64 {
        self.state.step
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub fn output_len(&self) -> usize {
        self.host.output_len
    }

    /// Moves to `step` by way of the nearest checkpoint. `false` if the run ends there or sooner.
    pub fn seek(&mut self, step: u64) -> bool {
        let next = step.saturating_add(1);
        if !(self.history.latest_before(next).step..=step).contains(&self.step()) {
            self.state = self.history.before(next);
            (self.host.output_len, self.has_ended) = (self.state.counts.output, false);
        }
        self.run_to(step, &mut Unobserved)
    }

    /// Goes on to `step`. `false` if the run ends, the observer pauses or the user interrupts.
    pub fn run_to<O: Observer>(&mut self, step: u64, observer: &mut O) -> bool {
        while self.step() < step && !self.has_ended {
            if self.interrupted.load(Ordering::Relaxed) {
                return false;
            }
            let limit = self.history.next_pause(self.step()).min(step);
            let mut limited = StepLimited {
                observer,
                steps_left: limit - self.step(),
                has_paused: false,
            };
            let result = self.state.engine.run(&mut self.host, &mut limited);
            self.has_ended = !matches!(result, Ok(RunState::Paused));
            self.state.step = limit - limited.steps_left + u64::from(self.has_ended);
            self.history.reapply_edits(&mut self.state);
            if let (Err(failure), Some(transcript)) = (result, self.host.transcript) {
                transcript.borrow_mut().fail(failure);
            }
            if limited.has_paused {
                return false;
            }
        }
        !self.has_ended
    }

    /// Goes on some `steps`, and gives their output with the result of [`run_to`](Self::run_to).
    pub fn output_of(&mut self, steps: u64) -> (String, bool) {
        self.host.output = Some(Vec::new());
        let goes_on = self.run_to(self.step() + steps, &mut Unobserved);
        let output = self.host.output.take().unwrap_or_default();
        (String::from_utf8_lossy(&output).into_owned(), goes_on)
    }
}

/// Gives a replay the files that the run read, and passes on nothing that it writes.
struct SilentHost<'a> {
    host: &'a mut dyn Host,
    /// A copy, since a file that the run has yet to open may change before it does.
    opened: OpenedFiles,
    replies: Replies,
    is_dry_run: bool,
    /// The output is kept only while it is wanted.
    output: Option<Vec<u8>>,
    output_len: usize,
    transcript: Option<&'a RefCell<Transcript>>,
}

impl Host for SilentHost<'_> {
    fn sources(&mut self) -> &mut Sources {
        self.host.sources()
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        if let Some(transcript) = self.transcript {
            transcript.borrow_mut().write(channel, text);
        }
        if channel == Channel::Output {
            self.output_len += text.len();
            if let Some(output) = &mut self.output {
                Journal::check_output_len(self.output_len)?;
                output.extend_from_slice(text);
            }
        }
        Ok(())
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        if let Some(transcript) = self.transcript {
            transcript.borrow_mut().report(fault);
        }
        Ok(())
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        self.opened.open(name, from, self.host)
    }

    fn ask(&mut self, serial: u64, request: &Request) -> io::Result<Reply> {
        self.replies.get_or_ask(serial, request, || match request {
            _ if !(self.is_dry_run && request.has_effects()) => self.host.ask(serial, request),
            Request::Run { .. } => Ok(Reply::Ran(Default::default())),
            _ => Ok(Reply::Failed("the run has yet to get here".into())),
        })
    }
}

/// Shows steps to another observer, and pauses after so many.
struct StepLimited<'a, O> {
    observer: &'a mut O,
    steps_left: u64,
    /// Whether the other observer asked for the pause.
    has_paused: bool,
}

impl<O: Observer> Observer for StepLimited<'_, O> {
    const TRACKS_TEXT: bool = O::TRACKS_TEXT;
    const CHECKS: bool = O::CHECKS;

    #[inline(always)]
    fn pauses_at(&mut self, event: &impl Event) -> bool {
        self.has_paused = self.observer.pauses_at(event);
        self.steps_left -= 1;
        self.steps_left == 0 || self.has_paused
    }

    #[inline(always)]
    fn may_skip_steps(
        &mut self,
        steps: u64,
        may_call: impl Fn(&[u8]) -> bool,
        may_start_in: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        let may_skip =
            steps < self.steps_left && self.observer.may_skip_steps(steps, may_call, may_start_in);
        self.steps_left -= if may_skip { steps } else { 0 };
        may_skip
    }

    #[inline(always)]
    fn skippable_steps(&self) -> u64 {
        self.observer.skippable_steps().min(self.steps_left - 1)
    }

    fn on_change(&mut self, name: &[u8], change: Change) {
        self.observer.on_change(name, change);
    }

    fn on_copy(
        &mut self,
        origin: Position,
        len: usize,
        kind: CopyKind,
        by: impl FnOnce() -> TextCopy,
    ) -> Position {
        self.observer.on_copy(origin, len, kind, by)
    }

    #[inline]
    fn on_store(&mut self, number: u64, len: usize, origins: &[Piece]) {
        self.observer.on_store(number, len, origins);
    }

    fn label(&mut self, address: Address, len: usize, origin: Option<Position>) -> Position {
        self.observer.label(address, len, origin)
    }

    fn written_at(&self, origin: Position) -> Position {
        self.observer.written_at(origin)
    }

    fn on_warning(&mut self, warning: Warning) {
        self.observer.on_warning(warning);
    }

    fn on_output(&mut self, len: usize, origin: Option<Position>) {
        self.observer.on_output(len, origin);
    }
}
