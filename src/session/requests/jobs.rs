//! The actions of a whole command line: debugging them, profiling them, and starting them again.

use crate::debug::{Goal, Profile, Profiler};
use crate::engine::{Engine, Failure, Fault, Observer};
use crate::session::run::Run;
use crate::session::state::RestartPoint;
use crate::session::target::Target;
use crate::session::{Action, Ending, Notice, Outcome, Result, Session, SessionError};
use crate::source::Diagnostic;
use std::io;

/// How far a job got, with no debugger.
pub struct JobEnding {
    /// The fault that ended it.
    pub fault: Option<Box<Fault>>,
    /// Whether there was a fault that the language recovered from, which the listener has had.
    pub has_reported: bool,
    /// Whether its command would fail. A warning of m4's is reported, but is no failure.
    pub has_failed: bool,
}

impl Session {
    /// Carries out a job as far as its first step.
    pub fn debug_job(&mut self, actions: &[Action]) -> Result<Outcome> {
        self.begin_job(actions);
        let outcome = self.start_actions(actions, Goal::Steps(1))?;
        if self.runs_started() == 0 && loads_program(actions) {
            let warning = Diagnostic::warning(SessionError::NothingStarts.to_string());
            self.host().notify(Notice::Warning(warning))?;
        }
        Ok(outcome)
    }

    /// The status that the job's command would exit with, if it ended where its run now is.
    pub fn exit_status(&self) -> u8 {
        let own = self.language_in_force().exit_status();
        own.unwrap_or(self.has_reported().into())
            .max(self.fault().is_some().into())
    }

    /// [`restart`](Self::restart), from the start of the job whichever of its runs is stopped.
    pub fn restart_job(&mut self) -> Result<Outcome> {
        self.restart_from(self.job_start())
    }

    /// Makes the workspace again from the files as they are now, and stops at the first step of
    /// the run that is being debugged, or else of the job, or else of the latest run.
    /// If a file fails before that step, nothing changes.
    pub fn restart(&mut self) -> Result<Outcome> {
        self.restart_from(self.restart_point())
    }

    fn restart_from(&mut self, start: Option<RestartPoint>) -> Result<Outcome> {
        let start = start.ok_or(SessionError::NothingToRestart)?;
        let (first_run, rest) = self.rebuild(start.log.base(), |session| {
            for action in start.log.actions() {
                session.restore_saved_chains();
                if let Some(run) = session.perform(action)? {
                    session.run_silently(run)?;
                }
            }
            session.first_run(&start.actions)
        })?;
        self.set_restart_point(&start.actions, Some(start.log.clone()));
        self.host().has_reported = false;
        let Some(run) = first_run else {
            return Ok(Outcome::Finished(Ending::JobDone));
        };
        self.begin(run.attached().followed_by(rest));
        self.move_lines_to_calls()?;
        self.forward(Goal::Steps(1))
    }

    /// Profiles a job, as far as it gets. `typing` gives all that is typed at the 903.
    pub fn profile_job(
        &mut self,
        actions: &[Action],
        typing: impl FnMut() -> io::Result<String>,
    ) -> Result<(Profile, JobEnding)> {
        let mut profiler = Profiler::new(self.shows_hidden());
        let ending = self.observe_job(actions, &mut profiler, Profiler::end_run, typing)?;
        Ok((profiler.finish(self.language()), ending))
    }

    /// Runs a job once, with no debugger and no output.
    pub(super) fn observe_job<O: Observer>(
        &mut self,
        actions: &[Action],
        observer: &mut O,
        end_run: fn(&mut O),
        mut typing: impl FnMut() -> io::Result<String>,
    ) -> Result<JobEnding> {
        let (mut fault, mut rest) = (None, actions);
        // Assembly has no steps.
        while fault.is_none()
            && !matches!(rest, [Action::AssembleOutput])
            && let (Some(run), later) = self.first_run(rest)?
        {
            let mut target = run.target().clone();
            fault = self.observe_run(&mut target, observer, &mut typing)?;
            end_run(observer);
            let is_waiting = target.machine().is_some_and(|it| it.awaits_input());
            fault.take_if(|_| is_waiting && later.iter().any(Action::ends_wait));
            self.change_workspace().store(target);
            rest = later;
        }
        if rest.len() == actions.len() && loads_program(actions) {
            return Err(SessionError::NothingStarts);
        }
        Ok(self.job_ending(fault))
    }

    pub(super) fn job_ending(&self, fault: Option<Box<Fault>>) -> JobEnding {
        JobEnding {
            has_reported: self.has_reported(),
            has_failed: fault.is_some() || self.exit_status() != 0,
            fault,
        }
    }

    /// Goes on with the actions that follow a run. They are one change with it, for `undo`.
    pub(in crate::session) fn start_actions(
        &mut self,
        actions: &[Action],
        goal: Goal,
    ) -> Result<Outcome> {
        match self.amend(|session| session.first_run(actions))? {
            (Some(run), rest) => {
                self.begin(run.attached().followed_by(rest));
                self.forward(goal)
            }
            (None, _) => Ok(Outcome::Finished(Ending::JobDone)),
        }
    }

    /// Carries out actions until one asks for a run, and gives that with the actions after it.
    pub(super) fn first_run<'a>(
        &mut self,
        mut actions: &'a [Action],
    ) -> Result<(Option<Run>, &'a [Action])> {
        while let Some(action) = actions.split_off_first() {
            self.restore_saved_chains();
            if let Some(run) = self.perform(action)? {
                return Ok((Some(run), actions));
            }
            if matches!(action, Action::AssembleOutput) {
                let summary = self.program_summary()?;
                self.host().notify(Notice::Assembled(summary))?;
            }
        }
        Ok((None, actions))
    }

    fn observe_run(
        &mut self,
        target: &mut Target,
        observer: &mut impl Observer,
        typing: &mut impl FnMut() -> io::Result<String>,
    ) -> Result<Option<Box<Fault>>> {
        let mut result = target.run(self.host(), observer);
        if let Target::Machine(elliott) = target
            && elliott.awaits_typing()
        {
            elliott.type_all(&typing()?)?;
            result = target.run(self.host(), observer);
        }
        match result {
            Ok(_) => Ok(None),
            Err(Failure::Fault(fault)) => Ok(Some(fault)),
            Err(failure) => Err(failure.into()),
        }
    }
}

fn loads_program(actions: &[Action]) -> bool {
    actions.iter().any(|it| matches!(it, Action::AddProgram(_)))
}
