//! The state of a session. The requests reach it only through this folder.

mod restart;
mod runs;

pub(super) use restart::RestartPoint;
pub(super) use runs::EditEffect;

use super::displays::Displays;
use super::host::SessionHost;
use super::run::{Phase, Run};
use super::target::Target;
use super::workspace::{UndoStack, Workspace};
use super::{Action, Elliott, Listener, Result, SessionError};
use crate::debug::{EarlierRuns, Points};
use crate::engine::{Limits, Lint};
use crate::files::Loader;
use crate::languages::Language;
use crate::source::{Decoding, Location, SourceId, Sources};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

#[derive(Clone, Default)]
pub struct Options {
    /// Whether to leave out the core library.
    pub no_prelude: bool,
    pub limits: Limits,
    pub decoding: Decoding,
    /// Where else to look for the files that a text includes.
    pub folders: Vec<PathBuf>,
    /// Whether a text may include no file.
    pub is_sandboxed: bool,
    /// Whether the listener gets output as it is made, even if a stop may then cut it in two.
    pub streams_output: bool,
    /// Whether text that is typed or loaded is checked for likely mistakes.
    pub checks: bool,
    /// The names of the warnings that are not wanted.
    pub allowed: Vec<String>,
    /// The dialect, libraries and definitions to start with.
    pub setup: Vec<Action>,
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
    earlier_runs: EarlierRuns<Target>,
    /// Text expanded at a stop since that run last moved.
    evaluation: Option<Run>,
    /// The value that was printed since then, if that is later.
    printed: Option<String>,
    displays: Displays,
    /// Those of the command line that is being debugged, and of the latest run.
    job_start: Option<RestartPoint>,
    latest_start: Option<RestartPoint>,
    /// The chains that the user has named, which outlast a restart.
    saved_chains: IndexMap<String, Language>,
    /// Where the tape that the 903 punches is kept.
    punch_file: Option<PathBuf>,
}

impl Session {
    pub fn new(options: Options, listener: impl Listener + 'static) -> Result<Self> {
        let mut language = Language::default_dialect(options.limits);
        let loader = Loader {
            folders: options.folders.clone(),
            sandboxed: options.is_sandboxed,
            ..Loader::new(options.decoding.clone())
        };
        let mut session = Self {
            workspace: Workspace::new(language.clone(), Elliott::new(options.limits.steps)),
            host: SessionHost::new(Box::new(listener), loader),
            options,
            undo: UndoStack::default(),
            points: Points::default(),
            shows_hidden: false,
            run: None,
            runs_started: 0,
            earlier_runs: EarlierRuns::default(),
            evaluation: None,
            printed: None,
            displays: Displays::default(),
            job_start: None,
            latest_start: None,
            saved_chains: IndexMap::new(),
            punch_file: None,
        };
        session.load_prelude(&mut language)?;
        session.workspace.language = language;
        for action in std::mem::take(&mut session.options.setup) {
            session.amend(|session| session.perform(&action))?;
        }
        session.workspace.log = session.workspace.empty_log();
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

    /// Adds text that has no place of its own, and may come many times.
    pub fn add_expression(&mut self, text: &str) -> SourceId {
        self.host.sources.add_unless_known("<expression>", text)
    }

    /// Protects a file that the front end is reading from being written.
    pub fn add_input(&mut self, path: &Path) {
        self.host.add_input(path);
    }

    /// Every file that has been read.
    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.host.inputs()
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
        self.run = None;
        self.forget_evaluation();
        Ok(())
    }

    /// Keeps what the 903 punches in a file, from now on.
    pub fn set_punch_file(&mut self, path: &Path) -> Result<()> {
        // This only checks the name: an old tape there lasts until there is a new one.
        self.host.create(path)?;
        self.punch_file = Some(path.to_owned());
        self.write_punch_file()
    }

    /// Writes a front end's own text, unless the file is one of the user's inputs.
    pub fn write_file(&mut self, path: &Path, text: &str) -> Result<()> {
        Ok(self.host.write_file(path, text.as_bytes())?)
    }

    /// The 903 as the user last saw it, which is in its run if that has stopped.
    pub fn machine(&self) -> &Elliott {
        let stopped = self.stopped_run().and_then(Run::machine);
        stopped.unwrap_or(&self.workspace.elliott)
    }

    pub fn is_allowed(&self, lint: &Lint) -> bool {
        self.options.allowed.iter().any(|name| name == lint.name)
    }

    /// Whether there has been a fault that the language recovered from, since the job began.
    pub(super) fn has_reported(&self) -> bool {
        self.host.has_reported
    }

    pub(super) fn allowed_mut(&mut self) -> &mut Vec<String> {
        &mut self.options.allowed
    }

    pub(super) fn limits(&self) -> Limits {
        self.options.limits
    }

    pub(super) fn interrupted(&self) -> Arc<AtomicBool> {
        self.options.interrupted.clone()
    }

    pub(super) fn displays_mut(&mut self) -> &mut Displays {
        &mut self.displays
    }

    pub(super) fn printed(&self) -> Option<&str> {
        self.printed.as_deref()
    }

    pub(super) fn set_printed(&mut self, value: String) {
        self.printed = Some(value);
    }

    /// Makes the run's own output the last output again.
    pub(super) fn forget_evaluation(&mut self) {
        (self.evaluation, self.printed) = (None, None);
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

    /// Makes changes that `undo` takes back with the one before, and that leave the run as it is.
    pub(super) fn amend<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let undo = std::mem::take(&mut self.undo);
        let phase = self.run.as_ref().map(|run| run.phase);
        let result = change(self);
        self.undo = undo;
        if let Some((run, phase)) = self.run.as_mut().zip(phase) {
            run.phase = phase;
        }
        result
    }

    /// Loads the core library, where it is wanted and the dialect has it.
    pub(super) fn load_prelude(&mut self, language: &mut Language) -> Result<()> {
        if let (false, Ok(core)) = (self.options.no_prelude, language.library("core")) {
            language.load(core, &mut self.host)?;
        }
        Ok(())
    }
}
