//! What a session keeps so that it can start again.

use super::Session;
use crate::debug::{Goal, Status};
use crate::engine::MacroEngine;
use crate::languages::Language;
use crate::session::run::Run;
use crate::session::workspace::{ChangeLog, Workspace};
use crate::session::{Action, Elliott, Result, SessionError};

/// What `restart` does: it makes the workspace of the log, and then carries out the actions.
#[derive(Clone)]
pub(in crate::session) struct RestartPoint {
    pub log: ChangeLog,
    pub actions: Vec<Action>,
}

impl Session {
    /// Replaces the workspace and the run with what `build` makes from `base`, unless that fails.
    pub(in crate::session) fn rebuild<T>(
        &mut self,
        base: Option<Workspace>,
        build: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let base = base.ok_or(SessionError::NothingToRestart)?;
        let (workspace, run) = (
            std::mem::replace(&mut self.workspace, base),
            self.run.take(),
        );
        self.forget_evaluation();
        let result = self.amend(build);
        match result {
            Ok(_) => self.undo.push(workspace),
            Err(_) => (self.workspace, self.run) = (workspace, run),
        }
        result
    }

    pub(in crate::session) fn begin_job(&mut self, actions: &[Action]) {
        self.set_restart_point(actions, None);
        self.job_start = self.latest_start.clone();
    }

    /// With no `log`, the actions start from the workspace as it is.
    pub(in crate::session) fn set_restart_point(
        &mut self,
        actions: &[Action],
        log: Option<ChangeLog>,
    ) {
        self.latest_start = Some(RestartPoint {
            log: log.unwrap_or_else(|| self.workspace.log.clone()),
            actions: actions.to_vec(),
        });
    }

    /// Makes a change that was made at a stop outlast a restart.
    pub(in crate::session) fn repeat_at_restart(&mut self, action: &Action) {
        for start in self.job_start.iter_mut().chain(&mut self.latest_start) {
            start.log.push(action);
        }
    }

    pub(in crate::session) fn job_start(&self) -> Option<RestartPoint> {
        self.job_start.clone()
    }

    pub(in crate::session) fn restart_point(&self) -> Option<RestartPoint> {
        let job = self
            .job_start
            .as_ref()
            .filter(|_| self.attached_run().is_none());
        job.or(self.latest_start.as_ref()).cloned()
    }

    pub(in crate::session) fn keep_saved_chain(&mut self, name: &str, chain: &Language) {
        self.workspace.language.save_chain(name, chain);
        self.saved_chains.insert(name.to_owned(), chain.clone());
    }

    pub(in crate::session) fn restore_saved_chains(&mut self) {
        for (name, chain) in &self.saved_chains {
            self.workspace.language.save_chain(name, chain);
        }
    }

    /// Runs to the end past any points, with no output, and keeps the results.
    pub(in crate::session) fn run_silently(&mut self, run: Run) -> Result<()> {
        let points = std::mem::take(&mut self.points);
        (self.run, self.host.is_silent) = (Some(run), true);
        let result = self
            .drive(|debugger, settings, host| debugger.forward(Goal::End, settings, host))
            .and_then(|()| self.commit_if_ended());
        (self.points, self.host.is_silent) = (points, false);
        result
    }

    fn commit_if_ended(&mut self) -> Result<()> {
        let run = self.run.as_ref().ok_or(SessionError::NotRunning)?;
        match run.debugger.status() {
            _ if run.has_reported() => Err(SessionError::Program(Vec::new())),
            Status::Faulted(fault) if !run.machine().is_some_and(Elliott::awaits_input) => {
                Err(SessionError::Fault(fault.clone()))
            }
            Status::Faulted(_) | Status::Finished => self.commit().map(drop),
            Status::AtStart | Status::Paused { .. } => Err(SessionError::Interrupted),
        }
    }
}
