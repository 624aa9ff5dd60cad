//! The REPL as part of another front end, which shares its session and its wording.

use super::commands::table::{self, Area};
use super::context::Mode;
use super::interpreter::Interpreter;
use super::parser::{self, ConditionSyntax, Entry};
use super::printer::Printer;
use super::{ReplError, Screen, view};
use crate::engine::Link;
use crate::session::{
    Condition, Ending, Options, Outcome, Point, PointStatus, Session, SessionError, StopReason,
};

const INPUT_NAME: &str = "<console>";

pub struct Console(Interpreter);

impl Console {
    pub fn new(options: Options, screen: impl Screen + 'static) -> Result<Self, ReplError> {
        Interpreter::with_printer(options, INPUT_NAME, Mode::Console, Printer::to(screen)).map(Self)
    }

    pub fn session(&self) -> &Session {
        self.0.session()
    }

    pub fn session_mut(&mut self) -> &mut Session {
        self.0.session_mut()
    }

    pub fn has_quit(&self) -> bool {
        self.0.has_quit()
    }

    /// Whether a line is a command or a comment, and not text.
    pub fn is_command(line: &str) -> bool {
        !matches!(parser::entry(line), Entry::Text(_))
    }

    /// Whether a line is one of the commands for stepping.
    pub fn is_stepping(line: &str) -> bool {
        let Entry::Command { name, .. } = parser::entry(line) else {
            return false;
        };
        table::named(name).is_some_and(|command| command.area == Area::Stepping)
    }

    /// Obeys some lines, as far as the first that fails. Nothing is left open for later ones.
    pub fn obey(&mut self, lines: &str) -> Result<(), ReplError> {
        let lines = lines.strip_suffix('\n').unwrap_or(lines).split('\n');
        for line in lines {
            self.0.take_line(line.strip_suffix('\r').unwrap_or(line))?;
        }
        self.0.end_input()
    }

    /// Where the lines last left the run, if they moved it. The screen has not been shown that.
    pub fn take_outcome(&mut self) -> Option<Outcome> {
        self.0.printer().take_outcome()
    }

    /// Reads what follows the `if` of `:break`.
    pub fn condition(&mut self, text: &str) -> Condition {
        match parser::condition(text) {
            ConditionSyntax::Item(item, text) => Condition::Item(item, text.into()),
            ConditionSyntax::Text(text) => Condition::Text {
                text: text.into(),
                source: self.session_mut().add_expression(text),
            },
        }
    }

    /// With the command that cures it, if there is one.
    pub fn explain(&self, error: SessionError) -> ReplError {
        ReplError::from_session(error, self.session().sources())
    }

    pub fn describe_reason(&self, reason: &StopReason) -> Option<String> {
        view::reason(reason, self.session())
    }

    /// The value of each `:display`, a line each.
    pub fn describe_displays(&mut self) -> String {
        let values = self.session_mut().display_values();
        values.iter().map(view::display).collect()
    }

    pub fn describe_link(link: &Link, session: &Session) -> String {
        view::link_facts(link, session.sources())
    }

    pub fn describe_ending(ending: &Ending) -> String {
        view::ending(ending)
    }

    /// What the user should know of a new point. `asked` is the line that they gave.
    pub fn describe_point(point: &Point, status: &PointStatus, asked: Option<u64>) -> String {
        view::point_facts(point, status, asked, false).join(", ")
    }
}
