//! Checkpoints, thinned as a run grows so that they fit a budget.

use super::journal::OutputCounts;
use crate::engine::Engine;
use std::collections::VecDeque;
use std::rc::Rc;

const MAX_CHECKPOINTS: usize = 512;
const MAX_TOTAL_BYTES: usize = 96 << 20;
const MAX_CHECKPOINT_BYTES: usize = MAX_TOTAL_BYTES / 2;

/// There are two, so that a stop just after the one can still go back quickly.
const RECENT_CHECKPOINTS: usize = 2;
const MAX_RECENT_BYTES: usize = 8 << 20;

/// How a run spends time now to save it later. Only tests choose other values, to make a short run act as a long one.
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    /// The steps between checkpoints, until they are thinned.
    pub first_interval: u64,
    /// The steps between recent checkpoints, however far the others have been thinned.
    pub recent_interval: u64,
    /// Copying a state may cost about this many bytes for each step since the last copy.
    pub bytes_per_step: u64,
    /// For this many steps a run keeps the origins of all text, which spares later runs a replay of it.
    pub tracked_steps: u64,
}

impl Default for Spacing {
    fn default() -> Self {
        Self {
            first_interval: 1 << 12,
            recent_interval: 1 << 15,
            bytes_per_step: 16,
            tracked_steps: 1 << 18,
        }
    }
}

/// The whole state of a run at one step. Step 0 is the start, before the first event.
#[derive(Clone)]
pub struct Checkpoint<E> {
    pub engine: E,
    pub step: u64,
    pub counts: OutputCounts,
    /// The number of the latest text that an [addressable](crate::engine::Addressable) engine has stored.
    pub last_text: u64,
}

/// A change that the user made at a stop. Making it twice is the same as making it once.
pub type Edit<E> = Rc<dyn Fn(&mut E)>;

pub struct History<E> {
    /// In order, each with its size in bytes. The first is the start, and stays.
    checkpoints: Vec<(Checkpoint<E>, usize)>,
    /// A few more, close behind the furthest step, from which the user is likeliest to go back.
    recent: VecDeque<Checkpoint<E>>,
    /// One more, close behind the step that was last sought, so that going back again is quick.
    cached_checkpoint: Option<Checkpoint<E>>,
    pub spacing: Spacing,
    interval: u64,
    edits: Vec<(u64, Edit<E>)>,
}

impl<E: Engine> History<E> {
    pub fn new(start: Checkpoint<E>, spacing: Spacing) -> Self {
        Self {
            checkpoints: vec![(start, 0)],
            recent: VecDeque::new(),
            cached_checkpoint: None,
            spacing,
            interval: spacing.first_interval,
            edits: Vec::new(),
        }
    }

    /// A copy that can replay the run only from its start.
    pub fn without_checkpoints(&self) -> Self {
        Self {
            edits: self.edits.clone(),
            ..Self::new(self.start().clone(), self.spacing)
        }
    }

    pub fn start(&self) -> &Checkpoint<E> {
        &self.checkpoints[0].0
    }

    /// A copy of the latest checkpoint before `step`, or of the start.
    pub fn before(&self, step: u64) -> Checkpoint<E> {
        let mut state = self.latest_before(step).clone();
        self.reapply_edits(&mut state);
        state
    }

    pub fn latest_before(&self, step: u64) -> &Checkpoint<E> {
        self.last_where(|state| state.step < step)
    }

    /// The last of the first checkpoints that pass `test`, or the start.
    pub fn last_where(&self, test: impl Fn(&Checkpoint<E>) -> bool) -> &Checkpoint<E> {
        let later = self.checkpoints.partition_point(|(state, _)| test(state));
        let others = self.recent.iter().chain(&self.cached_checkpoint);
        let last = &self.checkpoints[later.saturating_sub(1)].0;
        others
            .filter(|state| test(state))
            .fold(last, |last, other| match other.step > last.step {
                true => other,
                false => last,
            })
    }

    /// The first step after `step` at which a run must pause, for a checkpoint or an edit.
    pub fn next_pause(&self, step: u64) -> u64 {
        let edit = self
            .edits
            .get(self.edits.partition_point(|(at, _)| *at <= step));
        (step + 1)
            .next_multiple_of(self.interval.min(self.spacing.recent_interval))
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

    /// Keeps a copy of `now`, if an interval has passed and the copy is small enough.
    pub fn save_if_due(&mut self, now: &Checkpoint<E>) {
        let (last_kept, _) = self.checkpoints.last().expect("the start stays");
        let since = now.step.saturating_sub(last_kept.step);
        if since >= self.interval {
            let bytes = now.engine.memory_size();
            if bytes <= MAX_CHECKPOINT_BYTES && bytes as u64 <= since * self.spacing.bytes_per_step
            {
                return self.keep(now, bytes);
            }
        }
        let last = self.recent.back().filter(|it| it.step > last_kept.step);
        if self.is_recent_due(now, last.unwrap_or(last_kept)) {
            if self.recent.len() == RECENT_CHECKPOINTS {
                self.recent.pop_front();
            }
            self.recent.push_back(now.clone());
        }
    }

    /// A recent checkpoint may copy twice as much for each step, since it takes memory that an older one gives up.
    fn is_recent_due(&self, now: &Checkpoint<E>, last: &Checkpoint<E>) -> bool {
        let since = now.step.saturating_sub(last.step);
        if since < self.spacing.recent_interval {
            return false;
        }
        let shared = now.engine.shared_size(now.last_text - last.last_text);
        let bytes = now.engine.memory_size() - shared;
        bytes <= MAX_RECENT_BYTES && bytes as u64 <= 2 * since * self.spacing.bytes_per_step
    }

    fn keep(&mut self, now: &Checkpoint<E>, bytes: usize) {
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
        self.recent.retain(|state| state.step <= now.step);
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
