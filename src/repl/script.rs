//! Running the lines of a file as if they were typed.

use super::interpreter::Interpreter;
use super::{ReplError, style};
use crate::files;
use crate::session::{Action, Options, SessionState};
use crate::source::{Position, Sources, escape};
use std::path::Path;

/// A line is held whole, so it must have a bound.
const MAX_LINE_BYTES: usize = 64 << 20;

/// A lone carriage return ends a line even among line feeds, or a comment could swallow commands.
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Runs a script until its first failure. With `echoes`, each line is printed after its prompt.
/// It starts at the first step of `job`, unless that is empty.
pub fn run_script(
    path: &Path,
    options: Options,
    echoes: bool,
    job: &[Action],
) -> Result<(), ReplError> {
    let mut sources = Sources::default();
    let source = files::stream_source(&mut sources, path, &options.decoding)?;
    let mut script = Script {
        interpreter: Interpreter::new(options, sources.name(source), false)?,
        echoes,
        is_at_start: true,
    };
    script.interpreter.protect_script(path)?;
    script.interpreter.start_job(job)?;
    let (mut next, mut line) = (Position::new(source, 0), String::new());
    while let Some(chunk) = sources.read(next)? {
        next = next.advance(chunk.len());
        for part in chunk.split_inclusive(LINE_ENDS) {
            line += part;
            if line.len() > MAX_LINE_BYTES {
                let (name, size) = (escape(sources.name(source)), MAX_LINE_BYTES >> 20);
                let cause = format!("{name} has a line longer than {size} MiB");
                return Err(ReplError::Usage(cause));
            }
            if let Some(whole) = line.strip_suffix(LINE_ENDS) {
                script.take_line(whole)?;
                line.clear();
            }
            if script.interpreter.has_quit() {
                return Ok(());
            }
        }
    }
    if !line.is_empty() {
        script.take_line(&line)?;
    }
    script.end()
}

struct Script {
    interpreter: Interpreter,
    echoes: bool,
    is_at_start: bool,
}

impl Script {
    fn take_line(&mut self, line: &str) -> Result<(), ReplError> {
        if std::mem::take(&mut self.is_at_start) && line.starts_with("#!") {
            self.interpreter.skip_line();
            return Ok(());
        }
        if self.echoes {
            let echo = format!("{}{}", self.interpreter.prompt(), escape(line));
            self.interpreter.printer().print(echo.trim_end())?;
        }
        let result = self.interpreter.take_line(line);
        result.map_err(|error| self.locate(error))
    }

    /// A call left open is a fault, and so is a fault that the script stopped at and never left.
    fn end(&mut self) -> Result<(), ReplError> {
        let result = self.interpreter.end_input();
        result.map_err(|error| self.locate(error))?;
        let session = self.interpreter.session();
        let Some(fault) = session.fault().filter(|_| !self.interpreter.has_quit()) else {
            return Ok(());
        };
        // A wait for input has not been shown as a fault, but any other has.
        Err(ReplError::Fault(match session.state() {
            SessionState::AwaitingInput => fault.render(session.sources(), style::of_messages()),
            _ => String::new(),
        }))
    }

    fn locate(&self, error: ReplError) -> ReplError {
        let start = self.interpreter.entry().start();
        match error {
            ReplError::Usage(cause) => {
                ReplError::Usage(format!("{}:{}: {cause}", escape(start.name), start.line))
            }
            other => other,
        }
    }
}
