//! The help lines of faults.

use crate::languages::gpm::chain::Chain;
use crate::languages::gpm::library::{LIBRARIES, Library};
use crate::languages::gpm::syntax::{Dialect, Marks};
use crate::source::{nearest, shorten};

/// What might have been meant by a name that `chain` lacks.
pub fn undefined(name: &[u8], chain: &Chain, dialect: &Dialect, marks: &Marks) -> Option<String> {
    let wanted = marks.excerpt(name);
    let has_it = |library: &&Library| {
        !chain.libraries().contains(&library.name) && library.items_of(name).is_some()
    };
    if let Some(library) = LIBRARIES
        .iter()
        .find(has_it)
        .filter(|_| dialect.has_extensions())
    {
        let call = marks.respell(&format!("$USE,{};", library.name));
        return Some(format!("the library {} has it: {call}", library.name));
    }
    let definitions = chain.links().into_iter().map(|id| chain[id].definition());
    let public = definitions.filter(|definition| !definition.has_private_name());
    let name = nearest(
        &wanted,
        public.map(|definition| marks.excerpt(definition.name())),
    )?;
    let spaces = if name.trim() == wanted.trim() {
        " Spaces and newlines are part of a name."
    } else {
        ""
    };
    Some(format!("did you mean `{}`?{spaces}", shorten(&name, 40)))
}

/// The form of a call of `name`, whose items are listed in `items`.
pub fn usage(name: &str, items: &str, marks: &Marks) -> String {
    let separator = if items.is_empty() { "" } else { "," };
    format!(
        "it is called as {}",
        marks.respell(&format!("${name}{separator}{items};"))
    )
}

/// For a parameter in quoted text. `owner` is the built-in whose own items it means, if it means any.
pub fn step_out_of_quotes(owner: Option<&str>, marks: &Marks) -> String {
    let unquoted = marks.respell("<…>?1<…>");
    match owner {
        Some(name) => format!(
            "here a parameter is one of {name}'s own; for the caller's, step out of the quotes: {unquoted}"
        ),
        None => format!("for an item of the macro around it, step out of the quotes: {unquoted}"),
    }
}
