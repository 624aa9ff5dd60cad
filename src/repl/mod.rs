//! The REPL. A terminal and a script both hand it lines, so they cannot behave differently.

mod commands;
mod delegation;
mod editor;
mod elliott;
mod language;
mod parser;
mod refusal;
mod run;
mod script;
mod style;
mod table;
mod target;
mod view;
mod world;

pub use editor::converse;
pub use refusal::Refusal;
pub use script::perform;

use crate::debug::Points;
use crate::engine::{Limits, MacroEngine};
use crate::source::{Location, SourceId};
use elliott::Elliott;
use language::Language;
use parser::Entry;
use run::Run;
use std::collections::VecDeque;
use std::path::PathBuf;
use table::Command;
use world::World;

/// How many lines `:undo` can take back.
const UNDO_DEPTH: usize = 100;

/// An entry is parsed afresh as each line is added to it, so it must have a bound.
const LONGEST_CONTINUED: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct Options {
    pub prelude: bool,
    pub limits: Limits,
}

/// Everything that a line can change and `:undo` can restore. A copy is cheap.
#[derive(Clone)]
struct Workspace {
    language: Language,
    /// The languages that `:dialect` has left, as they were left.
    parked: Vec<Language>,
    elliott: Elliott,
}

pub struct Repl {
    options: Options,
    world: World,
    workspace: Workspace,
    undo: VecDeque<Workspace>,
    points: Points,
    shows_hidden: bool,
    /// The latest run, which may be stopped or over.
    run: Option<Run>,
    /// Text expanded at a stop since that run last moved.
    aside: Option<Run>,
    /// The command that an empty line repeats.
    repeatable: Option<(&'static Command, String)>,
    /// Where the tape that the 903 punches is kept.
    punch_file: Option<PathBuf>,
    /// The script's name, or a name for the prompt.
    input_name: String,
    lines_read: u64,
    /// The entry being read or obeyed, and the line on which it began.
    entry: String,
    entry_line: u64,
    is_continuing: bool,
    has_quit: bool,
}

impl Repl {
    fn new(options: Options, input_name: &str, is_interactive: bool) -> Result<Self, Refusal> {
        let mut world = World::new(is_interactive)?;
        let language = Language::first(options, &mut world)?;
        Ok(Self {
            options,
            world,
            workspace: Workspace {
                language,
                parked: Vec::new(),
                elliott: Elliott::new(options.limits.steps),
            },
            undo: VecDeque::new(),
            points: Points::default(),
            shows_hidden: false,
            run: None,
            aside: None,
            repeatable: None,
            punch_file: None,
            input_name: input_name.to_owned(),
            lines_read: 0,
            entry: String::new(),
            entry_line: 0,
            is_continuing: false,
            has_quit: false,
        })
    }

    fn prompt(&self) -> String {
        let language = self.workspace.language.prompt();
        match self.stopped() {
            _ if self.is_continuing => "...> ".into(),
            Some(run) if run.awaits_typing() => "903? ".into(),
            Some(run) if run.is_engaged => {
                format!(
                    "{}:{}> ",
                    if run.machine().is_some() {
                        "903"
                    } else {
                        language
                    },
                    run.debugger.step()
                )
            }
            _ => format!("{language}> "),
        }
    }

    /// Takes one line, and obeys the entry that it completes.
    fn take(&mut self, line: &str) -> Result<(), Refusal> {
        self.lines_read += 1;
        if std::mem::take(&mut self.is_continuing) {
            self.entry += &format!("\n{line}");
        } else {
            (self.entry, self.entry_line) = (line.to_owned(), self.lines_read);
        }
        if !self.is_unfinished() {
            return self.obey();
        }
        if self.entry.len() > LONGEST_CONTINUED {
            let size = LONGEST_CONTINUED >> 10;
            return Err(Refusal::Usage(format!(
                "a call or quote is still open after {size} KiB; text so long needs :load"
            )));
        }
        self.is_continuing = true;
        Ok(())
    }

    fn is_unfinished(&self) -> bool {
        let language = &self.workspace.language;
        match parser::entry(&self.entry) {
            Entry::Text(_) if self.stopped().is_some_and(Run::awaits_typing) => false,
            Entry::Text(text) => language.is_unfinished(text),
            Entry::Command {
                name: "debug",
                argument,
            } => language.is_unfinished(argument),
            Entry::Command {
                name: "asm",
                argument,
            } => language.starts_with_call(argument) && language.is_unfinished(argument),
            Entry::Command { .. } | Entry::Comment => false,
        }
    }

    fn obey(&mut self) -> Result<(), Refusal> {
        self.is_continuing = false;
        self.world.begin_entry();
        let entry = self.entry.clone();
        let result = match parser::entry(&entry) {
            Entry::Comment => Ok(()),
            Entry::Command { name, argument } => table::find(name, argument)
                .and_then(|(command, argument)| self.command(command, argument)),
            Entry::Text(text) if self.stopped().is_some_and(Run::awaits_typing) => {
                self.type_in(text)
            }
            Entry::Text(text) if !text.trim().is_empty() => self.expand(text),
            Entry::Text(_) => match self.repeatable.clone().filter(|_| self.stopped().is_some()) {
                Some((command, argument)) => self.command(command, &argument),
                None => Ok(()),
            },
        };
        self.world.end_entry()?;
        result
    }

    fn command(&mut self, command: &'static Command, argument: &str) -> Result<(), Refusal> {
        if command.repeats {
            self.repeatable = Some((command, argument.to_owned()));
        }
        command.obey(self, argument)
    }

    /// Makes a source of `text`, which is the end of the present entry.
    fn source_of(&mut self, text: &str) -> SourceId {
        let before = &self.entry[..self.entry.rfind(text).unwrap_or_default()];
        let start = Location {
            name: &self.input_name,
            line: self.entry_line,
            column: before.chars().count() as u64 + 1,
        };
        self.world.sources.add_at(start, text)
    }

    /// The workspace, to be changed in a way that `:undo` can take back.
    fn change(&mut self) -> &mut Workspace {
        if self.undo.len() == UNDO_DEPTH {
            self.undo.pop_front();
        }
        self.undo.push_back(self.workspace.clone());
        if let Some(run) = &mut self.run {
            run.is_current = false;
        }
        &mut self.workspace
    }

    fn say(&mut self, text: impl AsRef<str>) -> Result<(), Refusal> {
        Ok(self.world.say(text.as_ref())?)
    }
}
