//! The macros that the prompt can complete and hint at.

use crate::engine::{MacroEngine, Scope};
use crate::languages::Language;
use crate::languages::gpm::LIBRARIES;
use crate::repl::commands::Description;
use crate::source::shorten;
use indexmap::IndexMap;

/// Each macro in force, with a line about it.
pub fn descriptions(language: &Language) -> IndexMap<String, String> {
    let entries: Vec<_> = LIBRARIES
        .iter()
        .flat_map(|library| library.entries())
        .collect();
    let links = language.links(None).unwrap_or_default().into_iter();
    let typeable = links.filter(|link| !link.hidden && !link.name.contains(char::is_control));
    let described = typeable.filter_map(|link| {
        let about = match link.scope {
            Scope::Library => {
                Description::from(entries.iter().find(|entry| entry.name == link.name)?).hint()
            }
            Scope::BuiltIn => Description::of_builtin(language, &link.name)
                .map_or_else(|| link.text.clone(), |it| it.hint()),
            Scope::Global | Scope::Local(_) => shorten(&link.text, 60),
        };
        Some((link.name, about))
    });
    described.collect()
}
