//! `:print` and `:display`.

use crate::repl::context::Context;
use crate::repl::error::{CommandError, CommandResult};
use crate::repl::{parser, view};
use crate::source::escape;

pub fn print(context: &mut Context, text: &str) -> CommandResult {
    let source = context.source_of(text);
    match context.session.print(source)? {
        value if value.is_empty() => context.print("(nothing)"),
        value => context.print(escape(&value)),
    }
}

pub fn display(context: &mut Context, text: &str) -> CommandResult {
    let values = match text.trim() {
        "" => context.session.display_values(),
        _ => {
            let source = context.source_of(text);
            vec![context.session.add_display(source)]
        }
    };
    match values.is_empty() {
        true => context.print("nothing is displayed"),
        false => context.print(values.iter().map(view::display).collect::<String>()),
    }
}

pub fn undisplay(context: &mut Context, number: &str) -> CommandResult {
    let number =
        parser::optional(number).map(|it| parser::level(it).ok_or(CommandError::WrongForm));
    Ok(context.session.delete_display(number.transpose()?)?)
}
