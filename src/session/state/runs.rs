//! The life of a run.
//!
//! Every run is under the debugger, so any run can stop. It works on a copy of the workspace, which
//! replaces the workspace only when the run finishes. So a fault or an abort changes nothing.

use super::Session;
use crate::debug::{Debugger, EarlierRuns, Goal, Hit, LookAhead, Points, Settings, Status};
use crate::elliott::tape::Format;
use crate::engine::Failure;
use crate::session::host::SessionHost;
use crate::session::run::{Phase, Run};
use crate::session::target::Target;
use crate::session::{Elliott, Ending, Notice, Outcome, Result, SessionError};
use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What an edit at a stop does to the rest of the run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::session) enum EditEffect {
    SameOutput,
    MayChangeOutput,
}

impl Session {
    /// The run, if it can still be moved.
    pub(in crate::session) fn current_run(&self) -> Option<&Run> {
        self.run.as_ref().filter(|run| run.phase != Phase::Stale)
    }

    pub(in crate::session) fn stopped_run(&self) -> Option<&Run> {
        self.run.as_ref().filter(|run| run.phase == Phase::Stopped)
    }

    /// The stopped run, if the user is debugging it.
    pub(in crate::session) fn attached_run(&self) -> Option<&Run> {
        self.stopped_run().filter(|run| run.is_attached)
    }

    /// The run that [`replay_run`](Self::replay_run) replays.
    pub(in crate::session) fn recorded_run(&self) -> Option<&Run> {
        self.run.as_ref()
    }

    /// The run that made the last output.
    pub(in crate::session) fn latest_run(&self) -> Option<&Run> {
        self.evaluation.as_ref().or(self.run.as_ref())
    }

    /// Those that a replay may need, to find where the text of a definition was written.
    pub(in crate::session) fn earlier_runs(&self) -> &EarlierRuns<Target> {
        &self.earlier_runs
    }

    /// Whether the last output is all that of a run that has finished.
    pub(in crate::session) fn is_last_output_whole(&self) -> bool {
        let has_finished = |run: &Run| *run.debugger.status() == Status::Finished;
        self.evaluation.is_none() && self.run.as_ref().is_some_and(has_finished)
    }

    /// Starts debugging the current run. If it has finished, its results are taken back.
    pub(in crate::session) fn attach(&mut self) -> Result<&mut Run> {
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

    pub(in crate::session) fn attach_stopped(&mut self) -> Result<&mut Run> {
        self.stopped_run().ok_or(SessionError::NotStopped)?;
        self.attach()
    }

    pub(in crate::session) fn start(&mut self, run: Run, goal: Goal) -> Result<Outcome> {
        let is_line = run.language().is_some() && !run.is_attached;
        let failed = self.run.take_if(|it| is_line && it.is_failed_program());
        let restart_point = self.latest_start.take();
        self.set_restart_point(&[run.action_to_repeat()], None);
        self.begin(run);
        let mut outcome = self.forward(goal);
        // The 903's fault stays in view for macros that can read it, or the next line would see the store as it was loaded.
        if failed.is_some() && self.reads_machine() && self.attached_run().is_none() {
            self.evaluation = std::mem::replace(&mut self.run, failed);
            self.latest_start = restart_point;
            if let Ok(Outcome::Failed { can_rewind, .. }) = &mut outcome {
                *can_rewind = false;
            }
        }
        outcome
    }

    /// Makes `run` the latest run, and leaves what `restart` does as it is.
    pub(in crate::session) fn begin(&mut self, run: Run) {
        self.run = Some(run);
        self.runs_started += 1;
    }

    pub(in crate::session) fn forward(&mut self, goal: Goal) -> Result<Outcome> {
        self.drive(|debugger, settings, host| debugger.forward(goal, settings, host))?;
        self.settle(Some(goal))
    }

    /// Runs text to its end at a stop, past any points, and leaves the stopped run as it is.
    pub(in crate::session) fn evaluate(&mut self, run: Run) -> Result<Outcome> {
        let settings = Settings {
            points: &Points::default(),
            shows_hidden: false,
            interrupted: &self.options.interrupted,
        };
        self.printed = None;
        let run = self.evaluation.insert(run);
        run.drive(true, &mut self.host, |debugger, host| {
            debugger.forward(Goal::End, settings, host)
        })?;
        run.flush(&mut self.host)?;
        let fault = run.shown_fault(self.shows_hidden);
        let outcome = match run.debugger.status() {
            _ if fault.is_some() || run.has_reported() => Outcome::Failed {
                fault,
                can_rewind: false,
            },
            Status::Finished => Outcome::Finished(Ending::Evaluated {
                is_blank: run.debugger.output().trim().is_empty(),
            }),
            _ => Outcome::Finished(Ending::Interrupted),
        };
        self.check_latest().map(|()| outcome)
    }

    /// Whether the latest run is to be checked now. It is so only once.
    pub(in crate::session) fn take_check(&mut self) -> bool {
        let run = self.evaluation.as_mut().or(self.run.as_mut());
        run.is_some_and(|run| std::mem::take(&mut run.needs_check)) && self.options.checks
    }

    /// Gives `action` the debugger of the run. A run that cannot read or write is dropped.
    pub(in crate::session) fn drive<T>(
        &mut self,
        action: impl FnOnce(
            &mut Debugger<Target>,
            Settings,
            &mut SessionHost,
        ) -> std::result::Result<T, Failure>,
    ) -> Result<T> {
        let run = self.run.as_mut().ok_or(SessionError::NotRunning)?;
        // The run may yet include a file that has a breakpoint and has been edited.
        for line in self.points.iter().filter_map(|(_, it)| it.point.line()) {
            self.host.refresh(Path::new(&line.name));
        }
        if run.machine().is_some() && self.points.has_text_condition() {
            let macros = self.workspace.language.clone();
            run.debugger
                .set_evaluator(move |target, text, interrupted, host| {
                    target.machine()?.test(&macros, text, interrupted, host)
                });
        }
        let settings = Settings {
            points: &self.points,
            shows_hidden: self.shows_hidden,
            interrupted: &self.options.interrupted,
        };
        let may_stop = !self.points.is_empty() || run.is_attached;
        let holds_output = may_stop && !self.options.streams_output;
        let result = run.drive(holds_output, &mut self.host, |debugger, host| {
            action(debugger, settings, host)
        });
        self.earlier_runs.keep(&run.debugger);
        Ok(result.inspect_err(|_| self.run = None)?)
    }

    /// Changes the stopped run's engine, in a way that going back and forwards preserves.
    pub(in crate::session) fn edit(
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

    /// Gives `replay` the debugger of the run that made the last output.
    pub(in crate::session) fn replay_latest<T>(
        &mut self,
        replay: impl FnOnce(&Debugger<Target>, &AtomicBool, &mut SessionHost) -> Result<T>,
    ) -> Result<T> {
        let run = self.evaluation.as_ref().or(self.run.as_ref());
        let run = run.ok_or(SessionError::NoOutput)?;
        self.host.core = run.core.clone();
        let result = replay(&run.debugger, &self.options.interrupted, &mut self.host);
        if self.options.interrupted.load(Ordering::Relaxed) {
            return Err(SessionError::Interrupted);
        }
        result
    }

    /// The same for the latest run, and not for text that was expanded at its stop.
    pub(in crate::session) fn replay_run<T>(
        &mut self,
        replay: impl FnOnce(&Debugger<Target>, &AtomicBool, &mut SessionHost) -> Result<T>,
    ) -> Result<T> {
        self.run.as_ref().ok_or(SessionError::NotRunning)?;
        let evaluation = self.evaluation.take();
        let result = self.replay_latest(replay);
        self.evaluation = evaluation;
        result
    }

    /// Runs a copy of the stopped expansion. An editor sets many points at once, so the result is
    /// kept until the run moves or another text is read.
    pub(in crate::session) fn look_ahead_in_run(&mut self) -> Option<Rc<LookAhead<Target>>> {
        let run = self.stopped_run().filter(|run| run.language().is_some())?;
        if let Some((newest, ahead)) = &run.look_ahead
            && *newest == self.sources().ids().next_back()
        {
            return Some(ahead.clone());
        }
        let ahead = self.replay_run(|debugger, interrupted, host| {
            Ok(Rc::new(debugger.look_ahead(interrupted, host)))
        });
        let (newest, ahead) = (self.sources().ids().next_back(), ahead.ok()?);
        self.run.as_mut()?.look_ahead = Some((newest, ahead.clone()));
        Some(ahead)
    }

    /// Acts on where the run has just got to, and reports it. It was going forwards to any `goal`.
    pub(in crate::session) fn settle(&mut self, goal: Option<Goal>) -> Result<Outcome> {
        self.write_punch_file()?;
        self.forget_evaluation();
        let run = self.run.as_mut().ok_or(SessionError::NotRunning)?;
        run.selected = None;
        let fault = run.shown_fault(self.shows_hidden);
        let has_failed = fault.is_some() || run.has_reported() && !run.is_attached;
        if !has_failed {
            if *run.debugger.status() == Status::Finished {
                return self.finish(goal);
            }
            run.is_attached = true;
            let (reasons, hits) = (run.stop_reasons(&self.points), run.debugger.hits());
            let is_hit = |number| hits.iter().any(|hit: &Hit| hit.point() == Some(number));
            self.points
                .remove(|number, entry| entry.is_temporary && is_hit(number));
            return Ok(Outcome::Paused(reasons));
        }
        if run.machine().is_some_and(Elliott::awaits_typing) {
            return Ok(Outcome::AwaitingInput);
        }
        if goal.is_some() && run.can_leave_wait() {
            return self.finish(goal);
        }
        run.flush(&mut self.host)?;
        run.is_attached |= run.machine().is_some_and(Elliott::awaits_tape);
        let outcome = match fault {
            Some(fault) if run.is_attached => Outcome::StoppedAtFault(fault),
            fault => Outcome::Failed {
                fault,
                can_rewind: run.debugger.step() > 1,
            },
        };
        self.check_latest().map(|()| outcome)
    }

    /// Keeps the results of the run, and goes on with the rest of its job.
    pub(in crate::session) fn finish(&mut self, goal: Option<Goal>) -> Result<Outcome> {
        let run = self.commit()?;
        let (ending, rest, has_ended) = (run.ending(), run.rest.clone(), run.fault().is_none());
        self.check_latest()?;
        if rest.is_empty() {
            return Ok(Outcome::Finished(ending));
        }
        if has_ended {
            self.host.notify(Notice::Finished(ending))?;
        }
        let goes_on = matches!(goal, Some(Goal::End | Goal::Hits(_)));
        self.start_actions(&rest, if goes_on { Goal::End } else { Goal::Steps(1) })
    }

    pub(super) fn commit(&mut self) -> Result<&Run> {
        let mut run = self.run.take().ok_or(SessionError::NotRunning)?;
        run.flush(&mut self.host)?;
        let reads_files = !run.action.files().is_empty() || run.debugger.has_opened_files();
        let workspace = self.change_workspace();
        if !run.action.runs_program() {
            // A copy of the store is kept only for a line that may have read it.
            let action = match run.debugger.has_opened_files() {
                true => run.action_to_repeat(),
                false => run.action.clone(),
            };
            workspace.log = workspace.log_with(&action, reads_files);
        }
        workspace.store(run.target().clone());
        run.phase = Phase::Committed;
        Ok(self.run.insert(run))
    }

    pub(super) fn write_punch_file(&mut self) -> Result<()> {
        let rows = self.machine().punched();
        if let Some(path) = self.punch_file.as_deref().filter(|_| !rows.is_empty()) {
            let bytes = Format::of_output(path).write(rows);
            self.host.write_file(path, &bytes)?;
        }
        Ok(())
    }
}
