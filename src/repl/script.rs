//! Running the lines of a file as if they were typed.

use super::run::Run;
use super::{Options, Refusal, Repl};
use crate::debug::Status;
use crate::files;
use crate::source::{Position, Sources, escape};
use std::path::Path;

/// A line is held whole, so it must have a bound.
const LONGEST_LINE: usize = 64 << 20;

/// With only carriage returns, a script that starts with a comment would otherwise pass without doing anything.
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Runs a script until its first failure. With `echoes`, each line is printed after its prompt.
pub fn perform(path: &Path, options: Options, echoes: bool) -> Result<(), Refusal> {
    let mut script = Sources::default();
    let source = files::stream_source(&mut script, path)?;
    let mut repl = Repl::new(options, script.name(source), false)?;
    repl.world.follow(path)?;
    let (mut next, mut line) = (Position::new(source, 0), String::new());
    while let Some(chunk) = script.read(next)? {
        next = next.advance(chunk.len());
        for part in chunk.split_inclusive(LINE_ENDS) {
            line += part;
            if line.len() > LONGEST_LINE {
                return Refusal::usage(format!(
                    "{} has a line longer than {} MiB",
                    escape(&repl.input_name),
                    LONGEST_LINE >> 20
                ));
            }
            if line.ends_with(LINE_ENDS) && line.pop().is_some() {
                repl.take_from_script(&std::mem::take(&mut line), echoes)?;
            }
            if repl.has_quit {
                return Ok(());
            }
        }
    }
    if !line.is_empty() {
        repl.take_from_script(&line, echoes)?;
    }
    repl.end_script()
}

impl Repl {
    fn take_from_script(&mut self, line: &str, echoes: bool) -> Result<(), Refusal> {
        if self.lines_read == 0 && line.starts_with("#!") {
            self.lines_read = 1;
            return Ok(());
        }
        if echoes {
            self.say(format!("{}{}", self.prompt(), escape(line)).trim_end())?;
        }
        self.take(line).map_err(|refusal| self.locate(refusal))
    }

    /// A call left open is a fault, and so is a fault that the script stopped at and never dealt with.
    fn end_script(&mut self) -> Result<(), Refusal> {
        if self.is_continuing {
            self.obey().map_err(|refusal| self.locate(refusal))?;
        }
        match self
            .stopped()
            .filter(|run| Run::has_faulted(run) && !self.has_quit)
            .map(|run| (run, run.debugger.status()))
        {
            Some((run, Status::Faulted(fault))) if run.awaits_typing() => {
                Err(Refusal::Fault(self.world.render_fault(fault)))
            }
            Some(_) => Err(Refusal::Fault(String::new())),
            None => Ok(()),
        }
    }

    fn locate(&self, refusal: Refusal) -> Refusal {
        match refusal {
            Refusal::Usage(cause) => Refusal::Usage(format!(
                "{}:{}: {cause}",
                escape(&self.input_name),
                self.entry_line
            )),
            other => other,
        }
    }
}
