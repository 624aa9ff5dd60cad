//! Moving a run, and looking at its stack.

use crate::debug::{Goal, Status};
use crate::engine::{Engine, EventKind, MacroEngine};
use crate::repl::run::Run;
use crate::repl::table::misused;
use crate::repl::target::Target;
use crate::repl::{Refusal, Repl, parser};
use crate::source::count;

/// A deeper stack is listed by its two ends.
const MOST_FRAMES_LISTED: usize = 200;

impl Repl {
    pub(in crate::repl) fn debug(&mut self, text: &str) -> Result<(), Refusal> {
        let run = if text.trim().is_empty() {
            self.run_of_program(None).or_else(|_| {
                Refusal::usage("give :debug some text or a file, or :asm a program first")
            })?
        } else if self.existing(text).is_file() {
            self.run_of_file(text)?
        } else {
            let mut language = self.workspace.language.clone();
            language.start(self.source_of(text));
            Run::new(Target::Macros(language))
        };
        self.begin(
            Run {
                is_engaged: true,
                ..run
            },
            Goal::Steps(1),
        )
    }

    pub(in crate::repl) fn step(&mut self, times: &str) -> Result<(), Refusal> {
        let steps = steps(times, "step")?;
        if self.run.as_ref().is_none_or(|run| !run.is_current) && self.run_of_program(None).is_ok()
        {
            return self.debug("");
        }
        self.go_on(|_| Goal::Steps(steps))
    }

    pub(in crate::repl) fn next(&mut self, _: &str) -> Result<(), Refusal> {
        self.go_on(|run| run.level().map_or(Goal::Steps(1), Goal::Level))
    }

    pub(in crate::repl) fn finish(&mut self, _: &str) -> Result<(), Refusal> {
        self.go_on(|run| {
            // A frame that is already returning has nothing left to finish, so its caller is meant.
            let is_returning = |level| {
                *run.debugger.status()
                    == Status::Paused {
                        kind: EventKind::Return,
                        level,
                    }
            };
            run.level()
                .and_then(|level| level.checked_sub(is_returning(level).into()))
                .map_or(Goal::End, Goal::Return)
        })
    }

    pub(in crate::repl) fn resume(&mut self, _: &str) -> Result<(), Refusal> {
        self.end_awaited_input()?;
        self.go_on(|_| Goal::End)
    }

    fn go_on(&mut self, goal: impl FnOnce(&Run) -> Goal) -> Result<(), Refusal> {
        if self
            .run
            .as_ref()
            .is_some_and(|run| run.is_current && run.is_committed)
        {
            return self
                .say("the run has finished; :back goes into it again, and :debug starts another");
        }
        let run = self.engage()?;
        if run.has_faulted() {
            return Err(Refusal::Fault(
                "error: a run cannot go on past a fault; :back goes back, and :abort leaves it\n"
                    .into(),
            ));
        }
        let goal = goal(run);
        self.go(goal)
    }

    pub(in crate::repl) fn back(&mut self, times: &str) -> Result<(), Refusal> {
        let steps = steps(times, "back")?;
        self.engage()?;
        let had_room =
            self.drive(|debugger, controls, world| debugger.back(steps, controls, world))?;
        self.arrive_backwards(had_room, "this is the first step")
    }

    pub(in crate::repl) fn reverse(&mut self, _: &str) -> Result<(), Refusal> {
        self.engage()?;
        let found = self.drive(|debugger, controls, world| debugger.reverse(controls, world))?;
        self.arrive_backwards(found, "no point is hit before here; this is the first step")
    }

    fn arrive_backwards(&mut self, is_as_asked: bool, otherwise: &str) -> Result<(), Refusal> {
        if !is_as_asked {
            self.say(otherwise)?;
        }
        self.arrive()
    }

    /// The stopped run, which the user now knows of.
    fn inspect(&mut self) -> Result<&mut Run, Refusal> {
        if self.stopped().is_none() {
            return Refusal::usage("no run is stopped; start one with :debug TEXT");
        }
        self.engage()
    }

    pub(in crate::repl) fn stack(&mut self, _: &str) -> Result<(), Refusal> {
        self.inspect()?;
        let Some(run) = &self.run else { return Ok(()) };
        let (engine, selected) = (run.debugger.engine(), run.level());
        let depth = engine.depth();
        let (outer, inner) = if depth > MOST_FRAMES_LISTED {
            (MOST_FRAMES_LISTED / 4, depth - MOST_FRAMES_LISTED / 4)
        } else {
            (0, 0)
        };
        let mut hidden = 0;
        let mut lines = |levels: std::ops::Range<usize>| -> String {
            let frames = levels.rev().map(|level| (level, engine.frame(level)));
            let line = |(level, frame): (usize, crate::engine::Frame)| {
                let is_selected = selected == Some(level);
                let is_shown = !frame.hidden || self.shows_hidden || is_selected;
                hidden += usize::from(!is_shown);
                is_shown.then(|| {
                    format!(
                        "{} #{level} {}\n",
                        if is_selected { '>' } else { ' ' },
                        frame.describe(&self.world.sources)
                    )
                })
            };
            frames.filter_map(line).collect()
        };
        let mut listing = lines(inner..depth);
        if inner > outer {
            listing += &format!(
                "  … {}, which :frame N shows …\n{}",
                count(inner - outer, "more frame"),
                lines(0..outer)
            );
        }
        if hidden > 0 {
            listing += &format!(
                "  ({} in the prelude; :prelude show lists them)",
                count(hidden, "frame")
            );
        }
        self.say(if depth == 0 {
            "no call is in progress"
        } else {
            &listing
        })
    }

    pub(in crate::repl) fn frame(&mut self, level: &str) -> Result<(), Refusal> {
        let run = self.inspect()?;
        if !level.is_empty() {
            let depth = run.debugger.engine().depth();
            match parser::level(level) {
                Some(level) if level < depth => run.selected = Some(level),
                Some(level) => {
                    return Refusal::usage(format!(
                        "there is no frame #{level}; the stack has {}",
                        count(depth, "frame")
                    ));
                }
                None => return misused("frame"),
            }
        }
        let picture = self.run.as_ref().map(|run| self.picture(run, true));
        self.say(picture.unwrap_or_default())
    }

    pub(in crate::repl) fn prelude(&mut self, wish: &str) -> Result<(), Refusal> {
        self.shows_hidden = match wish {
            "show" => true,
            "hide" => false,
            _ => return misused("prelude"),
        };
        Ok(())
    }

    pub(in crate::repl) fn abort(&mut self, _: &str) -> Result<(), Refusal> {
        self.inspect()?.is_current = false;
        Ok(())
    }
}

fn steps(times: &str, command: &str) -> Result<u64, Refusal> {
    if times.is_empty() {
        Ok(1)
    } else {
        parser::positive(times).map_or_else(|| misused(command), Ok)
    }
}
