//! Choosing which steps to replay, on the way back from a byte to where it was written.

use super::labels::Label;
use super::probes::{StackProbe, StoreProbe};
use super::tracker::{CopyRecord, MAX_COPIES, Tracker, Wanted};
use crate::debug::Debugger;
use crate::debug::history::Checkpoint;
use crate::debug::replay::Replay;
use crate::engine::{Address, Engine, Holder, Host, Observer};
use crate::source::Position;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};

/// Where a run got a byte from.
#[derive(Clone, Copy)]
pub enum Source {
    Written(Position),
    /// A text that an earlier run stored without its origins.
    Earlier(Address),
}

#[derive(Default)]
pub struct Trail {
    /// In order.
    pub copies: VecDeque<CopyRecord>,
    pub is_incomplete: bool,
}

impl Trail {
    /// Adds the copies that came before those that it has. `None` if the tracker did not describe them all.
    fn prepend(&mut self, mut tracker: Tracker) -> Option<()> {
        let path = tracker.take_path()?;
        if tracker.is_full() {
            self.copies.clear();
        }
        path.into_iter().for_each(|it| self.copies.push_front(it));
        self.is_incomplete |= tracker.is_full() || self.copies.len() > MAX_COPIES;
        self.copies.truncate(MAX_COPIES);
        Some(())
    }
}

pub struct Search<'a, E> {
    debugger: &'a Debugger<E>,
    interrupted: &'a AtomicBool,
    host: &'a mut dyn Host,
}

impl<'a, E: Engine> Search<'a, E> {
    pub fn new(
        debugger: &'a Debugger<E>,
        interrupted: &'a AtomicBool,
        host: &'a mut dyn Host,
    ) -> Self {
        Self {
            debugger,
            interrupted,
            host,
        }
    }

    /// `step` is the first whose output has the byte at `offset`.
    pub fn source_of_output(
        &mut self,
        offset: usize,
        step: u64,
        trail: &mut Trail,
    ) -> Option<Source> {
        let mut start = self.shortly_before(step)?;
        let wanted = Wanted::Output(offset.checked_sub(start.counts.output)?);
        if start.engine.as_addressable().is_some() {
            return self.work_back(wanted, start, step, Some(trail));
        }
        // Such an engine keeps origins in any run. This is still only a guess, since it may have held some output back.
        let last_steps = start.step;
        let guess = self
            .track(Tracker::new(wanted, last_steps), start, step)?
            .first_origin();
        // Text that is copied all through a run has mostly lain in a definition from near the start until near the end.
        let first = self.debugger.history.spacing.first_interval as usize;
        let tracker = Tracker::new(Wanted::Output(offset), 0).following(guess);
        let tracker =
            self.track_from_start(tracker.skipping().describing_only(first, last_steps))?;
        let written_at = tracker.first_origin()?;
        if guess != Some(written_at) || trail.prepend(tracker).is_none() {
            self.follow_from_start(offset, written_at, trail)?;
        }
        Some(Source::Written(written_at))
    }

    /// The same, of a byte of a text that this run stored.
    pub fn source_of_stored(&mut self, address: Address) -> Option<Source> {
        let (start, end) = self.steps_that_moved(address, u64::MAX)?;
        self.work_back(Wanted::Held(address), start, end, None)
    }

    /// Adds the copies of the byte of output at `offset`, by following all the text from where it was written.
    pub fn follow_from_start(
        &mut self,
        offset: usize,
        written_at: Position,
        trail: &mut Trail,
    ) -> Option<()> {
        let tracker = Tracker::new(Wanted::Output(offset), 0).following(Some(written_at));
        trail.prepend(self.track_from_start(tracker)?)
    }

    /// It needs no labels, and so sees only the origins that earlier runs kept.
    pub fn track_from_start(&mut self, mut tracker: Tracker) -> Option<Tracker> {
        let (start, end) = (self.debugger.history.before(0), self.debugger.step());
        self.replay(start).run_to(end, &mut tracker);
        self.unless_interrupted(tracker)
    }

    /// Goes from the steps that brought a byte to its place to those that brought it to the place before, and so on.
    /// With no `trail` to fill, it ends as soon as it knows where the byte was written.
    fn work_back(
        &mut self,
        mut wanted: Wanted,
        mut start: Checkpoint<E>,
        mut end: u64,
        mut trail: Option<&mut Trail>,
    ) -> Option<Source> {
        loop {
            let first_step = start.step;
            let tracker = self.track(Tracker::new(wanted, first_step), start.clone(), end)?;
            let origin = tracker.first_origin()?;
            if let Some(trail) = &mut trail {
                let follower = Tracker::new(wanted, first_step).following(Some(origin));
                trail.prepend(self.track(follower, start, end)?)?;
            }
            let Some(Label {
                address,
                written_at,
            }) = tracker.labels.get(origin)
            else {
                return Some(Source::Written(tracker.labels.real(origin)));
            };
            let source = written_at.map_or(Source::Earlier(address), Source::Written);
            if written_at.is_some() && trail.is_none() {
                return Some(source);
            }
            let Some(steps) = self.steps_that_moved(address, first_step) else {
                return Some(source);
            };
            (wanted, (start, end)) = (Wanted::Held(address), steps);
        }
    }

    /// The start and end of some steps, in which the byte that is at `address` at `step` got there.
    /// `None` if it was there before the run began.
    fn steps_that_moved(
        &mut self,
        address: Address,
        mut step: u64,
    ) -> Option<(Checkpoint<E>, u64)> {
        let history = &self.debugger.history;
        if let Holder::Stored(number) = address.holder {
            let end = self.step_of_store(number, step)?;
            return Some((self.shortly_before(end)?, end));
        }
        while step > 0 {
            let start = history.before(step);
            let first_step = start.step;
            if !self.stays(address, start, step)? {
                return Some((history.before(step), step));
            }
            step = first_step;
        }
        None
    }

    /// The first step by which the text with this number has been stored, if that is by `last_step`.
    fn step_of_store(&mut self, number: u64, last_step: u64) -> Option<u64> {
        let history = &self.debugger.history;
        let before = history.last_where(|state| state.last_text < number);
        if before.last_text >= number {
            return None;
        }
        let mut probe = StoreProbe {
            number,
            is_stored: false,
        };
        let mut replay = self.replay(history.before(before.step + 1));
        replay.run_to(last_step, &mut probe);
        probe.is_stored.then(|| replay.step())
    }

    /// Whether a byte lies at `address`, on a stack, from `start` to the step `end`.
    fn stays(&mut self, address: Address, start: Checkpoint<E>, end: u64) -> Option<bool> {
        let (mut probe, mut stride) = (StackProbe::default(), 1);
        let mut replay = self.replay(start);
        let engine = replay.engine_mut().as_addressable()?;
        engine.label_text(&mut |address, len, origin| probe.0.add(address, len, origin));
        // A byte that moves at all mostly does so soon, so it is looked for often at first.
        loop {
            let label = origin_on_stack(address, &mut replay).and_then(|it| probe.0.get(it));
            let is_there = label.is_some_and(|label| label.address == address);
            if !is_there || replay.step() == end {
                return Some(is_there);
            }
            replay
                .run_to(end.min(replay.step() + stride), &mut probe)
                .then_some(())?;
            stride *= 2;
        }
    }

    /// The state a little before `step`, however far back the nearest checkpoint is.
    fn shortly_before(&mut self, step: u64) -> Option<Checkpoint<E>> {
        let history = &self.debugger.history;
        let start = history.before(step);
        let wanted = start
            .step
            .max(step.saturating_sub(history.spacing.first_interval));
        let mut replay = self.replay(start);
        replay.seek(wanted).then(|| replay.into_checkpoint())
    }

    /// Labels the text at `start`, if the engine can, and shows the tracker the steps from there to `end`.
    fn track(&mut self, mut tracker: Tracker, start: Checkpoint<E>, end: u64) -> Option<Tracker> {
        let mut replay = self.replay(start);
        if let Some(engine) = replay.engine_mut().as_addressable() {
            engine.label_text(&mut |address, len, origin| tracker.label(address, len, origin));
        }
        replay.run_to(end, &mut tracker);
        if let Some(address) = tracker.held() {
            tracker.found = origin_on_stack(address, &mut replay);
        }
        drop(replay);
        self.unless_interrupted(tracker)
    }

    fn unless_interrupted(&self, tracker: Tracker) -> Option<Tracker> {
        (!self.interrupted.load(Ordering::Relaxed)).then_some(tracker)
    }

    fn replay(&mut self, start: Checkpoint<E>) -> Replay<'_, E> {
        self.debugger
            .replay_from(start, self.interrupted, self.host)
    }
}

fn origin_on_stack<E: Engine>(address: Address, replay: &mut Replay<E>) -> Option<Position> {
    let Holder::Stack(stack) = address.holder else {
        return None;
    };
    replay
        .engine_mut()
        .as_addressable()?
        .origin_on_stack(stack, address.offset)
}
