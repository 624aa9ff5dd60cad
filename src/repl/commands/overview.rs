//! `:tree`, `:profile` and `:explore`.

use crate::explorer;
use crate::repl::context::{Context, path_of};
use crate::repl::error::{CommandError, CommandResult};
use crate::repl::{parser, view};
use crate::session::{Budget, Overview};

const DEFAULT_DEPTH: u64 = 4;

pub fn tree(context: &mut Context, depth: &str) -> CommandResult {
    let depth = parser::optional(depth).map_or(Some(DEFAULT_DEPTH), parser::positive);
    let depth = depth.ok_or(CommandError::WrongForm)?;
    let tree = context.session.tree(depth as usize)?;
    print_extent(context, &tree)?;
    context.print(view::tree(&tree.content, context.session.sources()))
}

pub fn profile(context: &mut Context, argument: &str) -> CommandResult {
    let folded = match parser::first_word(argument) {
        ("", _) => None,
        ("--folded", file) if !file.is_empty() => Some(path_of(file)),
        _ => return Err(CommandError::WrongForm),
    };
    let profile = context.session.profile()?;
    if let Some(path) = folded {
        let stacks = view::folded_stacks(&profile.content);
        context.session.write_file(&path, &stacks)?;
        let note = view::folding_note(&profile.content);
        context.printer.eprint(note.unwrap_or_default())?;
    }
    print_extent(context, &profile)?;
    context.print(view::profile(&profile.content, context.session.sources()))
}

pub fn explore(context: &mut Context, file: &str) -> CommandResult {
    let run = context.session.record(Budget::default())?;
    let page = explorer::page(&run, context.session.sources(), "")?;
    context.session.write_file(&path_of(file), &page.html)?;
    Ok(context.printer.eprint(&page.notes())?)
}

fn print_extent<T>(context: &Context, overview: &Overview<T>) -> CommandResult {
    match overview.last_step {
        Some(step) => context.print(format!("up to step {step}:")),
        None => Ok(()),
    }
}
