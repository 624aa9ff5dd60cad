//! The observer that decides where to stop.

use super::Settings;
use super::resolved_points::ResolvedPoints;
use crate::engine::{Change, Engine, Event, EventKind, Fault, Observer};
use crate::source::{Piece, Position, Sources};
use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::Ordering;

/// How far to run, if nothing stops the run sooner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Steps(u64),
    /// The next step that is no deeper than this level.
    Level(usize),
    /// The return of the frame at this level.
    Return(usize),
    /// The last of so many steps at which a point is hit.
    Hits(u64),
    End,
}

/// Something worth stopping for. Points are given by their numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hit {
    Break(usize),
    /// The condition of a breakpoint could not be expanded.
    BadCondition(usize, Box<Fault>),
    Watch(usize, Change),
    /// A fault that the language recovers from.
    Reported,
    Interrupted,
}

impl Hit {
    /// The number of the point, if it is a plain hit of one.
    pub fn point(&self) -> Option<usize> {
        match *self {
            Self::Break(number) | Self::Watch(number, _) => Some(number),
            _ => None,
        }
    }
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
    /// The numbers of the latest text that was stored, and of the latest that lacks some origins.
    pub last_text: u64,
    pub last_untracked_text: u64,
    points: ResolvedPoints,
    settings: Settings<'a>,
    reported: &'a Cell<bool>,
}

impl<'a> StopObserver<'a> {
    pub fn new(
        engine: &impl Engine,
        settings: Settings<'a>,
        reported: &'a Cell<bool>,
        sources: &Sources,
    ) -> Self {
        Self {
            step: 0,
            limit: 0,
            goal: None,
            has_reached_goal: false,
            step_info: None,
            hits: Vec::new(),
            last_text: 0,
            last_untracked_text: 0,
            points: ResolvedPoints::new(settings.points, engine, sources),
            settings,
            reported,
        }
    }

    pub fn settings(&self) -> Settings<'a> {
        self.settings
    }

    /// Whether only a point or an interrupt can cause a pause at the steps up to `step`.
    #[inline(always)]
    fn is_idle_until(&self, step: u64) -> bool {
        matches!(self.goal, None | Some(Goal::Hits(_) | Goal::End))
            && step < self.limit
            && self.hits.is_empty()
            && !self.reported.get()
    }

    #[inline(never)]
    fn should_pause(&mut self, event: &impl Event) -> bool {
        let (kind, level) = (event.kind(), event.level());
        let is_visible = self.settings.shows_hidden || !event.is_hidden();
        let may_match = kind != EventKind::Return && is_visible;
        let breaks = self.points.breaks.iter();
        let breaks = breaks.filter(|point| may_match && point.matches(event));
        self.hits.extend(breaks.map(|it| Hit::Break(it.number)));
        let is_traced = may_match && self.points.traces.iter().any(|it| it.matches(event));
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
        if self.settings.interrupted.load(Ordering::Relaxed) {
            self.hits.push(Hit::Interrupted);
        }
        self.has_reached_goal = match goal {
            Goal::Steps(left) => {
                *left = left.saturating_sub(is_visible.into());
                *left == 0
            }
            Goal::Level(deepest) => is_visible && level <= *deepest,
            Goal::Return(frame) => level < *frame || level == *frame && kind == EventKind::Return,
            Goal::Hits(_) | Goal::End => false,
        };
        self.has_reached_goal || is_traced || !self.hits.is_empty() || self.step >= self.limit
    }
}

impl Observer for StopObserver<'_> {
    const TRACKS_TEXT: bool = true;

    #[inline(always)]
    fn pauses_at(&mut self, event: &impl Event) -> bool {
        self.step += 1;
        let can_skip = self.is_idle_until(self.step)
            && !self.settings.interrupted.load(Ordering::Relaxed)
            && (event.kind() == EventKind::Return || !self.points.places.has(event));
        !can_skip && self.should_pause(event)
    }

    #[inline]
    fn on_change(&mut self, name: &[u8], change: Change) {
        for point in self
            .points
            .watches
            .iter()
            .filter(|point| point.has_name(name))
        {
            if !self.hits.contains(&Hit::Watch(point.number, change)) {
                self.hits.push(Hit::Watch(point.number, change));
            }
        }
    }

    #[inline]
    fn on_store(&mut self, number: u64, len: usize, origins: &[Piece]) {
        self.last_text = number;
        if origins.iter().map(|it| it.len as usize).sum::<usize>() < len {
            self.last_untracked_text = number;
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
    fn may_skip_steps(
        &mut self,
        steps: u64,
        may_call: impl Fn(&[u8]) -> bool,
        may_start_in: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        let can_skip = self.0.is_idle_until(self.0.step + steps)
            && !self.0.points.may_be_hit(may_call, may_start_in);
        if can_skip {
            self.0.step += steps;
        }
        can_skip
    }

    #[inline(always)]
    fn skippable_steps(&self) -> u64 {
        match self.0.is_idle_until(self.0.step) {
            true => self.0.limit - self.0.step - 1,
            false => 0,
        }
    }

    #[inline]
    fn on_change(&mut self, name: &[u8], change: Change) {
        self.0.on_change(name, change);
    }

    #[inline]
    fn on_store(&mut self, number: u64, len: usize, origins: &[Piece]) {
        self.0.on_store(number, len, origins);
    }
}
