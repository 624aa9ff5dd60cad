//! The state of a session, and the life of a run in it. The requests reach it only through here.
//!
//! Every run is under the debugger, so any run can stop. It works on a copy of the workspace, which
//! replaces the workspace only when the run finishes. So a fault or an abort changes nothing.

use super::host::SessionHost;
use super::run::{Phase, Run};
use super::target::Target;
use super::workspace::{UndoStack, Workspace};
use super::{Elliott, Ending, Listener, Outcome, Result, SessionError};
use crate::debug::{Debugger, Goal, Points, Settings, Status};
use crate::elliott::tape::Format;
use crate::engine::{Failure, Limits};
use crate::languages::Language;
use crate::source::{Decoding, Location, SourceId, Sources};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Default)]
pub struct Options {
    /// Whether to leave out the core library.
    pub no_prelude: bool,
    pub limits: Limits,
    pub decoding: Decoding,
    /// Setting this, from any thread, pauses the request in progress. The front end clears it.
    pub interrupted: Arc<AtomicBool>,
}

/// What the session is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SessionState {
    Idle,
    Stopped { step: u64, is_machine: bool },
    AwaitingInput,
}

/// What an edit at a stop does to the rest of the run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EditEffect {
    SameOutput,
    MayChangeOutput,
}

pub struct Session {
    options: Options,
    host: SessionHost,
    workspace: Workspace,
    undo: UndoStack,
    points: Points,
    shows_hidden: bool,
    /// The latest run, which may be stopped or over.
    run: Option<Run>,
    runs_started: u64,
    /// Text expanded at a stop since that run last moved.
    evaluation: Option<Run>,
    /// Where the tape that the 903 punches is kept.
    punch_file: Option<PathBuf>,
}

impl Session {
    pub fn new(options: Options, listener: impl Listener + 'static) -> Result<Self> {
        let language = Language::default_dialect(options.limits);
        let mut session = Self {
            workspace: Workspace::new(language.clone(), Elliott::new(options.limits.steps)),
            host: SessionHost::new(Box::new(listener), options.decoding.clone()),
            options,
            undo: UndoStack::default(),
            points: Points::default(),
            shows_hidden: false,
            run: None,
            runs_started: 0,
            evaluation: None,
            punch_file: None,
        };
        session.workspace.language = session.with_prelude(language)?;
        Ok(session)
    }

    pub fn state(&self) -> SessionState {
        match self.stopped_run() {
            Some(run) if run.machine().is_some_and(Elliott::awaits_typing) => {
                SessionState::AwaitingInput
            }
            Some(run) if run.is_attached => SessionState::Stopped {
                step: run.debugger.step(),
                is_machine: run.machine().is_some(),
            },
            _ => SessionState::Idle,
        }
    }

    /// Every text that has been read, for drawing the spans in replies.
    pub fn sources(&self) -> &Sources {
        &self.host.sources
    }

    /// Adds text that the user typed at `start`.
    pub fn add_source(&mut self, start: Location, text: &str) -> SourceId {
        self.host.sources.add_at(start, text)
    }

    /// Protects a file that the front end is reading from being written.
    pub fn add_input(&mut self, path: &Path) {
        self.host.add_input(path);
    }

    /// Changes whenever one run replaces another.
    pub fn runs_started(&self) -> u64 {
        self.runs_started
    }

    pub fn points(&self) -> &Points {
        &self.points
    }

    pub fn shows_hidden(&self) -> bool {
        self.shows_hidden
    }

    /// Chooses whether the calls inside a library are seen: as steps, as frames and as origins.
    pub fn set_shows_hidden(&mut self, shows_hidden: bool) {
        self.shows_hidden = shows_hidden;
    }

    /// Refuses to go on while the user is at a stop, whose run would otherwise be lost.
    pub fn ensure_not_stopped(&self) -> Result<()> {
        match self.attached_run() {
            Some(_) => Err(SessionError::RunIsStopped),
            None => Ok(()),
        }
    }

    /// Drops the stopped run, and all that it has defined.
    pub fn abort(&mut self) -> Result<()> {
        self.attach_stopped()?.phase = Phase::Stale;
        Ok(())
    }

    /// Takes back the last change to the workspace. At a stop, it aborts the run.
    pub fn undo(&mut self) -> Result<()> {
        if self.attached_run().is_some() {
            return self.abort();
        }
        self.workspace = self.undo.pop().ok_or(SessionError::NothingToUndo)?;
        (self.run, self.evaluation) = (None, None);
        Ok(())
    }

    /// Keeps what the 903 punches in a file, from now on.
    pub fn set_punch_file(&mut self, path: &Path) -> Result<()> {
        // This only checks the name: an old tape there lasts until there is a new one.
        self.host.create(path)?;
        self.punch_file = Some(path.to_owned());
        self.write_punch_file()
    }

    /// The 903 as the user last saw it, which is in its run if that has stopped.
    pub fn machine(&self) -> &Elliott {
        let stopped = self.stopped_run().and_then(Run::machine);
        stopped.unwrap_or(&self.workspace.elliott)
    }

    pub(super) fn limits(&self) -> Limits {
        self.options.limits
    }

    pub(super) fn host(&mut self) -> &mut SessionHost {
        &mut self.host
    }

    pub(super) fn points_mut(&mut self) -> &mut Points {
        &mut self.points
    }

    pub(super) fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// The workspace, for a change that `undo` can take back.
    pub(super) fn change_workspace(&mut self) -> &mut Workspace {
        self.undo.push(self.workspace.clone());
        if let Some(run) = &mut self.run {
            run.phase = Phase::Stale;
        }
        &mut self.workspace
    }

    /// The workspace, for a change at a stop, which must leave the run free to go on.
    pub(super) fn amend_workspace(&mut self) -> &mut Workspace {
        &mut self.workspace
    }

    /// Loads the core library, where it is wanted and the dialect has it.
    pub(super) fn with_prelude(&mut self, mut language: Language) -> Result<Language> {
        if let (false, Ok(core)) = (self.options.no_prelude, language.library("core")) {
            language.load(core, &mut self.host)?;
        }
        Ok(language)
    }

    /// The run, if it can still be moved.
    pub(super) fn current_run(&self) -> Option<&Run> {
        self.run.as_ref().filter(|run| run.phase != Phase::Stale)
    }

    pub(super) fn stopped_run(&self) -> Option<&Run> {
        self.run.as_ref().filter(|run| run.phase == Phase::Stopped)
    }

    /// The stopped run, if the user is debugging it.
    pub(super) fn attached_run(&self) -> Option<&Run> {
        self.stopped_run().filter(|run| run.is_attached)
    }

    /// The run that made the last output.
    pub(super) fn latest_run(&self) -> Option<&Run> {
        self.evaluation.as_ref().or(self.run.as_ref())
    }

    /// Starts debugging the current run. If it has finished, its results are taken back.
    pub(super) fn attach(&mut self) -> Result<&mut Run> {
        let run = self.run.as_mut().filter(|run| run.phase != Phase::Stale);
        let run = run.ok_or(SessionError::NotRunning)?;
        if run.phase == Phase::Committed
            && let Some(before) = self.undo.pop()
        {
            self.workspace = before;
        }
        (run.phase, run.is_attached) = (Phase::Stopped, true);
        Ok(run)
    }

    pub(super) fn attach_stopped(&mut self) -> Result<&mut Run> {
        self.stopped_run().ok_or(SessionError::NotStopped)?;
        self.attach()
    }

    pub(super) fn start(&mut self, run: Run, goal: Goal) -> Result<Outcome> {
        self.run = Some(run);
        self.runs_started += 1;
        self.forward(goal)
    }

    pub(super) fn forward(&mut self, goal: Goal) -> Result<Outcome> {
        self.drive(|debugger, settings, host| debugger.forward(goal, settings, host))?;
        self.settle()
    }

    /// Runs text to its end at a stop, past any points, and leaves the stopped run as it is.
    pub(super) fn evaluate(&mut self, run: Run) -> Result<Outcome> {
        let settings = Settings {
            points: &Points::default(),
            shows_hidden: false,
            interrupted: &self.options.interrupted,
        };
        let run = self.evaluation.insert(run);
        run.drive(true, &mut self.host, |debugger, host| {
            debugger.forward(Goal::End, settings, host)
        })?;
        run.flush(&mut self.host)?;
        let fault = run.shown_fault(self.shows_hidden);
        Ok(match run.debugger.status() {
            _ if fault.is_some() || run.has_reported() => Outcome::Failed {
                fault,
                can_rewind: false,
            },
            Status::Finished => Outcome::Finished(Ending::Evaluated {
                is_blank: run.debugger.output().trim().is_empty(),
            }),
            _ => Outcome::Finished(Ending::Interrupted),
        })
    }

    /// Gives `action` the debugger of the run. A run that cannot read or write is dropped.
    pub(super) fn drive<T>(
        &mut self,
        action: impl FnOnce(
            &mut Debugger<Target>,
            Settings,
            &mut SessionHost,
        ) -> std::result::Result<T, Failure>,
    ) -> Result<T> {
        let run = self.run.as_mut().ok_or(SessionError::NotRunning)?;
        let settings = Settings {
            points: &self.points,
            shows_hidden: self.shows_hidden,
            interrupted: &self.options.interrupted,
        };
        let result = run.drive(!self.points.is_empty(), &mut self.host, |debugger, host| {
            action(debugger, settings, host)
        });
        Ok(result.inspect_err(|_| self.run = None)?)
    }

    /// Changes the stopped run's engine, in a way that going back and forwards preserves.
    pub(super) fn edit(
        &mut self,
        effect: EditEffect,
        edit: impl Fn(&mut Target) + 'static,
    ) -> Result<()> {
        // An edit at a fault is made a step earlier. That may mend a machine, but never a macro.
        let fails_again = self
            .stopped_run()
            .is_some_and(|run| run.fault().is_some() && run.language().is_some());
        self.drive(|debugger, settings, host| {
            debugger.edit(edit, settings, host)?;
            if effect == EditEffect::MayChangeOutput {
                debugger.discard_later_output();
            }
            if fails_again {
                debugger.forward(Goal::Steps(1), settings, host)?;
            }
            Ok(())
        })
    }

    /// Gives `replay` the debugger of the expansion that made the last output.
    pub(super) fn replay_latest<T>(
        &mut self,
        replay: impl FnOnce(&mut Debugger<Target>, &AtomicBool, &mut SessionHost) -> Result<T>,
    ) -> Result<T> {
        let run = self.evaluation.as_mut().or(self.run.as_mut());
        let run = run.ok_or(SessionError::NoOutput)?;
        if run.machine().is_some() {
            return Err(SessionError::OutputIsFromMachine);
        }
        let result = replay(&mut run.debugger, &self.options.interrupted, &mut self.host);
        if self.options.interrupted.load(Ordering::Relaxed) {
            return Err(SessionError::Interrupted);
        }
        result
    }

    /// Acts on where the run has just got to, and reports it.
    pub(super) fn settle(&mut self) -> Result<Outcome> {
        self.write_punch_file()?;
        let run = self.run.as_mut().ok_or(SessionError::NotRunning)?;
        (run.selected, self.evaluation) = (None, None);
        let fault = run.shown_fault(self.shows_hidden);
        let has_failed = fault.is_some() || run.has_reported() && !run.is_attached;
        if !has_failed {
            if *run.debugger.status() == Status::Finished {
                return self.commit();
            }
            run.is_attached = true;
            return Ok(Outcome::Paused(run.stop_reasons(&self.points)));
        }
        if run.machine().is_some_and(Elliott::awaits_typing) {
            return Ok(Outcome::AwaitingInput);
        }
        run.flush(&mut self.host)?;
        run.is_attached |= run.machine().is_some_and(Elliott::awaits_tape);
        Ok(match fault {
            Some(fault) if run.is_attached => Outcome::StoppedAtFault(fault),
            fault => Outcome::Failed {
                fault,
                can_rewind: run.debugger.step() > 1,
            },
        })
    }

    fn commit(&mut self) -> Result<Outcome> {
        let mut run = self.run.take().ok_or(SessionError::NotRunning)?;
        run.flush(&mut self.host)?;
        self.change_workspace().store(run.target().clone());
        run.phase = Phase::Committed;
        Ok(Outcome::Finished(self.run.insert(run).ending()))
    }

    fn write_punch_file(&mut self) -> Result<()> {
        let rows = self.machine().punched();
        if let Some(path) = self.punch_file.as_deref().filter(|_| !rows.is_empty()) {
            let bytes = Format::of_output(path).write(rows);
            self.host.write_file(path, &bytes)?;
        }
        Ok(())
    }
}
