//! The whole of a run at once: its tree of calls, and its profile.

use crate::debug::{CallTree, Debugger, Profile, Profiler, Status};
use crate::session::target::Target;
use crate::session::{Result, Session};

/// A view of a run, and how much of the run it covers.
pub struct Overview<T> {
    pub content: T,
    /// The step at which the run is stopped, if the view goes no further.
    pub last_step: Option<u64>,
}

impl Session {
    pub fn tree(&mut self, max_depth: usize) -> Result<Overview<CallTree>> {
        let shows_hidden = self.shows_hidden();
        self.replay_run(|debugger, interrupted, host| {
            let last_step = last_step(debugger);
            let end = last_step.unwrap_or(u64::MAX);
            let content = debugger.tree(end, max_depth, shows_hidden, interrupted, host);
            Ok(Overview { content, last_step })
        })
    }

    pub fn profile(&mut self) -> Result<Overview<Profile>> {
        let mut profiler = Profiler::new(self.shows_hidden());
        self.replay_run(|debugger, interrupted, host| {
            let last_step = last_step(debugger);
            let mut replay = debugger.replay(interrupted, host);
            replay.run_to(last_step.unwrap_or(u64::MAX), &mut profiler);
            let content = profiler.finish(replay.engine());
            Ok(Overview { content, last_step })
        })
    }
}

/// At its first step a run has nothing to show, so then the view looks ahead to the end.
pub(super) fn last_step(debugger: &Debugger<Target>) -> Option<u64> {
    let is_paused = matches!(debugger.status(), Status::Paused { .. });
    Some(debugger.step()).filter(|&step| is_paused && step > 1)
}
