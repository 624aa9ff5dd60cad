//! Loading, dialects, marks, warnings and `:undo`.

use crate::engine::Lint;
use crate::languages::gpm::MarkKind;
use crate::languages::{Language, LanguageError};
use crate::repl::context::Context;
use crate::repl::error::CommandResult;
use crate::repl::style::columns;
use crate::session::{SessionError, lints};
use crate::source::one_line;

pub fn load(context: &mut Context, file: &str) -> CommandResult {
    let outcome = context.session.load(&context.input_path(file))?;
    context.report(outcome)
}

pub fn use_library(context: &mut Context, name: &str) -> CommandResult {
    Ok(context.session.use_library(name)?)
}

pub fn dialect(context: &mut Context, name: &str) -> CommandResult {
    if !name.is_empty() {
        return Ok(context.session.set_dialect(name)?);
    }
    let present = context.session.language().dialect();
    let row = |(name, summary): (&str, &str)| {
        [if name == present { "*" } else { "" }, name, summary].map(String::from)
    };
    context.print(columns(&Language::dialects().map(row).collect::<Vec<_>>()))
}

pub fn marks(context: &mut Context, characters: &str) -> CommandResult {
    if !characters.is_empty() {
        return Ok(context.session.set_marks(characters)?);
    }
    let marks = context.session.language().marks();
    let marks = marks.ok_or(SessionError::Language(LanguageError::NoMarks))?;
    let row =
        |(mark, kind): (char, MarkKind)| [one_line(&mark.to_string()), kind.name().to_owned()];
    let rows: Vec<_> = marks
        .to_string()
        .chars()
        .zip(MarkKind::ALL)
        .map(row)
        .collect();
    context.print(columns(&rows))
}

pub fn allow(context: &mut Context, names: &str) -> CommandResult {
    if !names.is_empty() {
        let mut names = names.split([',', ' ']).filter(|name| !name.is_empty());
        return Ok(names.try_for_each(|name| context.session.allow(name))?);
    }
    let row = |lint: &Lint| {
        let mark = if context.session.is_allowed(lint) {
            "*"
        } else {
            ""
        };
        [mark, lint.name, lint.summary].map(String::from)
    };
    context.print(columns(&lints().map(row).collect::<Vec<_>>()))
}

pub fn undo(context: &mut Context, _: &str) -> CommandResult {
    Ok(context.session.undo()?)
}

pub fn quit(context: &mut Context, _: &str) -> CommandResult {
    *context.has_quit = true;
    Ok(())
}
