//! Checkpoints, thinned as a run grows so that they fit a budget.

use super::journal::Tally;
use crate::engine::Engine;
use std::rc::Rc;

const FIRST_INTERVAL: u64 = 1 << 12;
const MOST_CHECKPOINTS: usize = 512;
const BUDGET: usize = 96 << 20;
const HEAVIEST_COPY: usize = BUDGET / 2;

/// Copying a state may cost about this many bytes for each step since the last copy.
const BYTES_FOR_A_STEP: u64 = 16;

/// The whole state of a run at one step. Step 0 is the start, before the first event.
#[derive(Clone)]
pub struct Moment<E> {
    pub engine: E,
    pub step: u64,
    pub tally: Tally,
}

/// A change that the user made at a stop. Making it twice is the same as making it once.
pub type Edit<E> = Rc<dyn Fn(&mut E)>;

pub struct History<E> {
    /// In order, each with its weight. The first is the start, and stays.
    checkpoints: Vec<(Moment<E>, usize)>,
    /// One more, close behind the step that was last sought, so that going back again is quick.
    foothold: Option<Moment<E>>,
    interval: u64,
    edits: Vec<(u64, Edit<E>)>,
}

impl<E: Engine> History<E> {
    pub fn new(start: Moment<E>) -> Self {
        Self {
            checkpoints: vec![(start, 0)],
            foothold: None,
            interval: FIRST_INTERVAL,
            edits: Vec::new(),
        }
    }

    /// The latest checkpoint before `step`, or the start.
    pub fn before(&self, step: u64) -> Moment<E> {
        let later = self
            .checkpoints
            .partition_point(|(moment, _)| moment.step < step);
        let (checkpoint, _) = &self.checkpoints[later.saturating_sub(1)];
        let foothold = self
            .foothold
            .as_ref()
            .filter(|foothold| (checkpoint.step..step).contains(&foothold.step));
        let mut moment = foothold.unwrap_or(checkpoint).clone();
        self.redo(&mut moment);
        moment
    }

    /// The first step after `step` at which a run must pause, for a checkpoint or an edit.
    pub fn next_call(&self, step: u64) -> u64 {
        let edit = self
            .edits
            .get(self.edits.partition_point(|(at, _)| *at <= step));
        (step + 1)
            .next_multiple_of(self.interval)
            .min(edit.map_or(u64::MAX, |(at, _)| *at))
    }

    /// Makes again the edits that were made at this moment.
    pub fn redo(&self, moment: &mut Moment<E>) {
        let from = self.edits.partition_point(|(at, _)| *at < moment.step);
        self.edits[from..]
            .iter()
            .take_while(|(at, _)| *at == moment.step)
            .for_each(|(_, edit)| edit(&mut moment.engine));
    }

    /// Keeps a copy of `now`, if one is due and can be afforded.
    pub fn note(&mut self, now: &Moment<E>) {
        let since = now
            .step
            .saturating_sub(self.checkpoints.last().map_or(0, |(latest, _)| latest.step));
        if since < self.interval {
            return;
        }
        let weight = now.engine.memory_size();
        if weight > HEAVIEST_COPY || weight as u64 > since * BYTES_FOR_A_STEP {
            return;
        }
        while self.checkpoints.len() >= MOST_CHECKPOINTS || self.memory_size() + weight > BUDGET {
            let mut keep = false;
            self.checkpoints.retain(|_| {
                keep = !keep;
                keep
            });
            self.interval *= 2;
        }
        self.checkpoints.push((now.clone(), weight));
    }

    pub fn keep_foothold(&mut self, now: &Moment<E>) {
        self.foothold = None;
        if now.engine.memory_size() <= HEAVIEST_COPY {
            self.foothold = Some(now.clone());
        }
    }

    /// Makes an edit now, and drops the future, which it may change.
    pub fn edit(&mut self, now: &mut Moment<E>, edit: Edit<E>) {
        self.checkpoints
            .retain(|(moment, _)| moment.step <= now.step);
        self.foothold.take_if(|foothold| foothold.step > now.step);
        self.edits.retain(|(at, _)| *at <= now.step);
        edit(&mut now.engine);
        self.edits.push((now.step, edit));
    }

    fn memory_size(&self) -> usize {
        self.checkpoints.iter().map(|(_, weight)| weight).sum()
    }
}
