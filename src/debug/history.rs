//! Checkpoints, thinned as a run grows so that they fit a budget.

use super::journal::OutputCounts;
use crate::engine::Engine;
use std::rc::Rc;

const FIRST_INTERVAL: u64 = 1 << 12;
const MAX_CHECKPOINTS: usize = 512;
const MAX_TOTAL_BYTES: usize = 96 << 20;
const MAX_CHECKPOINT_BYTES: usize = MAX_TOTAL_BYTES / 2;

/// Copying a state may cost about this many bytes for each step since the last copy.
const MAX_BYTES_PER_STEP: u64 = 16;

/// The whole state of a run at one step. Step 0 is the start, before the first event.
#[derive(Clone)]
pub struct Checkpoint<E> {
    pub engine: E,
    pub step: u64,
    pub counts: OutputCounts,
}

/// A change that the user made at a stop. Making it twice is the same as making it once.
pub type Edit<E> = Rc<dyn Fn(&mut E)>;

pub struct History<E> {
    /// In order, each with its size in bytes. The first is the start, and stays.
    checkpoints: Vec<(Checkpoint<E>, usize)>,
    /// One more, close behind the step that was last sought, so that going back again is quick.
    cached_checkpoint: Option<Checkpoint<E>>,
    interval: u64,
    edits: Vec<(u64, Edit<E>)>,
}

impl<E: Engine> History<E> {
    pub fn new(start: Checkpoint<E>) -> Self {
        Self {
            checkpoints: vec![(start, 0)],
            cached_checkpoint: None,
            interval: FIRST_INTERVAL,
            edits: Vec::new(),
        }
    }

    /// A copy of the latest checkpoint before `step`, or of the start.
    pub fn before(&self, step: u64) -> Checkpoint<E> {
        let mut state = self.latest_before(step).clone();
        self.reapply_edits(&mut state);
        state
    }

    pub fn latest_before(&self, step: u64) -> &Checkpoint<E> {
        let checkpoint = self.last_where(|state| state.step < step);
        let is_closer = |cached: &&Checkpoint<E>| (checkpoint.step..step).contains(&cached.step);
        let cached = self.cached_checkpoint.as_ref().filter(is_closer);
        cached.unwrap_or(checkpoint)
    }

    /// The step of the latest checkpoint whose output does not reach the byte at `offset`.
    pub fn last_step_without_output(&self, offset: usize) -> u64 {
        self.last_where(|state| state.counts.output <= offset).step
    }

    /// The last of the first checkpoints that pass `test`, or the start.
    fn last_where(&self, test: impl Fn(&Checkpoint<E>) -> bool) -> &Checkpoint<E> {
        let later = self.checkpoints.partition_point(|(state, _)| test(state));
        &self.checkpoints[later.saturating_sub(1)].0
    }

    /// The first step after `step` at which a run must pause, for a checkpoint or an edit.
    pub fn next_pause(&self, step: u64) -> u64 {
        let edit = self
            .edits
            .get(self.edits.partition_point(|(at, _)| *at <= step));
        (step + 1)
            .next_multiple_of(self.interval)
            .min(edit.map_or(u64::MAX, |(at, _)| *at))
    }

    /// Repeats the edits that the user made at this step.
    pub fn reapply_edits(&self, state: &mut Checkpoint<E>) {
        let from = self.edits.partition_point(|(at, _)| *at < state.step);
        self.edits[from..]
            .iter()
            .take_while(|(at, _)| *at == state.step)
            .for_each(|(_, edit)| edit(&mut state.engine));
    }

    /// Keeps a copy of `now`, if the interval has passed and the copy is small enough.
    pub fn save_if_due(&mut self, now: &Checkpoint<E>) {
        let since = now
            .step
            .saturating_sub(self.checkpoints.last().map_or(0, |(latest, _)| latest.step));
        if since < self.interval {
            return;
        }
        let bytes = now.engine.memory_size();
        if bytes > MAX_CHECKPOINT_BYTES || bytes as u64 > since * MAX_BYTES_PER_STEP {
            return;
        }
        while self.checkpoints.len() >= MAX_CHECKPOINTS
            || self.memory_size() + bytes > MAX_TOTAL_BYTES
        {
            let mut keep = false;
            self.checkpoints.retain(|_| {
                keep = !keep;
                keep
            });
            self.interval *= 2;
        }
        self.checkpoints.push((now.clone(), bytes));
    }

    pub fn cache_checkpoint(&mut self, now: &Checkpoint<E>) {
        self.cached_checkpoint = None;
        if now.engine.memory_size() <= MAX_CHECKPOINT_BYTES {
            self.cached_checkpoint = Some(now.clone());
        }
    }

    /// Makes an edit now, and drops the future, which it may change.
    pub fn edit(&mut self, now: &mut Checkpoint<E>, edit: Edit<E>) {
        self.checkpoints.retain(|(state, _)| state.step <= now.step);
        self.cached_checkpoint
            .take_if(|cached_checkpoint| cached_checkpoint.step > now.step);
        self.edits.retain(|(at, _)| *at <= now.step);
        edit(&mut now.engine);
        self.edits.push((now.step, edit));
    }

    fn memory_size(&self) -> usize {
        self.checkpoints.iter().map(|(_, bytes)| bytes).sum()
    }
}
