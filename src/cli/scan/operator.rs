//! Gives SCAN its input, and prints its output.

use super::places::Places;
use super::text::{Input, Line};
use crate::cli::sim::{POLL_INTERVAL, take_ctrl_c};
use crate::cli::{Error, asm};
use crate::elliott::machine::{Machine, Reason, Stop};
use crate::files::Output;
use crate::lowl::Executable;
use crate::lowl::scan::{Printed, Processor, State, Status, Transliterator};
use crate::source::{Decoding, Diagnostic, Position, SourceId, Sources};
use crate::terminal::{self, Progress};
use std::io::Write;
use std::rc::Rc;

/// A file is given up after this many errors.
const MAX_ERRORS: usize = 20;

pub struct Operator<'a> {
    pub sources: Sources,
    pub decoding: Decoding,
    pub results: Output,
    pub progress: Progress,
    /// Whether Ctrl-C ends only the run, and not the command.
    pub allows_breaks: bool,
    executable: &'a Executable,
    scan: Processor,
    /// `None` after QUIT.
    state: Option<State>,
    max_steps: u64,
    transliterator: Transliterator,
    places: Places,
    errors: usize,
    is_breaking: bool,
    /// Whether the last statement found no room.
    is_full: bool,
}

impl<'a> Operator<'a> {
    pub fn new(
        executable: &'a Executable,
        sources: Sources,
        decoding: Decoding,
        max_steps: Option<u64>,
    ) -> Result<Self, Error> {
        Ok(Self {
            sources,
            decoding,
            results: Output::create(None)?,
            progress: Progress::default(),
            allows_breaks: false,
            executable,
            scan: Processor::new(executable),
            state: Some(State::Waiting),
            max_steps: max_steps.unwrap_or(u64::MAX),
            transliterator: Transliterator::default(),
            places: Places::default(),
            errors: 0,
            is_breaking: false,
            is_full: false,
        })
    }

    /// What SCAN wants next. `None` if it has quit.
    pub fn state(&self) -> Option<State> {
        self.state
    }

    /// How many errors have been printed.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Whether Ctrl-C ended the last run.
    pub fn was_broken(&self) -> bool {
        self.is_breaking
    }

    pub fn into_machine(self) -> Machine {
        self.scan.into_machine()
    }

    pub fn command(&mut self, name: &str) -> Result<(), Error> {
        self.is_breaking = false;
        self.places.forget_text();
        self.scan.feed(&format!("{name}\n"));
        self.resume()
    }

    /// Compiles a file, in which every line must be a statement.
    pub fn compile_file(&mut self, source: SourceId) -> Result<(), Error> {
        let last_error = self.errors + MAX_ERRORS;
        self.scan.refuse_commands(true);
        let (text, file): (_, Rc<str>) =
            (self.sources.text(source), self.sources.name(source).into());
        let mut start = Position::new(source, 0);
        for (written, number) in text
            .split_terminator('\n')
            .zip(self.sources.line_number(start).unwrap_or(1)..)
        {
            if self.errors == last_error {
                let title = format!("the program was given up after {MAX_ERRORS} errors");
                self.report(&Diagnostic::error(title));
                break;
            }
            let line = Line {
                text: format!("{written}\n"),
                file: file.clone(),
                number,
            };
            self.take_line(&line, start)?;
            start = start.advance(line.text.len());
            if self.is_full {
                break;
            }
        }
        self.scan.refuse_commands(false);
        Ok(())
    }

    /// Takes a statement or a command, which is also in the sources from `start` on.
    pub fn take_line(&mut self, line: &Line, start: Position) -> Result<(), Error> {
        let errors = self.errors;
        (self.is_breaking, self.is_full) = (false, false);
        self.places.start_statement(&line.text, start);
        self.feed(line)?;
        if let Some(number) = self.scan.statement().filter(|_| errors == self.errors)
            && let Some(warning) = self.places.end_statement(number, &line.text)
        {
            self.report(&warning);
        }
        Ok(())
    }

    /// Gives a run its text, for as long as it wants more.
    pub fn scan_text(
        &mut self,
        mut next: impl FnMut() -> Result<Input, Error>,
    ) -> Result<(), Error> {
        while self.state == Some(State::Running) {
            let input = if self.is_breaking {
                Ok(Input::End)
            } else {
                next()
            };
            match input {
                Ok(Input::Line(line)) => {
                    self.places.start_text(&line);
                    self.feed(&line)?;
                }
                Ok(Input::End) => self.end_data()?,
                Ok(Input::Break) => self.break_in(),
                Err(error) if self.allows_breaks => {
                    self.report_error(error)?;
                    self.break_in();
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Ends a text, or what PROG began, or else the conversation.
    pub fn end_data(&mut self) -> Result<(), Error> {
        self.places.end_text();
        self.scan.end_data();
        self.resume()
    }

    /// Prints an error after which a conversation can go on, and gives back any other.
    pub fn report_error(&mut self, error: Error) -> Result<(), Error> {
        let Error::Usage(cause) = error else {
            return Err(error);
        };
        self.report(&Diagnostic::error(cause));
        Ok(())
    }

    fn feed(&mut self, line: &Line) -> Result<(), Error> {
        self.scan.feed(
            &self
                .transliterator
                .convert(&line.text, &line.file, line.number),
        );
        if let Some(warning) = self.transliterator.take_warning() {
            self.report(&warning);
        }
        self.resume()
    }

    fn break_in(&mut self) {
        self.is_breaking = true;
        self.scan.break_in();
    }

    /// Runs the machine until it wants more input, or stops.
    fn resume(&mut self) -> Result<(), Error> {
        loop {
            let steps_left = self.max_steps.saturating_sub(self.scan.machine().steps());
            let (printed, status) = self.scan.run(POLL_INTERVAL.min(steps_left));
            printed.into_iter().try_for_each(|it| self.print(it))?;
            if take_ctrl_c() {
                if !self.allows_breaks {
                    return Err(self.fault(self.scan.machine().stop(Reason::Cancelled)));
                }
                self.break_in();
            }
            self.state = match status {
                Status::Busy if steps_left > 0 => continue,
                Status::Busy => {
                    return Err(
                        self.fault(self.scan.machine().stop(Reason::StepLimit(self.max_steps)))
                    );
                }
                Status::Wants(state) => Some(state),
                Status::Stopped(stop) if stop.reason == Reason::DynamicStop => None,
                Status::Stopped(stop) => return Err(self.fault(stop)),
            };
            return Ok(());
        }
    }

    fn print(&mut self, printed: Printed) -> Result<(), Error> {
        match printed {
            Printed::Results(text) => {
                if self.results.is_terminal() {
                    self.progress.stop();
                }
                self.results.write_all(text.as_bytes())?;
                // A message on standard error must not overtake this.
                self.results.flush()?;
            }
            Printed::Messages(text) => {
                self.progress.stop();
                terminal::eprint(&text);
            }
            Printed::Report(report) => {
                self.is_full = report.is_store_full();
                self.report(&self.places.diagnostic(report));
            }
        }
        Ok(())
    }

    fn report(&mut self, message: &Diagnostic) {
        self.errors += usize::from(!message.is_warning);
        self.progress.stop();
        terminal::end_line();
        terminal::eprint(&message.render(&self.sources, terminal::messages_in_colour()));
    }

    fn fault(&self, stop: Stop) -> Error {
        let fault = self
            .executable
            .fault(stop, self.scan.machine(), &self.sources);
        asm::fault(fault.as_slice(), &self.sources)
    }
}
