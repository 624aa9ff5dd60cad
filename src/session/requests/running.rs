//! Starting a run, and moving it.

use crate::debug::{Goal, Point, Points, Status};
use crate::engine::{Engine, Event, EventKind, MacroEngine, MemoryHost, Observer, RunState};
use crate::session::run::{Phase, Run};
use crate::session::target::Target;
use crate::session::{Action, Outcome, Result, Session, SessionError};
use crate::source::SourceId;
use std::path::Path;

/// A move forwards. A point, a fault or an interrupt ends it early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Steps(u64),
    /// One step, passing over any deeper calls.
    Over,
    /// Until the selected frame returns.
    Out,
    /// To the last of so many hits of any point.
    Continue(u64),
}

/// A move backwards, which may start from a fault or from the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewind {
    Steps(u64),
    /// To the last step at which a point was hit.
    ToLastHit,
}

impl Session {
    /// Expands text and keeps its definitions. At a stop it uses the selected frame's chain, and
    /// keeps nothing.
    pub fn expand(&mut self, source: SourceId) -> Result<Outcome> {
        let mut language = self.selected_language();
        language.start(source);
        let hides_blank_output = language.outputs_blank_lines();
        let run = Run::new(Target::Macros(language), Action::ExpandText(source))
            .seeing(self.machine().core_image())
            .hiding_blank_output(hides_blank_output);
        match self.attached_run() {
            Some(_) => {
                let outcome = self.evaluate(run)?;
                self.keep_unravel(outcome)
            }
            None => self.start(run, Goal::End),
        }
    }

    /// Expands a file and keeps its definitions.
    pub fn load(&mut self, path: &Path) -> Result<Outcome> {
        self.ensure_not_stopped()?;
        let run = self.run_of(&Action::ExpandFile(path.into()))?;
        self.start(run.hiding_blank_output(true), Goal::End)
    }

    /// Stops at the first step of some text.
    pub fn debug_text(&mut self, source: SourceId) -> Result<Outcome> {
        self.debug(&Action::ExpandText(source), Goal::Steps(1))
    }

    pub fn debug_file(&mut self, path: &Path) -> Result<Outcome> {
        self.debug(&Action::ExpandFile(path.into()), Goal::Steps(1))
    }

    /// Stops at the first instruction of the 903's program.
    pub fn debug_program(&mut self) -> Result<Outcome> {
        self.debug(&Action::Jump(None), Goal::Steps(1))
    }

    /// Whether expanding `text` would do nothing but copy it.
    pub fn is_plain_text(&self, text: &str) -> bool {
        struct FirstStep;
        impl Observer for FirstStep {
            const TRACKS_TEXT: bool = false;

            fn pauses_at(&mut self, _: &impl Event) -> bool {
                true
            }
        }
        let (mut language, mut host) = (self.language().clone(), MemoryHost::default());
        language.start(host.sources.add_text("", text));
        let result = language.run(&mut host, &mut FirstStep);
        matches!(result, Ok(RunState::Finished)) && host.faults.is_empty()
    }

    /// Whether the 903 has a program, and there is no run or only the one that wrote it.
    pub fn is_program_waiting(&self) -> bool {
        let wrote_it = |run: &Run| run.phase == Phase::Committed && run.assembles_output();
        self.workspace().elliott.has_program() && self.current_run().is_none_or(wrote_it)
    }

    /// If the 903's program is waiting, a move starts it.
    pub fn advance(&mut self, motion: Motion) -> Result<Outcome> {
        if self.is_program_waiting() {
            let goal = match motion {
                Motion::Continue(hits) => Goal::Hits(hits),
                _ => Goal::Steps(1),
            };
            return self.debug(&Action::Jump(None), goal);
        }
        let run = self.current_run();
        if run.is_some_and(|run| run.phase == Phase::Committed) {
            return Err(SessionError::RunHasFinished);
        }
        if let Motion::Continue(_) = motion {
            if run.is_some_and(Run::can_leave_wait) {
                return self.finish(Some(Goal::End));
            }
            self.end_awaited_input()?;
        }
        let shows_hidden = self.shows_hidden();
        let run = self.attach()?;
        if run.fault().is_some() {
            return Err(SessionError::PastFault);
        }
        let goal = goal_of(motion, run, shows_hidden);
        self.forward(goal)
    }

    /// Runs the stopped run from before its first step, so that a point set since may be hit there.
    pub fn continue_from_start(&mut self) -> Result<Outcome> {
        self.attach_stopped()?;
        self.drive(|debugger, settings, host| debugger.seek(0, settings, host))?;
        self.forward(Goal::Hits(1))
    }

    /// Also tells whether it went as far as was asked. If not, the run is at its first step.
    pub fn rewind(&mut self, rewind: Rewind) -> Result<(Outcome, bool)> {
        self.attach()?;
        let is_as_asked = self.drive(|debugger, settings, host| match rewind {
            Rewind::Steps(count) => debugger.back(count, settings, host),
            Rewind::ToLastHit => debugger.reverse(settings, host),
        })?;
        Ok((self.settle(None)?, is_as_asked))
    }

    /// Goes on with one more point, until the next stop.
    pub fn advance_to(&mut self, point: Point) -> Result<Outcome> {
        self.points_mut().insert(Points::UNLISTED, point, false);
        let outcome = self.advance(Motion::Continue(1));
        self.points_mut()
            .remove(|number, _| number == Points::UNLISTED);
        outcome
    }

    fn debug(&mut self, action: &Action, goal: Goal) -> Result<Outcome> {
        let run = self.run_of(action)?;
        self.start(run.attached(), goal)
    }
}

fn goal_of(motion: Motion, run: &Run, shows_hidden: bool) -> Goal {
    match (motion, run.level(shows_hidden)) {
        (Motion::Steps(count), _) => Goal::Steps(count),
        (Motion::Over, Some(level)) => Goal::Level(level),
        (Motion::Over, None) => Goal::Steps(1),
        (Motion::Out, Some(level)) => {
            let kind = EventKind::Return;
            if *run.debugger.status() != (Status::Paused { kind, level }) {
                return Goal::Return(level);
            }
            // A frame that is already returning has nothing left to do, so its caller is meant.
            let caller = run.visible_levels(level, shows_hidden).next();
            caller.map_or(Goal::End, Goal::Return)
        }
        (Motion::Out, None) => Goal::End,
        (Motion::Continue(hits), _) => Goal::Hits(hits),
    }
}
