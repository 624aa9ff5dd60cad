//! Breakpoints, watches and traces.

use crate::repl::context::Context;
use crate::repl::error::{CommandError, CommandResult};
use crate::repl::parser::{self, ConditionSyntax, optional};
use crate::repl::view;
use crate::session::{BreakPlace, Condition, Point};
use crate::source::count;

pub fn set_break(context: &mut Context, argument: &str) -> CommandResult {
    match argument {
        "" => context.print(view::points(context.session)),
        _ => add_break(context, argument, false),
    }
}

pub fn set_temporary_break(context: &mut Context, argument: &str) -> CommandResult {
    add_break(context, argument, true)
}

pub fn watch(context: &mut Context, name: &str) -> CommandResult {
    let added = context.session.add_point(Point::Watch(name.into()))?;
    context.print(view::added_point(&added, None, false))
}

pub fn delete(context: &mut Context, which: &str) -> CommandResult {
    Ok(context.session.delete_points(optional(which))?)
}

pub fn disable(context: &mut Context, which: &str) -> CommandResult {
    Ok(context.session.set_enabled(optional(which), false)?)
}

pub fn enable(context: &mut Context, which: &str) -> CommandResult {
    Ok(context.session.set_enabled(optional(which), true)?)
}

pub fn ignore(context: &mut Context, argument: &str) -> CommandResult {
    let (which, hits) = parser::last_number(argument).ok_or(CommandError::WrongForm)?;
    context.session.ignore_hits(which, hits)?;
    context.print(format!("{which} ignores its next {}", count(hits, "hit")))
}

pub fn trace(context: &mut Context, name: &str) -> CommandResult {
    Ok(context.session.set_traced(name, true)?)
}

pub fn untrace(context: &mut Context, name: &str) -> CommandResult {
    Ok(context.session.set_traced(name, false)?)
}

/// A name or a line. For a line it also gives the number as it was typed.
pub fn place(context: &mut Context, text: &str) -> CommandResult<(BreakPlace, Option<u64>)> {
    // A number is otherwise an address, or a macro's name.
    let session = &context.session;
    let is_line = session.is_expansion_stopped() && !session.machine().has_program();
    let number = parser::positive(text).filter(|_| is_line && session.definitions(text).is_err());
    let in_current_file = session.current_file().zip(number);
    Ok(match in_current_file.or(context.file_line(text)?) {
        Some((source, number)) => {
            let line = context.session.line_with_call(source, number)?;
            (BreakPlace::Line(line), Some(number))
        }
        None => (BreakPlace::Name(text.into()), None),
    })
}

fn add_break(context: &mut Context, argument: &str, is_temporary: bool) -> CommandResult {
    let (text, condition) = parser::breakpoint(argument).ok_or(CommandError::WrongForm)?;
    let (place, asked) = place(context, text)?;
    let condition = condition.map(|condition| match condition {
        ConditionSyntax::Item(item, text) => Condition::Item(item, text.into()),
        ConditionSyntax::Text(text) => Condition::Text {
            text: text.into(),
            source: context.source_of(text),
        },
    });
    let point = Point::Break { place, condition };
    let added = match is_temporary {
        true => context.session.add_temporary_point(point)?,
        false => context.session.add_point(point)?,
    };
    context.print(view::added_point(&added, asked, is_temporary))
}
