//! Gathers lines into entries, and obeys each.

use super::commands::table::{self, Area, Command};
use super::context::{Context, Mode};
use super::entry_buffer::EntryBuffer;
use super::error::{CommandError, CommandResult, ReplError};
use super::parser::{self, Entry};
use super::printer::Printer;
use super::record::Record;
use crate::engine::MacroEngine;
use crate::session::{Action, Options, Session, SessionState};

/// An entry is parsed afresh as each line is added to it, so it must have a bound.
const MAX_ENTRY_BYTES: usize = 64 << 10;

pub struct Interpreter {
    session: Session,
    printer: Printer,
    entry: EntryBuffer,
    last_move: Option<LastMove>,
    mode: Mode,
    has_quit: bool,
}

/// What an empty line repeats, for as long as the run is the same.
struct LastMove {
    command: &'static Command,
    argument: String,
    run: u64,
}

/// What a line that starts an entry means to a test.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineKind {
    /// A comment, or an empty line.
    Blank,
    /// With the command's name.
    Expectation(&'static str),
    Other,
}

impl LineKind {
    pub fn of(line: &str) -> Self {
        match parser::entry(line) {
            Entry::Comment => Self::Blank,
            Entry::Text(text) if text.trim().is_empty() => Self::Blank,
            Entry::Command { name, .. } => table::named(name)
                .filter(|command| command.area == Area::Testing)
                .map_or(Self::Other, |command| Self::Expectation(command.name())),
            Entry::Text(_) => Self::Other,
        }
    }
}

impl Interpreter {
    pub fn new(options: Options, input_name: &str, mode: Mode) -> Result<Self, ReplError> {
        Self::with_printer(options, input_name, mode, Printer::new()?)
    }

    pub fn with_printer(
        mut options: Options,
        input_name: &str,
        mode: Mode,
        printer: Printer,
    ) -> Result<Self, ReplError> {
        let is_test = matches!(mode, Mode::Test { .. });
        let printer = printer.quiet(is_test);
        options.checks = !is_test;
        let session = printer.start_session(options)?;
        Ok(Self {
            session,
            printer,
            entry: EntryBuffer::new(input_name),
            last_move: None,
            mode,
            has_quit: false,
        })
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    pub fn session_mut(&mut self) -> &mut Session {
        &mut self.session
    }

    pub fn printer(&self) -> &Printer {
        &self.printer
    }

    pub fn entry(&self) -> &EntryBuffer {
        &self.entry
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// Keeps the script, which is read while output is being written, from being written to.
    pub fn protect_script(&mut self, script: &std::path::Path) -> Result<(), ReplError> {
        self.session.add_input(script);
        Ok(self.printer.ensure_not_input(script)?)
    }

    pub fn prompt(&self) -> String {
        let language = self.session.language().name();
        match self.session.state() {
            _ if self.entry.is_open => "...> ".into(),
            SessionState::Idle => format!("{language}> "),
            SessionState::AwaitingInput => "903? ".into(),
            SessionState::Stopped { step, is_machine } => {
                format!("{}:{step}> ", if is_machine { "903" } else { language })
            }
        }
    }

    /// Carries out a command line as far as its first step. With no actions, it does nothing.
    pub fn start_job(&mut self, job: &[Action]) -> Result<(), ReplError> {
        if job.is_empty() {
            return Ok(());
        }
        self.printer.begin_entry();
        let result = self.with_context("", |context| {
            let outcome = context.session.debug_job(job)?;
            context.report(outcome)
        });
        self.printer.end_entry()?;
        result
    }

    /// Takes one line, and obeys the entry that it completes.
    pub fn take_line(&mut self, line: &str) -> Result<(), ReplError> {
        self.entry.push_line(line);
        if !self.is_unfinished() {
            return self.obey();
        }
        if self.entry.text().len() > MAX_ENTRY_BYTES {
            return Err(ReplError::Usage(format!(
                "a call or quote is still open after {} KiB; text so long needs :load",
                MAX_ENTRY_BYTES >> 10
            )));
        }
        self.entry.is_open = true;
        Ok(())
    }

    /// Counts a line without obeying it.
    pub fn skip_line(&mut self) {
        self.entry.push_line("");
    }

    pub fn cancel_entry(&mut self) {
        self.entry.is_open = false;
    }

    /// Obeys an entry that is still open, so that its fault is reported.
    pub fn end_input(&mut self) -> Result<(), ReplError> {
        match std::mem::take(&mut self.entry.is_open) {
            true => self.obey(),
            false => Ok(()),
        }
    }

    fn is_unfinished(&self) -> bool {
        let language = self.session.language();
        match parser::entry(self.entry.text()) {
            Entry::Text(_) if self.session.state() == SessionState::AwaitingInput => false,
            Entry::Text(text) => language.is_unfinished(text),
            Entry::Command { name, argument } => {
                let is_text = match table::named(name).map(Command::name) {
                    Some("debug" | "print" | "display") => true,
                    Some("asm") => language.starts_with_call(argument),
                    _ => false,
                };
                is_text && language.is_unfinished(argument)
            }
            Entry::Comment => false,
        }
    }

    fn obey(&mut self) -> Result<(), ReplError> {
        self.printer.begin_entry();
        let entry = self.entry.text().to_owned();
        if LineKind::of(&entry) == LineKind::Other {
            *self.printer.record() = Record::default();
        }
        let result = match parser::entry(&entry) {
            Entry::Comment => Ok(()),
            Entry::Command { name, argument } => table::find(name, argument)
                .and_then(|(command, argument)| self.run_command(command, argument)),
            Entry::Text(text) if self.session.state() == SessionState::AwaitingInput => self
                .with_context("", |context| {
                    let outcome = context.session.type_line(text)?;
                    context.report(outcome)
                }),
            Entry::Text(text) if text.trim().is_empty() => self.repeat_last_move(),
            Entry::Text(text) => self.with_context("", |context| context.expand(text)),
        };
        self.printer.end_entry()?;
        result
    }

    fn run_command(&mut self, command: &'static Command, argument: &str) -> Result<(), ReplError> {
        let result = self.with_context(command.usage, |context| command.run(context, argument));
        if command.repeats {
            self.last_move = Some(LastMove {
                command,
                argument: argument.to_owned(),
                run: self.session.runs_started(),
            });
        }
        result
    }

    fn repeat_last_move(&mut self) -> Result<(), ReplError> {
        let applies = |last: &mut LastMove| {
            self.session.has_stopped_run() && last.run == self.session.runs_started()
        };
        match self.last_move.take_if(applies) {
            Some(last) => {
                *self.printer.record() = Record::default();
                self.run_command(last.command, &last.argument)
            }
            None => Ok(()),
        }
    }

    fn with_context(
        &mut self,
        form: &str,
        action: impl FnOnce(&mut Context) -> CommandResult,
    ) -> Result<(), ReplError> {
        let result = action(&mut Context {
            session: &mut self.session,
            printer: &self.printer,
            entry: &self.entry,
            mode: self.mode,
            has_quit: &mut self.has_quit,
        });
        if let Err(CommandError::Session(error)) = &result {
            (error.diagnostics().iter()).for_each(|it| self.printer.record().add_fault(it));
        }
        result.map_err(|error| error.explain(form, self.session.sources()))
    }
}
