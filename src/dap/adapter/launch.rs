//! Starting a job, and starting it again.

use super::moves::Move;
use super::{Activity, Adapter, Result, Sequel};
use crate::dap::Target;
use crate::dap::inbox::Interruptions;
use crate::dap::positions::Positions;
use crate::dap::protocol::{
    InitializeArguments, LaunchArguments, RequestError, RestartArguments, THREAD_ID, Words,
};
use crate::repl::Console;
use crate::session::{Action, Options, Outcome, Session};
use crate::source::io_cause;
use serde_json::json;
use std::env;
use std::path::{Path, PathBuf};

/// The job that is being debugged.
pub struct Launch {
    pub console: Console,
    pub arguments: LaunchArguments,
    /// Where the adapter was started, which is what `cwd` is relative to.
    home: PathBuf,
    /// Its first stop, until the editor is ready for it.
    first_outcome: Option<Outcome>,
}

impl Launch {
    pub fn of(launch: &mut Option<Self>) -> Result<&mut Self> {
        Ok(launch.as_mut().ok_or("nothing has been launched")?)
    }

    /// The console in which breakpoints act, unless the job is only being run.
    pub fn debugged(launch: &mut Option<Self>) -> Option<&mut Console> {
        let launch = launch.as_mut().filter(|it| !it.arguments.no_debug)?;
        Some(&mut launch.console)
    }

    pub fn has_started(&self) -> bool {
        self.first_outcome.is_none()
    }
}

impl Adapter {
    pub(super) fn initialize(&mut self, arguments: &InitializeArguments) -> Result {
        if arguments
            .path_format
            .as_ref()
            .is_some_and(|it| it != "path")
        {
            return Err("the only pathFormat is \"path\"".into());
        }
        self.positions = Positions::new(arguments);
        self.can_invalidate = arguments.supports_invalidated_event;
        self.sequel = Some(Sequel::Initialized);
        Ok(Some(json!({
            "supportsConfigurationDoneRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsHitConditionalBreakpoints": true,
            "supportsFunctionBreakpoints": true,
            "supportsDataBreakpoints": true,
            "supportsStepBack": true,
            "supportsRestartRequest": true,
            "supportsTerminateRequest": true,
            "supportsEvaluateForHovers": true,
            "supportsSetVariable": true,
            "supportsExceptionInfoRequest": true,
            "supportsDelayedStackTraceLoading": true,
            "supportsLoadedSourcesRequest": true,
            "exceptionBreakpointFilters": [
                {
                    "filter": "recovered",
                    "label": "Warnings and recovered faults",
                    "description": "A fault that ends the run always stops it.",
                    "default": true,
                },
                {
                    "filter": "end",
                    "label": "End of the run",
                    "description": "To ask :why of the whole output, or to step back.",
                    "default": false,
                },
            ],
        })))
    }

    pub(super) fn launch(&mut self, arguments: LaunchArguments) -> Result {
        if self.launch.is_some() {
            return Err("a job has been launched already".into());
        }
        let home = env::current_dir().unwrap_or_default();
        self.replace_launch(arguments, home)
    }

    pub(super) fn finish_configuration(&mut self) -> Result {
        self.is_configured = true;
        self.then(Sequel::Start)
    }

    /// With the same arguments the session stays, and so does whatever was set at its console.
    pub(super) fn restart(&mut self, restart: RestartArguments) -> Result {
        let launch = Launch::of(&mut self.launch)?;
        if let Some(changed) = restart.arguments.filter(|it| *it != launch.arguments) {
            let home = launch.home.clone();
            return self.replace_launch(changed, home);
        }
        // A point at the first step would otherwise be hit twice.
        self.unset_breakpoints();
        let outcome = self.interruptibly(Interruptions::Urgent, Session::restart_job);
        self.set_breakpoints_afresh();
        Launch::of(&mut self.launch)?.first_outcome = Some(outcome?);
        self.then(Sequel::Start)
    }

    pub(super) fn start_if_ready(&mut self) {
        let launch = self.launch.as_mut().filter(|_| self.is_configured);
        let Some((outcome, arguments)) =
            launch.and_then(|it| Some((it.first_outcome.take()?, &it.arguments)))
        else {
            return;
        };
        let stops = arguments.stop_on_entry && !arguments.no_debug;
        self.activity = Activity::Waiting;
        // Helix has no current thread at the first stop unless it is told of one.
        let thread = json!({"reason": "started", "threadId": THREAD_ID});
        self.outbox.event("thread", thread);
        match outcome {
            Outcome::Paused(_) if stops => self.announce_entry(),
            Outcome::Paused(_) => self.make(Move::Start),
            outcome => {
                if !stops {
                    self.activity = Activity::Continuing;
                }
                self.announce(outcome);
            }
        }
    }

    /// If it fails, any earlier launch stays as it was.
    fn replace_launch(&mut self, arguments: LaunchArguments, home: PathBuf) -> Result {
        let before = env::current_dir().unwrap_or_default();
        let started = self.start_job(&arguments, &home);
        let (console, outcome) = started.inspect_err(|_| drop(env::set_current_dir(before)))?;
        if let Some(program) = &arguments.program {
            self.positions.add_alias(Path::new(program));
        }
        self.launch = Some(Launch {
            console,
            arguments,
            home,
            first_outcome: Some(outcome),
        });
        self.set_breakpoints_afresh();
        self.then(Sequel::Start)
    }

    fn start_job(&self, arguments: &LaunchArguments, home: &Path) -> Result<(Console, Outcome)> {
        let folder = home.join(arguments.cwd.as_deref().unwrap_or(Path::new(".")));
        env::set_current_dir(&folder).map_err(|error| {
            let (folder, cause) = (folder.display(), io_cause(&error));
            RequestError(format!("cannot work in {folder}: {cause}"))
        })?;
        let (options, job) = self.job_of(arguments)?;
        let options = Options {
            streams_output: true,
            interrupted: self.inbox.interrupted(),
            ..options
        };
        let mut console = Console::new(options, self.screen.clone())?;
        let session = console.session_mut();
        session.set_shows_hidden(arguments.show_prelude);
        let start = || session.debug_job(&job);
        let outcome = self.inbox.interruptible(Interruptions::Urgent, start);
        let outcome = outcome.map_err(|error| console.explain(error))?;
        Ok((console, outcome))
    }

    fn job_of(&self, arguments: &LaunchArguments) -> Result<(Options, Vec<Action>)> {
        if !arguments.args.is_empty() {
            return Err("there is no `args`; give the whole command line as `command`".into());
        }
        if !arguments.env.is_empty() {
            return Err("there is no `env`; a job has the editor's environment".into());
        }
        let job = match (&arguments.program, &arguments.command) {
            (Some(file), None) => (self.parse_job)(Target::Program(file)),
            (None, Some(Words::List(words))) => (self.parse_job)(Target::Command(words)),
            (None, Some(Words::Line(line))) => {
                let words = shlex::split(line).ok_or("`command` leaves a quote open")?;
                (self.parse_job)(Target::Command(&words))
            }
            _ => Err("give either `program`, a file, or `command`, a command's words".into()),
        };
        job.map_err(RequestError)
    }
}
