//! Starting a run, and moving it.

use crate::debug::{Goal, Status};
use crate::engine::{Engine, Event, EventKind, MacroEngine, MemoryHost, Observer, RunState};
use crate::languages::Language;
use crate::session::run::{Phase, Run};
use crate::session::target::Target;
use crate::session::{Notice, Outcome, Result, Session, SessionError};
use crate::source::{ReadError, SourceId};
use std::path::Path;

/// A move forwards. A point, a fault or an interrupt ends it early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Steps(u64),
    /// One step, passing over any deeper calls.
    Over,
    /// Until the selected frame returns.
    Out,
    Continue,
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
        let run = Run::new(Target::Macros(language)).hiding_blank_output(hides_blank_output);
        match self.attached_run() {
            Some(_) => self.evaluate(run),
            None => self.start(run, Goal::End),
        }
    }

    /// Expands a file and keeps its definitions.
    pub fn load(&mut self, path: &Path) -> Result<Outcome> {
        self.ensure_not_stopped()?;
        let run = self.run_of_file(path)?;
        self.start(run.hiding_blank_output(true), Goal::End)
    }

    /// Stops at the first step of some text.
    pub fn debug_text(&mut self, source: SourceId) -> Result<Outcome> {
        let mut language = self.language().clone();
        language.start(source);
        self.debug(Run::new(Target::Macros(language)))
    }

    pub fn debug_file(&mut self, path: &Path) -> Result<Outcome> {
        let run = self.run_of_file(path)?;
        self.debug(run)
    }

    /// Stops at the first instruction of the 903's program.
    pub fn debug_program(&mut self) -> Result<Outcome> {
        let run = self.run_of_program(None)?;
        self.debug(run)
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

    /// With no run, a step starts the 903's program.
    pub fn advance(&mut self, motion: Motion) -> Result<Outcome> {
        match (motion, self.current_run().map(|run| run.phase)) {
            (Motion::Steps(_), None) if self.workspace().elliott.has_program() => {
                return self.debug_program();
            }
            (_, Some(Phase::Committed)) => return Err(SessionError::RunHasFinished),
            (Motion::Continue, _) => self.end_awaited_input()?,
            _ => {}
        }
        let shows_hidden = self.shows_hidden();
        let run = self.attach()?;
        if run.fault().is_some() {
            return Err(SessionError::PastFault);
        }
        let goal = goal_of(motion, run, shows_hidden);
        self.forward(goal)
    }

    /// Also tells whether it went as far as was asked. If not, the run is at its first step.
    pub fn rewind(&mut self, rewind: Rewind) -> Result<(Outcome, bool)> {
        self.attach()?;
        let is_as_asked = self.drive(|debugger, settings, host| match rewind {
            Rewind::Steps(count) => debugger.back(count, settings, host),
            Rewind::ToLastHit => debugger.reverse(settings, host),
        })?;
        Ok((self.settle()?, is_as_asked))
    }

    fn debug(&mut self, run: Run) -> Result<Outcome> {
        self.start(run.attached(), Goal::Steps(1))
    }

    /// A saved chain brings its own dialect.
    fn run_of_file(&mut self, path: &Path) -> Result<Run> {
        let source = self.host().read_source(path)?;
        let text = self.sources().text(source);
        if let Some(dialect) = Language::dialect_of_saved_chain(&text) {
            let name = path.display().to_string();
            let dialect = dialect.map_err(|cause| ReadError { name, cause })?;
            if dialect != self.language().dialect() {
                self.set_dialect(dialect)?;
                self.host().notify(Notice::DialectChanged(dialect))?;
            }
        }
        let mut language = self.language().clone();
        language.start_file(source, &text);
        Ok(Run::new(Target::Macros(language)))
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
        (Motion::Out, None) | (Motion::Continue, _) => Goal::End,
    }
}
