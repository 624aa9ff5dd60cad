//! The life of a run at the prompt: every line is run under the debugger, so any line can stop.
//!
//! A run works on a copy of the workspace. Only when it finishes does that copy become the workspace,
//! which is why a fault or an `:abort` leaves the definitions as they were.

use super::elliott::Elliott;
use super::language::Language;
use super::target::Target;
use super::world::{INTERRUPTED, World};
use super::{Refusal, Repl};
use crate::debug::{Controls, Debugger, Goal, Hit, Points, Status};
use crate::engine::{Engine, Failure, MacroEngine};
use crate::source::count;

pub struct Run {
    pub debugger: Debugger<Target>,
    /// Whether the user is debugging it. If not, it is dropped as soon as they go on to something else.
    pub is_engaged: bool,
    /// Whether it has finished and left its results in the workspace.
    pub is_committed: bool,
    /// Whether the workspace is still as the run found or left it, so that the run may move.
    pub is_current: bool,
    /// The frame that `:frame` chose, if it is not the top one.
    pub selected: Option<usize>,
    /// How much of the output has been printed.
    pub printed: usize,
    /// Whether output that is only white space goes unprinted.
    pub hides_blank_output: bool,
}

/// What an edit at a stop does to the rest of the run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Future {
    Same,
    /// The run may now say something new.
    Changed,
}

impl Run {
    pub fn new(target: Target) -> Self {
        let debugger = Debugger::new(target);
        Self {
            debugger,
            is_engaged: false,
            is_committed: false,
            is_current: true,
            selected: None,
            printed: 0,
            hides_blank_output: false,
        }
    }

    pub fn machine(&self) -> Option<&Elliott> {
        if let Target::Machine(elliott) = self.debugger.engine() {
            Some(elliott)
        } else {
            None
        }
    }

    pub fn language(&self) -> Option<&Language> {
        if let Target::Macros(language) = self.debugger.engine() {
            Some(language)
        } else {
            None
        }
    }

    pub fn awaits_typing(&self) -> bool {
        self.machine().is_some_and(Elliott::awaits_typing)
    }

    pub fn has_faulted(&self) -> bool {
        matches!(self.debugger.status(), Status::Faulted(_))
    }

    /// The level of the selected frame, if there is any frame.
    pub fn level(&self) -> Option<usize> {
        self.selected
            .or(self.debugger.engine().depth().checked_sub(1))
    }

    /// The chain that is in force in the selected frame, as an idle engine.
    pub fn frame_chain(&self) -> Option<Language> {
        let language = self.language()?;
        Some(
            self.level()
                .map_or_else(|| language.clone(), |level| language.fork_at_frame(level)),
        )
    }

    fn print_output(&mut self, world: &mut World) -> Result<(), Refusal> {
        let unprinted = self
            .debugger
            .output()
            .get(self.printed..)
            .unwrap_or_default();
        if !(self.hides_blank_output && unprinted.trim().is_empty()) {
            world.print(unprinted.as_bytes())?;
        }
        self.printed += unprinted.len();
        Ok(world.end_line()?)
    }
}

impl Repl {
    /// The run, if it is at a stop.
    pub(super) fn stopped(&self) -> Option<&Run> {
        self.run
            .as_ref()
            .filter(|run| run.is_current && !run.is_committed)
    }

    /// The run, if the user is at one of its stops and knows it.
    pub(super) fn engaged(&self) -> Option<&Run> {
        self.stopped().filter(|run| run.is_engaged)
    }

    /// Refuses to go on while the user is at a stop, whose run would otherwise be lost.
    pub(super) fn need_no_stop(&self) -> Result<(), Refusal> {
        match self.engaged() {
            Some(_) => {
                Refusal::usage("a run is stopped; :continue to its end, or :abort it, first")
            }
            None => Ok(()),
        }
    }

    /// Expands a line: in the selected frame's chain at a stop, and otherwise for good.
    pub(super) fn expand(&mut self, text: &str) -> Result<(), Refusal> {
        let source = self.source_of(text);
        let mut language = self
            .engaged()
            .and_then(Run::frame_chain)
            .unwrap_or_else(|| self.workspace.language.clone());
        language.start(source);
        let run = Run {
            hides_blank_output: language.gpm().is_none(),
            ..Run::new(Target::Macros(language))
        };
        if self.engaged().is_some() {
            self.expand_aside(run)
        } else {
            self.begin(run, Goal::End)
        }
    }

    fn expand_aside(&mut self, run: Run) -> Result<(), Refusal> {
        let run = self.aside.insert(run);
        let controls = Controls {
            points: &Points::default(),
            shows_hidden: false,
            interrupted: &INTERRUPTED,
        };
        self.world.is_streaming = false;
        run.debugger
            .forward(Goal::End, controls, &mut self.world)
            .map_err(|failure| self.world.refusal(failure))?;
        run.print_output(&mut self.world)?;
        match run.debugger.status() {
            Status::Faulted(fault) => Err(Refusal::Fault(self.world.render_fault(fault))),
            _ if run.debugger.hits().contains(&Hit::Reported) => Err(Refusal::Fault(String::new())),
            Status::Finished if run.debugger.output().trim().is_empty() => self.say(
                "(no output; definitions made at a stop are not kept, and :abort leaves the stop)",
            ),
            Status::Finished => Ok(()),
            _ => self.say("interrupted"),
        }
    }

    pub(super) fn begin(&mut self, run: Run, goal: Goal) -> Result<(), Refusal> {
        self.repeatable = None;
        self.run = Some(run);
        self.go(goal)
    }

    pub(super) fn go(&mut self, goal: Goal) -> Result<(), Refusal> {
        self.drive(|debugger, controls, world| debugger.forward(goal, controls, world))?;
        self.arrive()
    }

    /// Does something with the debugger of the present run. A run that cannot read or write is dropped.
    pub(super) fn drive<T: Default>(
        &mut self,
        action: impl FnOnce(&mut Debugger<Target>, Controls, &mut World) -> Result<T, Failure>,
    ) -> Result<T, Refusal> {
        let Some(run) = &mut self.run else {
            return Ok(T::default());
        };
        // Output that might be cut by a stop is held until the end, so that it is printed in one piece.
        let may_stop = run.is_engaged || !self.points.all.is_empty();
        self.world.is_streaming = run.machine().is_some() || !(may_stop || run.hides_blank_output);
        let controls = Controls {
            points: &self.points,
            shows_hidden: self.shows_hidden,
            interrupted: &INTERRUPTED,
        };
        let result = action(&mut run.debugger, controls, &mut self.world);
        if self.world.is_streaming {
            run.printed = run.debugger.output().len();
        }
        result.map_err(|failure| {
            self.run = None;
            self.world.refusal(failure)
        })
    }

    /// Changes the stopped run's engine, in a way that going back and forth preserves.
    pub(super) fn edit(
        &mut self,
        future: Future,
        edit: impl Fn(&mut Target) + 'static,
    ) -> Result<(), Refusal> {
        // An edit at a fault is made a step earlier. That may mend a machine, but a macro will fail again.
        let fails_again = self
            .stopped()
            .is_some_and(|run| run.has_faulted() && run.language().is_some());
        self.drive(|debugger, controls, world| {
            debugger.edit(edit, controls, world)?;
            if future == Future::Changed {
                debugger.forget_future();
            }
            if fails_again {
                debugger.forward(Goal::Steps(1), controls, world)
            } else {
                Ok(())
            }
        })
    }

    /// Deals with wherever the run has just got to.
    pub(super) fn arrive(&mut self) -> Result<(), Refusal> {
        self.keep_punched_tape()?;
        let Some(run) = &mut self.run else {
            return Ok(());
        };
        (run.selected, self.aside) = (None, None);
        let has_reported = run.debugger.hits().contains(&Hit::Reported);
        let fault = match run.debugger.status() {
            Status::Faulted(_) if run.awaits_typing() => return Ok(()),
            Status::Faulted(fault) => self.world.render_fault(fault),
            _ if has_reported && !run.is_engaged => String::new(),
            Status::Finished => return self.commit(),
            Status::AtStart | Status::Paused { .. } => {
                run.is_engaged = true;
                return self.show_stop();
            }
        };
        run.print_output(&mut self.world)?;
        // Someone who is debugging expects faults, and so does a machine that only wants its next tape.
        if run.is_engaged || run.machine().is_some_and(Elliott::awaits_tape) {
            run.is_engaged = true;
            return Ok(self.world.tell(&fault)?);
        }
        let has_frames = run.debugger.step() > 1 && self.world.is_interactive;
        Err(Refusal::Fault(
            fault
                + if has_frames {
                    "(:stack and :back look into it; any other line goes on without it)\n"
                } else {
                    ""
                },
        ))
    }

    fn commit(&mut self) -> Result<(), Refusal> {
        let Some(mut run) = self.run.take() else {
            return Ok(());
        };
        run.print_output(&mut self.world)?;
        match run.debugger.engine().clone() {
            Target::Macros(language) => self.change().language = language,
            Target::Machine(elliott) => self.change().elliott = *elliott,
        }
        let ending = match run.machine() {
            Some(elliott) => Some(elliott.ending()),
            None => run
                .is_engaged
                .then(|| format!("finished after {}", count(run.debugger.step() - 1, "step"))),
        };
        self.run = Some(Run {
            is_committed: true,
            ..run
        });
        ending.map_or(Ok(()), |ending| self.say(ending))
    }

    /// Takes hold of the latest run to debug it, even if it has finished.
    pub(super) fn engage(&mut self) -> Result<&mut Run, Refusal> {
        let Some(run) = self.run.as_mut().filter(|run| run.is_current) else {
            return Refusal::usage("nothing is running; start with :debug TEXT");
        };
        if std::mem::take(&mut run.is_committed)
            && let Some(before) = self.undo.pop_back()
        {
            self.workspace = before;
        }
        run.is_engaged = true;
        Ok(run)
    }

    /// The run that made the last output.
    pub(super) fn latest(&mut self) -> Result<(&mut Run, &mut World), Refusal> {
        match self.aside.as_mut().or(self.run.as_mut()) {
            Some(run) => Ok((run, &mut self.world)),
            None => Refusal::usage("there has been no output yet"),
        }
    }
}
