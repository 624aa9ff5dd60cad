//! Running the lines of a file as if they were typed.

use super::context::Mode;
use super::interpreter::{Interpreter, LineKind};
use super::{ReplError, style};
use crate::files;
use crate::session::{Action, Options, SessionState};
use crate::source::{Position, SourceId, Sources, escape};
use std::io;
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
    let mut script = Script::open(path, options, Mode::Script)?;
    script.echoes = echoes;
    script.interpreter.start_job(job)?;
    script.run()
}

/// The expectations that a test has met, and the messages of those that it has not.
#[derive(Default)]
pub struct Results {
    pub passed: usize,
    pub failures: Vec<String>,
}

pub struct Script {
    interpreter: Interpreter,
    sources: Sources,
    source: SourceId,
    echoes: bool,
    is_test: bool,
    is_at_start: bool,
    /// The message of a fault that `:expect-fault` may yet accept. It is empty if it has been shown.
    fault: Option<String>,
    /// The latest run whose fault was accepted or counted.
    settled_run: Option<u64>,
    pub results: Results,
}

impl Script {
    pub fn open(path: &Path, options: Options, mode: Mode) -> Result<Self, ReplError> {
        let mut sources = Sources::default();
        let source = files::stream_source(&mut sources, path, &options.decoding)?;
        let mut interpreter = Interpreter::new(options, sources.name(source), mode)?;
        interpreter.protect_script(path)?;
        Ok(Self {
            interpreter,
            sources,
            source,
            echoes: false,
            is_test: mode != Mode::Script,
            is_at_start: true,
            fault: None,
            settled_run: None,
            results: Results::default(),
        })
    }

    /// A test goes on after a failed expectation. Any other failure ends the script.
    pub fn run(&mut self) -> Result<(), ReplError> {
        let (mut next, mut line) = (Position::new(self.source, 0), String::new());
        while let Some(chunk) = self.sources.read(next)? {
            next = next.advance(chunk.len());
            for part in chunk.split_inclusive(LINE_ENDS) {
                line += part;
                if line.len() > MAX_LINE_BYTES {
                    let (name, size) =
                        (escape(self.sources.name(self.source)), MAX_LINE_BYTES >> 20);
                    let cause = format!("{name} has a line longer than {size} MiB");
                    return Err(ReplError::Usage(cause));
                }
                if let Some(whole) = line.strip_suffix(LINE_ENDS) {
                    self.take_line(whole)?;
                    line.clear();
                }
                if self.interpreter.has_quit() {
                    return Ok(());
                }
            }
        }
        if !line.is_empty() {
            self.take_line(&line)?;
        }
        self.end()
    }

    /// The name and line of the latest entry.
    pub fn place(&self) -> String {
        let start = self.interpreter.entry().start();
        format!("{}:{}", escape(start.name), start.line)
    }

    fn take_line(&mut self, line: &str) -> Result<(), ReplError> {
        if std::mem::take(&mut self.is_at_start) && line.starts_with("#!") {
            self.interpreter.skip_line();
            return Ok(());
        }
        let kind = match self.interpreter.entry().is_open {
            true => LineKind::Other,
            false => LineKind::of(line),
        };
        match kind {
            LineKind::Blank if self.fault.is_some() => {
                self.echo(line)?;
                self.interpreter.skip_line();
                return Ok(());
            }
            LineKind::Expectation("expect-fault") => drop(self.settle_fault()),
            LineKind::Expectation("expect-note") => {}
            LineKind::Expectation(_) if self.is_test && self.fault.is_some() => {
                self.interpreter.skip_line();
                let message = self.settle_fault().unwrap_or_default();
                self.fail_by_fault(&message);
                return Ok(());
            }
            _ => self.ensure_no_fault()?,
        }
        self.echo(line)?;
        let result = self.interpreter.take_line(line);
        match (result.map_err(|error| self.locate(error)), kind) {
            (Ok(()), LineKind::Expectation(_)) => self.results.passed += 1,
            (Err(error), LineKind::Expectation(_)) if self.is_test => {
                self.results.failures.push(error.into_message()?)
            }
            (Err(ReplError::Fault(message)), LineKind::Blank | LineKind::Other) => {
                self.hold_fault(message)?
            }
            (result, _) => result?,
        }
        Ok(())
    }

    fn echo(&self, line: &str) -> io::Result<()> {
        if !self.echoes {
            return Ok(());
        }
        let echo = format!("{}{}", self.interpreter.prompt(), escape(line));
        self.interpreter.printer().print(echo.trim_end())
    }

    /// A test shows a fault only if it proves not to be expected.
    fn hold_fault(&mut self, message: String) -> io::Result<()> {
        let printer = self.interpreter.printer();
        printer.eprint(&message)?;
        self.fault = Some(match self.is_test {
            true if message.is_empty() => self.recorded_faults(),
            true => message,
            false => String::new(),
        });
        Ok(())
    }

    /// The faults of the latest entry, which a test has not shown.
    fn recorded_faults(&self) -> String {
        let (record, session) = (
            self.interpreter.printer().record(),
            self.interpreter.session(),
        );
        let faults = record.faults.iter();
        faults
            .map(|it| it.render(session.sources(), style::of_messages()))
            .collect()
    }

    fn settle_fault(&mut self) -> Option<String> {
        self.settled_run = Some(self.interpreter.session().runs_started());
        self.fault.take()
    }

    fn fail_by_fault(&mut self, message: &str) {
        let failure = format!(
            "{message}{}: output was expected, not that fault\n",
            self.place()
        );
        self.results.failures.push(failure);
    }

    fn ensure_no_fault(&mut self) -> Result<(), ReplError> {
        self.fault.take().map(ReplError::Fault).map_or(Ok(()), Err)
    }

    /// A call left open is a fault, and so is a fault that the script stopped at and never left.
    fn end(&mut self) -> Result<(), ReplError> {
        self.ensure_no_fault()?;
        let result = self.interpreter.end_input();
        result.map_err(|error| self.locate(error))?;
        let session = self.interpreter.session();
        let is_settled = self.settled_run == Some(session.runs_started());
        let is_left = self.interpreter.has_quit() || is_settled;
        let Some(fault) = session.fault().filter(|_| !is_left) else {
            return Ok(());
        };
        // A wait for input has not been shown as a fault, but any other has.
        let is_shown = !self.is_test && session.state() != SessionState::AwaitingInput;
        Err(ReplError::Fault(match is_shown {
            true => String::new(),
            false => fault.render(session.sources(), style::of_messages()),
        }))
    }

    fn locate(&self, error: ReplError) -> ReplError {
        match error {
            ReplError::Usage(cause) => ReplError::Usage(format!("{}: {cause}", self.place())),
            other => other,
        }
    }
}
