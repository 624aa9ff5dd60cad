//! Reading the output, and following it back.

use crate::repl::context::{Context, Mode};
use crate::repl::error::{CommandError, CommandResult, usage};
use crate::repl::{parser, view};
use crate::session::{Outcome, SessionError};
use crate::source::count;

/// How many lines `:output FROM` shows.
const LINES_LISTED: usize = 20;

/// At a terminal, `:output` alone gives the end of anything longer.
const MAX_LINES_AT_TERMINAL: usize = 200;

pub fn output(context: &mut Context, range: &str) -> CommandResult {
    let range = parser::optional(range).map(|it| parser::range(it).ok_or(CommandError::WrongForm));
    let lines = context.session.output().split_terminator('\n').count();
    let numbers = match range.transpose()? {
        Some((from, _)) if from > lines => return Err(SessionError::NoSuchLine { lines }.into()),
        Some((from, Some(to))) if to < from => return usage(format!("{to} comes before {from}")),
        Some((from, to)) => from..=to.unwrap_or(from + LINES_LISTED - 1),
        None if lines == 0 => return context.print(SessionError::NoOutput.to_string()),
        None if context.mode == Mode::Terminal && lines > MAX_LINES_AT_TERMINAL => {
            let earlier = count(lines - MAX_LINES_AT_TERMINAL, "earlier line");
            context.print(format!("… {earlier}, which :output FROM TO shows"))?;
            lines - MAX_LINES_AT_TERMINAL + 1..=lines
        }
        None => 1..=lines,
    };
    context.print(view::output_lines(context.session.last_output(), numbers))
}

/// As in `:expect`, `\n` may stand for a newline.
pub fn find(context: &mut Context, text: &str) -> CommandResult {
    let with_newlines = text.replace("\\n", "\n");
    let is_literal = context.session.find(text)?.next().is_some();
    let found = context
        .session
        .find(if is_literal { text } else { &with_newlines })?;
    let listing = view::matches(found);
    context.print(listing)
}

pub fn why(context: &mut Context, place: &str) -> CommandResult {
    let (line, column) = parser::place(place).ok_or(CommandError::WrongForm)?;
    let origin = context.session.why(line, column)?;
    context.print(view::origin(&origin, context.session.sources()))
}

pub fn go_to(context: &mut Context, place: &str) -> CommandResult {
    let (line, column) = parser::place(place).ok_or(CommandError::WrongForm)?;
    let (place, outcome) = context.session.go_to(line, column)?;
    let when = match outcome {
        Outcome::Paused(_) => "has just come out",
        _ => "comes out after the last step",
    };
    context.print(format!("{} {when}", view::character(place)))?;
    context.report(outcome)
}
