//! What a command works with.

use super::entry_buffer::EntryBuffer;
use super::error::{CommandResult, ReplError};
use super::printer::Printer;
use super::{parser, view};
use crate::engine::Fault;
use crate::session::{Outcome, Session, SessionError};
use crate::source::SourceId;
use std::path::{Path, PathBuf};

/// Who gives the lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Terminal,
    Script,
    /// Another front end, which shows the stops in its own way.
    Console,
    /// `gpm903 test`, which may rewrite the files that expectations name.
    Test {
        updates: bool,
    },
}

pub struct Context<'a> {
    pub session: &'a mut Session,
    pub printer: &'a Printer,
    pub entry: &'a EntryBuffer,
    pub mode: Mode,
    pub has_quit: &'a mut bool,
}

impl Context<'_> {
    pub fn print(&self, text: impl AsRef<str>) -> CommandResult {
        Ok(self.printer.print(text.as_ref())?)
    }

    /// Makes a source of `text`, which is the end of the entry.
    pub fn source_of(&mut self, text: &str) -> SourceId {
        self.session.add_source(self.entry.start_of(text), text)
    }

    /// The file to read for an argument. One that is not here may be beside the script.
    pub fn input_path(&self, argument: &str) -> PathBuf {
        let (path, beside) = (path_of(argument), self.path_beside_script(argument));
        if !path.exists() && beside.exists() {
            beside
        } else {
            path
        }
    }

    pub fn path_beside_script(&self, argument: &str) -> PathBuf {
        let script = Path::new(self.entry.start().name);
        script.with_file_name("").join(path_of(argument))
    }

    /// Reads `FILE:LINE`. `None` if `text` has another form, or is better taken for a macro's name.
    pub fn file_line(&mut self, text: &str) -> CommandResult<Option<(SourceId, u64)>> {
        let Some((file, line)) = parser::file_line(text) else {
            return Ok(None);
        };
        match self.session.find_file(&self.input_path(file)) {
            Ok(source) => Ok(Some((source, line))),
            Err(SessionError::Read(_))
                if !parser::is_file_name(file) || self.session.definitions(text).is_ok() =>
            {
                Ok(None)
            }
            Err(error) => Err(error.into()),
        }
    }

    pub fn expand(&mut self, text: &str) -> CommandResult {
        let source = self.source_of(text);
        let outcome = self.session.expand(source)?;
        self.report(outcome)
    }

    /// Shows where a run has got to. A fault that is not a stop fails the entry.
    pub fn report(&mut self, outcome: Outcome) -> CommandResult {
        let render = |fault: &Fault| self.printer.render_fault(fault, self.session.sources());
        match outcome {
            _ if self.mode == Mode::Console && outcome.is_place_in_run() => {
                self.printer.keep_outcome(outcome);
                Ok(())
            }
            Outcome::Paused(reasons) => {
                self.print(view::stop(&reasons, self.session))?;
                self.print_displays()
            }
            Outcome::StoppedAtFault(fault) => {
                self.printer.eprint(&render(&fault))?;
                self.print_displays()
            }
            Outcome::AwaitingInput => Ok(()),
            Outcome::Finished(ending) => self.print(view::ending(&ending)),
            Outcome::Failed { fault, can_rewind } => {
                let mut message = fault.map_or(String::new(), |it| render(&it));
                if can_rewind && self.mode == Mode::Terminal {
                    message +=
                        "(:stack and :back look into it; any other line goes on without it)\n";
                }
                Err(ReplError::Fault(message).into())
            }
        }
    }

    pub fn print_displays(&mut self) -> CommandResult {
        let values = self.session.display_values();
        self.print(values.iter().map(view::display).collect::<String>())
    }
}

/// The path that an argument spells. People escape or quote its spaces, as they would at a shell.
pub fn path_of(argument: &str) -> PathBuf {
    let plain = argument.trim().trim_matches(['"', '\'']);
    let plain = plain.replace("\\ ", " ");
    match (plain.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ if plain == "-" => "./-".into(),
        _ => plain.into(),
    }
}
