//! Listing source, and reading it again.

use super::machine;
use crate::repl::context::Context;
use crate::repl::error::CommandResult;
use crate::repl::{parser, view};
use crate::session::{SessionError, SourceListing};

pub fn list(context: &mut Context, argument: &str) -> CommandResult {
    let session = &context.session;
    let is_program = session.is_machine_stopped()
        || session.machine().has_program() && !session.has_stopped_run();
    let is_address = session
        .machine()
        .address(parser::first_word(argument).0)
        .is_ok();
    if is_program && (argument.is_empty() || is_address) {
        return machine::list(context, argument);
    }
    match listing(context, argument) {
        Ok(Some(listing)) => context.print(view::source_listing(&listing, context.session)),
        Err(error) if !is_address || parser::positive(argument).is_some() => Err(error),
        _ => machine::list(context, argument),
    }
}

pub fn restart(context: &mut Context, _: &str) -> CommandResult {
    let outcome = context.session.restart()?;
    context.report(outcome)
}

/// `None` if the argument needs a current file, and there is none.
fn listing(context: &mut Context, argument: &str) -> CommandResult<Option<SourceListing>> {
    let number = parser::positive(argument);
    if let Some(at_stop) = context.session.list_stop().filter(|_| argument.is_empty()) {
        return Ok(Some(at_stop));
    }
    let line = match argument.is_empty() || number.is_some() {
        true => context.session.current_file().zip(number.or(Some(1))),
        false => match context.file_line(argument)? {
            None => return of_name(context, argument).map(Some),
            line => line,
        },
    };
    let listing = line.map(|(source, number)| context.session.list_line(source, number));
    Ok(listing.transpose()?)
}

/// A macro, or else a file.
fn of_name(context: &mut Context, name: &str) -> CommandResult<SourceListing> {
    match context.session.list_macro(name) {
        Err(error @ SessionError::NoSuchMacro { .. }) => {
            match context.session.find_file(&context.input_path(name)) {
                Ok(source) => Ok(context.session.list_line(source, 1)?),
                Err(_) if !parser::is_file_name(name) => Err(error.into()),
                Err(not_found) => Err(not_found.into()),
            }
        }
        listing => Ok(listing?),
    }
}
