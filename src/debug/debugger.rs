//! One run, which can be moved forwards and backwards.

use super::history::{Checkpoint, History, Spacing};
use super::journal::{Journal, OutputCounts, Recorder};
use super::stop_observer::{StepInfo, StopObserver, Untracked};
use super::{Condition, Goal, Hit, Points, evaluate};
use crate::engine::{Channel, Engine, EventKind, Failure, Fault, Host, RunState};
use crate::source::SourceId;
use foldhash::HashMap;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// Each run numbers the texts that it stores in a range of its own, since a saved chain can outlast an undo or a restart.
const TEXTS_PER_RUN: u64 = 1 << 38;
static TEXTS_RESERVED: AtomicU64 = AtomicU64::new(TEXTS_PER_RUN);

/// How many steps a backward search examines at first. Examining a step is slower than running past it.
const FIRST_SEARCH_STEPS: u64 = 1 << 12;

/// Breakpoints, and the other settings that outlast a run.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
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

/// Gives the value of a condition that is not in the engine's own language, and `None` for any other.
type Evaluator<E> = dyn Fn(&E, SourceId, &AtomicBool, &mut dyn Host) -> Option<Value>;
type Value = Result<String, Box<Fault>>;

pub struct Debugger<E> {
    now: Checkpoint<E>,
    status: Status,
    hits: Vec<Hit>,
    /// For each point, the steps at which it has been seen to be hit, in order.
    hit_steps: HashMap<usize, Vec<u64>>,
    evaluator: Box<Evaluator<E>>,
    /// The number of the latest text that it has ever stored without all its origins, or 0.
    pub(super) last_untracked_text: u64,
    pub(super) history: History<E>,
    pub(super) journal: Journal,
}

impl<E: Engine> Debugger<E> {
    /// Takes an engine that is ready to run.
    pub fn new(engine: E) -> Self {
        Self::with_spacing(engine, Spacing::default())
    }

    pub(super) fn with_spacing(mut engine: E, spacing: Spacing) -> Self {
        let last_text = TEXTS_RESERVED.fetch_add(TEXTS_PER_RUN, Ordering::Relaxed);
        if let Some(engine) = engine.as_addressable() {
            engine.number_texts_after(last_text);
        }
        let start = Checkpoint {
            engine,
            step: 0,
            counts: OutputCounts::default(),
            last_text,
        };
        Self::with_history(History::new(start, spacing))
    }

    pub(super) fn with_history(history: History<E>) -> Self {
        Self {
            now: history.before(0),
            history,
            last_untracked_text: 0,
            status: Status::AtStart,
            hits: Vec::new(),
            hit_steps: HashMap::default(),
            evaluator: Box::new(|_, _, _, _| None),
            journal: Journal::default(),
        }
    }

    pub fn set_evaluator(
        &mut self,
        evaluator: impl Fn(&E, SourceId, &AtomicBool, &mut dyn Host) -> Option<Value> + 'static,
    ) {
        self.evaluator = Box::new(evaluator);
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

    /// The fault that [`Hit::Reported`] stands for, if that is why the run stopped here.
    pub fn recovered_fault(&self) -> Option<&Fault> {
        let fault = self.journal.latest_fault.as_deref();
        fault.filter(|_| self.hits.contains(&Hit::Reported))
    }

    /// How often a point has been hit up to this step.
    pub fn hit_count(&self, point: usize) -> usize {
        let steps = self.hit_steps.get(&point).map_or(&[][..], Vec::as_slice);
        steps.partition_point(|&step| step <= self.step())
    }

    /// Whether the run has asked for any file beside its input.
    pub fn has_opened_files(&self) -> bool {
        !self.journal.opened.is_empty() || !self.journal.replies.is_empty()
    }

    /// The end of a run, or its fault, counts as one more step.
    pub fn step(&self) -> u64 {
        self.now.step
    }

    /// The output up to this step.
    pub fn output(&self) -> &str {
        &self.journal.output[..self.now.counts.output]
    }

    /// The output as far as the run has ever got.
    pub fn furthest_output(&self) -> &str {
        &self.journal.output
    }

    /// Runs on until the goal is reached, a point is hit, or the run ends. A fault is a status, not an error.
    pub fn forward(
        &mut self,
        goal: Goal,
        settings: Settings,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        let reported = Cell::new(false);
        let mut observer = StopObserver::new(self.engine(), settings, &reported, host.sources());
        observer.goal = Some(goal);
        while matches!(self.status, Status::AtStart | Status::Paused { .. }) {
            if let Some(StepInfo {
                is_traced: true,
                level,
                ..
            }) = self.run_until(u64::MAX, &mut observer, &reported, host)?
            {
                host.write(
                    Channel::Monitor,
                    self.engine().frame(level).trace().as_bytes(),
                )?;
            }
            self.count_hits();
            self.hits.retain(|hit| !is_ignored(hit, settings.points));
            if let Some(Goal::Hits(left @ 2..)) = &mut observer.goal
                && !self.hits.is_empty()
                && self.hits.iter().all(|hit| hit.point().is_some())
            {
                *left -= 1;
                self.hits.clear();
            }
            if observer.has_reached_goal || !self.hits.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Goes back `count` steps, or to the first. `false` if there were not so many.
    pub fn back(
        &mut self,
        count: u64,
        settings: Settings,
        host: &mut dyn Host,
    ) -> Result<bool, Failure> {
        self.search_back(
            count,
            Goal::Steps(1),
            |step_info, _| step_info.is_visible,
            settings,
            host,
        )
    }

    /// Goes back to the last place where a point was hit, or to the first step. `false` if there was none.
    pub fn reverse(&mut self, settings: Settings, host: &mut dyn Host) -> Result<bool, Failure> {
        self.search_back(1, Goal::End, |_, hits| !hits.is_empty(), settings, host)
    }

    /// Changes the engine at this step, or at the last one if the run has ended. A replay makes the same change.
    pub fn edit(
        &mut self,
        edit: impl Fn(&mut E) + 'static,
        settings: Settings,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        if matches!(self.status, Status::Faulted(_) | Status::Finished) {
            self.seek(self.step() - 1, settings, host)?;
        }
        self.history.edit(&mut self.now, Rc::new(edit));
        Ok(())
    }

    /// Forgets the output and messages after this step, because an edit may change them.
    pub fn discard_later_output(&mut self) {
        self.journal.truncate(self.now.counts);
    }

    /// Replays ever earlier ranges of steps, to find the `count`th step back that is `wanted`.
    fn search_back(
        &mut self,
        mut count: u64,
        goal: Goal,
        wanted: impl Fn(StepInfo, &[Hit]) -> bool,
        settings: Settings,
        host: &mut dyn Host,
    ) -> Result<bool, Failure> {
        let (reported, never) = (Cell::new(false), AtomicBool::new(false));
        let mut observer = StopObserver::new(
            self.engine(),
            Settings {
                interrupted: &never,
                ..settings
            },
            &reported,
            host.sources(),
        );
        let mut last = self.step().saturating_sub(1);
        let mut window = if goal == Goal::End {
            u64::MAX
        } else {
            count.saturating_add(FIRST_SEARCH_STEPS)
        };
        while last > 0 {
            if settings.interrupted.load(Ordering::Relaxed) {
                self.seek(last, settings, host)?;
                self.hits.push(Hit::Interrupted);
                return Ok(true);
            }
            self.restore(last);
            if self.step() < last.saturating_sub(window) {
                self.run_to(last - window, settings, host)?;
                self.history.cache_checkpoint(&self.now);
            }
            let (from, mut found) = (self.step(), std::collections::VecDeque::new());
            while self.step() < last {
                observer.goal = Some(goal);
                let Some(step_info) = self.run_until(last, &mut observer, &reported, host)? else {
                    break;
                };
                if wanted(step_info, &self.hits) {
                    found.push_back(self.step());
                    found.drain(..found.len().saturating_sub(count as usize));
                }
            }
            count -= found.len() as u64;
            if let (0, Some(&step)) = (count, found.front()) {
                return self.seek(step, settings, host).map(|()| true);
            }
            (last, window) = (from, window.saturating_mul(16));
        }
        self.seek(1, settings, host).map(|()| false)
    }

    /// Goes to `step`, forwards or backwards, past any points.
    pub fn seek(
        &mut self,
        step: u64,
        settings: Settings,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        self.restore(step);
        self.run_to(step, settings, host)?;
        self.count_hits();
        Ok(())
    }

    /// The same, but it goes on from a hidden step to the next that the user sees.
    pub fn seek_visible(
        &mut self,
        step: u64,
        settings: Settings,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        self.seek(step, settings, host)?;
        match self.status {
            Status::Paused { level, .. }
                if !settings.shows_hidden && self.engine().is_hidden(level) =>
            {
                let points = &Points::default();
                self.forward(Goal::Steps(1), Settings { points, ..settings }, host)
            }
            _ => Ok(()),
        }
    }

    fn count_hits(&mut self) {
        for point in self.hits.iter().filter_map(Hit::point) {
            let steps = self.hit_steps.entry(point).or_default();
            if let Err(index) = steps.binary_search(&self.now.step) {
                steps.insert(index, self.now.step);
            }
        }
    }

    /// Drops the hits of breakpoints whose conditions are text that is false in the frame at `level`.
    fn test_conditions(&mut self, level: usize, settings: Settings, host: &mut dyn Host) {
        self.hits.retain_mut(|hit| {
            let Hit::Break(number) = *hit else {
                return true;
            };
            let condition = settings
                .points
                .get(number)
                .and_then(|it| it.point.condition());
            let Some(&Condition::Text { source, .. }) = condition else {
                return true;
            };
            let (engine, interrupted) = (&self.now.engine, settings.interrupted);
            let value = (self.evaluator)(engine, source, interrupted, host).unwrap_or_else(|| {
                let fork = engine.fork_to_evaluate(Some(level), source, host.sources());
                evaluate(fork, interrupted, host)
            });
            match value {
                Ok(value) => !matches!(value.trim(), "" | "0"),
                Err(fault) => {
                    *hit = Hit::BadCondition(number, fault);
                    true
                }
            }
        });
    }

    fn run_to(
        &mut self,
        step: u64,
        settings: Settings,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        let reported = Cell::new(false);
        let mut observer = StopObserver::new(self.engine(), settings, &reported, host.sources());
        while self.step() < step
            && self
                .run_until(step, &mut observer, &reported, host)?
                .is_some()
        {}
        Ok(())
    }

    fn restore(&mut self, before: u64) {
        // The start is small. This lets the checkpoint's copy take the memory of the state that it replaces.
        self.now = self.history.start().clone();
        self.now = self.history.before(before);
        self.status = Status::AtStart;
        self.hits.clear();
    }

    /// Runs until the observer pauses, which is at step `limit` at the latest. `None` if the run has ended.
    fn run_until(
        &mut self,
        limit: u64,
        observer: &mut StopObserver,
        reported: &Cell<bool>,
        host: &mut dyn Host,
    ) -> Result<Option<StepInfo>, Failure> {
        (observer.step, observer.limit) =
            (self.step(), limit.min(self.history.next_pause(self.step())));
        observer.last_text = self.now.last_text;
        let mut recorder = Recorder {
            host,
            journal: &mut self.journal,
            counts: &mut self.now.counts,
            reported,
        };
        let tracked_steps = self.history.spacing.tracked_steps;
        let result = if observer.step < tracked_steps {
            observer.limit = observer.limit.min(tracked_steps);
            self.now.engine.run(&mut recorder, observer)
        } else {
            self.now.engine.run(&mut recorder, &mut Untracked(observer))
        };
        self.hits = std::mem::take(&mut observer.hits);
        (self.now.step, self.now.last_text) = (observer.step, observer.last_text);
        self.last_untracked_text = self.last_untracked_text.max(observer.last_untracked_text);
        if let (Ok(RunState::Paused), Some(step_info)) = (&result, observer.step_info) {
            self.status = Status::Paused {
                kind: step_info.kind,
                level: step_info.level,
            };
            self.history.reapply_edits(&mut self.now);
            self.history.save_if_due(&self.now);
            self.test_conditions(step_info.level, observer.settings(), host);
            return Ok(Some(step_info));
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

/// Whether a hit is one of those that its point is to pass over. It then has one fewer to pass.
fn is_ignored(hit: &Hit, points: &Points) -> bool {
    let entry = hit.point().and_then(|number| points.get(number));
    entry.is_some_and(|entry| {
        let left = &entry.hits_to_ignore;
        left.replace(left.get().saturating_sub(1)) > 0
    })
}
