//! `:env` and `:show`.

use crate::repl::context::{Context, path_of};
use crate::repl::error::CommandResult;
use crate::repl::style::columns;
use crate::repl::{parser, view};
use crate::source::{count, shorten};

pub fn env(context: &mut Context, _: &str) -> CommandResult {
    let session = &context.session;
    context.print(view::chain(&session.links(), session.sources()))
}

pub fn save(context: &mut Context, name: &str) -> CommandResult {
    Ok(context.session.save_chain(name)?)
}

pub fn use_saved(context: &mut Context, name: &str) -> CommandResult {
    Ok(context.session.use_chain(name)?)
}

pub fn list(context: &mut Context, _: &str) -> CommandResult {
    let mut rows = Vec::new();
    for name in context.session.saved_chains() {
        let links = context.session.saved_chain(&name)?;
        let size = links.iter().filter(|link| link.is_users()).count();
        rows.push([shorten(&name, 40), count(size, "definition")]);
    }
    if rows.is_empty() {
        return context.print("no chains are saved");
    }
    context.print(columns(&rows))
}

pub fn diff(context: &mut Context, names: &str) -> CommandResult {
    let (old, new) = parser::first_word(names);
    let differences = context.session.compare_chains(old, parser::optional(new))?;
    context.print(view::differences(&differences))
}

pub fn write(context: &mut Context, file: &str) -> CommandResult {
    Ok(context.session.write_chain(&path_of(file))?)
}

pub fn show(context: &mut Context, name: &str) -> CommandResult {
    let links = context.session.definitions(name)?;
    context.print(view::definitions(&links, context.session))
}
