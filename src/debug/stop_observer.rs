//! The observer that decides where to stop.

use super::{Point, Settings};
use crate::engine::{Change, Engine, Event, EventKind, Observer};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

/// How far to run, if nothing stops the run sooner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Steps(u64),
    /// The next step that is no deeper than this level.
    Level(usize),
    /// The return of the frame at this level.
    Return(usize),
    End,
}

/// Something worth stopping for. Points are given by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Break(usize),
    Watch(usize, Change),
    /// A fault that the language recovers from.
    Reported,
    Interrupted,
}

/// A point, in the form that one engine's events use.
struct ResolvedPoint {
    number: usize,
    name: Vec<u8>,
    condition: Option<(usize, Vec<u8>)>,
}

/// What the debugger keeps of an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StepInfo {
    pub kind: EventKind,
    pub level: usize,
    pub is_visible: bool,
    pub is_traced: bool,
}

pub struct StopObserver<'a> {
    /// The number of the latest step.
    pub step: u64,
    /// Pause at this step, whatever else happens.
    pub limit: u64,
    /// Counts down as it is approached. With none, only the limit pauses the run.
    pub goal: Option<Goal>,
    pub has_reached_goal: bool,
    /// These two describe the step at which the run paused.
    pub step_info: Option<StepInfo>,
    pub hits: Vec<Hit>,
    breaks: Vec<ResolvedPoint>,
    watches: Vec<ResolvedPoint>,
    traces: Vec<ResolvedPoint>,
    shows_hidden: bool,
    reported: &'a Cell<bool>,
    interrupted: &'a AtomicBool,
}

impl<'a> StopObserver<'a> {
    pub fn new(engine: &impl Engine, settings: &Settings<'a>, reported: &'a Cell<bool>) -> Self {
        let (mut breaks, mut watches, mut traces) = (Vec::new(), Vec::new(), Vec::new());
        for (number, point) in settings.points.iter() {
            let (list, name, condition) = match point {
                Point::Break { name, condition } => (&mut breaks, name, condition.as_ref()),
                Point::Watch(name) => (&mut watches, name, None),
                Point::Trace(name) => (&mut traces, name, None),
            };
            let condition = condition.map(|(item, text)| (*item, engine.to_internal(text)));
            list.push(ResolvedPoint {
                number,
                name: engine.to_internal(name),
                condition,
            });
        }
        let Settings {
            shows_hidden,
            interrupted,
            ..
        } = *settings;
        let (step, limit, goal, has_reached_goal, step_info, hits) = Default::default();
        Self {
            step,
            limit,
            goal,
            has_reached_goal,
            step_info,
            hits,
            breaks,
            watches,
            traces,
            shows_hidden,
            reported,
            interrupted,
        }
    }

    /// Whether no step up to `step` can cause a pause, given that they call only names that pass `may_call`.
    #[inline(always)]
    fn can_skip(&self, step: u64, may_call: impl Fn(&[u8]) -> bool) -> bool {
        matches!(self.goal, None | Some(Goal::End))
            && step < self.limit
            && self.hits.is_empty()
            && !self.reported.get()
            && !self.interrupted.load(Ordering::Relaxed)
            && !self
                .breaks
                .iter()
                .chain(&self.traces)
                .any(|point| may_call(&point.name))
    }

    #[inline(never)]
    fn should_pause(&mut self, event: &impl Event) -> bool {
        let (kind, level) = (event.kind(), event.level());
        let is_visible = self.shows_hidden || !event.is_hidden();
        let matches = |point: &&ResolvedPoint| {
            let holds = |(item, text): &(usize, Vec<u8>)| event.item_is(*item, text);
            kind != EventKind::Return
                && is_visible
                && point.name == event.name()
                && point.condition.as_ref().is_none_or(holds)
        };
        self.hits.extend(
            self.breaks
                .iter()
                .filter(matches)
                .map(|point| Hit::Break(point.number)),
        );
        let is_traced = self.traces.iter().any(|point| matches(&point));
        if self.reported.take() {
            self.hits.push(Hit::Reported);
        }
        self.step_info = Some(StepInfo {
            kind,
            level,
            is_visible,
            is_traced,
        });
        let Some(goal) = &mut self.goal else {
            if self.step < self.limit {
                self.hits.clear();
            }
            return self.step >= self.limit;
        };
        if self.interrupted.load(Ordering::Relaxed) {
            self.hits.push(Hit::Interrupted);
        }
        self.has_reached_goal = match goal {
            Goal::Steps(left) => {
                *left = left.saturating_sub(is_visible.into());
                *left == 0
            }
            Goal::Level(deepest) => is_visible && level <= *deepest,
            Goal::Return(frame) => level < *frame || level == *frame && kind == EventKind::Return,
            Goal::End => false,
        };
        self.has_reached_goal || is_traced || !self.hits.is_empty() || self.step >= self.limit
    }
}

impl Observer for StopObserver<'_> {
    const TRACKS_TEXT: bool = true;

    #[inline(always)]
    fn pauses_at(&mut self, event: &impl Event) -> bool {
        self.step += 1;
        !self.can_skip(self.step, |name| name == event.name()) && self.should_pause(event)
    }

    #[inline]
    fn on_change(&mut self, name: &[u8], change: Change) {
        for point in self.watches.iter().filter(|point| point.name == name) {
            if !self.hits.contains(&Hit::Watch(point.number, change)) {
                self.hits.push(Hit::Watch(point.number, change));
            }
        }
    }
}

/// A [`StopObserver`] that does not track the origins of text, and so runs at nearly batch speed.
pub struct Untracked<'a, 'b>(pub &'a mut StopObserver<'b>);

impl Observer for Untracked<'_, '_> {
    const TRACKS_TEXT: bool = false;

    #[inline(always)]
    fn pauses_at(&mut self, event: &impl Event) -> bool {
        self.0.pauses_at(event)
    }

    #[inline(always)]
    fn may_skip_steps(&mut self, steps: u64, may_call: impl Fn(&[u8]) -> bool) -> bool {
        let can_skip = self.0.can_skip(self.0.step + steps, may_call);
        if can_skip {
            self.0.step += steps;
        }
        can_skip
    }

    #[inline]
    fn on_change(&mut self, name: &[u8], change: Change) {
        self.0.on_change(name, change);
    }
}
