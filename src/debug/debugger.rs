//! One run, which can be moved forwards and backwards.

use super::history::{History, Moment};
use super::journal::{Journal, Recorder, Tally};
use super::lookout::{Hurried, Lookout, Sighting};
use super::{Goal, Hit, Points};
use crate::engine::{Channel, Engine, EventKind, Failure, Fault, Host, RunState};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A run keeps the origins of what it defines, for `:why` on later lines, through this many steps.
const STEPS_TRACKED: u64 = 1 << 18;

/// How far behind the step sought a search first looks. Looking at each step is slower than running past it.
const NEAR: u64 = 1 << 12;

/// The user's standing wishes.
#[derive(Clone, Copy)]
pub struct Controls<'a> {
    pub points: &'a Points,
    /// Whether a library's own calls count as steps.
    pub shows_hidden: bool,
    pub interrupted: &'a AtomicBool,
}

/// Where a run stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    AtStart,
    Paused { kind: EventKind, level: usize },
    Faulted(Box<Fault>),
    Finished,
}

pub struct Debugger<E> {
    now: Moment<E>,
    status: Status,
    hits: Vec<Hit>,
    pub(super) history: History<E>,
    pub(super) journal: Journal,
}

impl<E: Engine> Debugger<E> {
    /// Takes an engine that is ready to run.
    pub fn new(engine: E) -> Self {
        let now = Moment {
            engine,
            step: 0,
            tally: Tally::default(),
        };
        Self {
            history: History::new(now.clone()),
            now,
            status: Status::AtStart,
            hits: Vec::new(),
            journal: Journal::default(),
        }
    }

    pub fn engine(&self) -> &E {
        &self.now.engine
    }

    pub fn status(&self) -> &Status {
        &self.status
    }

    /// What, beside its goal, made the run stop here.
    pub fn hits(&self) -> &[Hit] {
        &self.hits
    }

    /// The end of a run, or its fault, counts as one more step.
    pub fn step(&self) -> u64 {
        self.now.step
    }

    /// The output up to this step.
    pub fn output(&self) -> &str {
        &self.journal.output[..self.now.tally.output]
    }

    /// Runs on until the goal is reached, a point is hit, or the run ends. A fault is a status, not an error.
    pub fn forward(
        &mut self,
        goal: Goal,
        controls: Controls,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        let reported = Cell::new(false);
        let mut lookout = Lookout::new(self.engine(), &controls, &reported);
        lookout.goal = Some(goal);
        while matches!(self.status, Status::AtStart | Status::Paused { .. }) {
            if let Some(Sighting {
                is_traced: true,
                level,
                ..
            }) = self.stretch(u64::MAX, &mut lookout, &reported, host)?
            {
                host.write(
                    Channel::Monitor,
                    self.engine().frame(level).trace().as_bytes(),
                )?;
            }
            if lookout.has_arrived || !self.hits.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Goes back `count` steps, or to the first. `false` if there were not so many.
    pub fn back(
        &mut self,
        count: u64,
        controls: Controls,
        host: &mut dyn Host,
    ) -> Result<bool, Failure> {
        self.search_back(
            count,
            Goal::Steps(1),
            |sighting, _| sighting.is_visible,
            controls,
            host,
        )
    }

    /// Goes back to the last place where a point was hit, or to the first step. `false` if there was none.
    pub fn reverse(&mut self, controls: Controls, host: &mut dyn Host) -> Result<bool, Failure> {
        self.search_back(1, Goal::End, |_, hits| !hits.is_empty(), controls, host)
    }

    /// Changes the engine at this step, or at the last one if the run has ended. A replay makes the same change.
    pub fn edit(
        &mut self,
        edit: impl Fn(&mut E) + 'static,
        controls: Controls,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        if matches!(self.status, Status::Faulted(_) | Status::Finished) {
            self.seek(self.step() - 1, controls, host)?;
        }
        self.history.edit(&mut self.now, Rc::new(edit));
        Ok(())
    }

    /// Lets the run say again whatever it said after this step, since an edit has changed what that will be.
    pub fn forget_future(&mut self) {
        self.journal.forget_after(self.now.tally);
    }

    /// Replays one stretch after another, latest first, to find the `count`th step that is `wanted`.
    fn search_back(
        &mut self,
        mut count: u64,
        goal: Goal,
        wanted: impl Fn(Sighting, &[Hit]) -> bool,
        controls: Controls,
        host: &mut dyn Host,
    ) -> Result<bool, Failure> {
        let (reported, never) = (Cell::new(false), AtomicBool::new(false));
        let mut lookout = Lookout::new(
            self.engine(),
            &Controls {
                interrupted: &never,
                ..controls
            },
            &reported,
        );
        let mut last = self.step().saturating_sub(1);
        let mut reach = if goal == Goal::End {
            u64::MAX
        } else {
            count.saturating_add(NEAR)
        };
        while last > 0 {
            if controls.interrupted.load(Ordering::Relaxed) {
                self.seek(last, controls, host)?;
                self.hits.push(Hit::Interrupted);
                return Ok(true);
            }
            self.restore(last);
            if self.step() < last.saturating_sub(reach) {
                self.run_to(last - reach, controls, host)?;
                self.history.keep_foothold(&self.now);
            }
            let (from, mut found) = (self.step(), std::collections::VecDeque::new());
            while self.step() < last {
                lookout.goal = Some(goal);
                let Some(sighting) = self.stretch(last, &mut lookout, &reported, host)? else {
                    break;
                };
                if wanted(sighting, &self.hits) {
                    found.push_back(self.step());
                    found.drain(..found.len().saturating_sub(count as usize));
                }
            }
            count -= found.len() as u64;
            if let (0, Some(&step)) = (count, found.front()) {
                return self.seek(step, controls, host).map(|()| true);
            }
            (last, reach) = (from, reach.saturating_mul(16));
        }
        self.seek(1, controls, host).map(|()| false)
    }

    fn seek(&mut self, step: u64, controls: Controls, host: &mut dyn Host) -> Result<(), Failure> {
        self.restore(step);
        self.run_to(step, controls, host)
    }

    fn run_to(
        &mut self,
        step: u64,
        controls: Controls,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        let reported = Cell::new(false);
        let mut lookout = Lookout::new(self.engine(), &controls, &reported);
        while self.step() < step && self.stretch(step, &mut lookout, &reported, host)?.is_some() {}
        Ok(())
    }

    fn restore(&mut self, before: u64) {
        self.now = self.history.before(before);
        self.status = Status::AtStart;
        self.hits.clear();
    }

    /// Runs until the lookout pauses, which is at step `limit` at the latest. `None` if the run has ended.
    fn stretch(
        &mut self,
        limit: u64,
        lookout: &mut Lookout,
        reported: &Cell<bool>,
        host: &mut dyn Host,
    ) -> Result<Option<Sighting>, Failure> {
        (lookout.step, lookout.limit) =
            (self.step(), limit.min(self.history.next_call(self.step())));
        let mut host = Recorder {
            host,
            journal: &mut self.journal,
            tally: &mut self.now.tally,
            reported,
        };
        let result = if lookout.step < STEPS_TRACKED {
            lookout.limit = lookout.limit.min(STEPS_TRACKED);
            self.now.engine.run(&mut host, lookout)
        } else {
            self.now.engine.run(&mut host, &mut Hurried(lookout))
        };
        self.hits = std::mem::take(&mut lookout.hits);
        self.now.step = lookout.step;
        if let (Ok(RunState::Paused), Some(sighting)) = (&result, lookout.sighting) {
            self.status = Status::Paused {
                kind: sighting.kind,
                level: sighting.level,
            };
            self.history.redo(&mut self.now);
            self.history.note(&self.now);
            return Ok(Some(sighting));
        }
        self.now.step += 1;
        self.hits.extend(reported.take().then_some(Hit::Reported));
        self.status = match result {
            Ok(_) => Status::Finished,
            Err(Failure::Fault(fault)) => Status::Faulted(fault),
            Err(failure) => return Err(failure),
        };
        Ok(None)
    }
}
