//! The macros that the prompt can complete and hint at.

use crate::engine::{MacroEngine, Scope};
use crate::languages::Language;
use crate::languages::gpm::LIBRARIES;
use crate::session::Descriptions;
use crate::source::shorten;
use indexmap::IndexMap;

/// Each macro in force, with a line about it.
pub fn descriptions(language: &Language, users: &Descriptions) -> IndexMap<String, String> {
    let entries: Vec<_> = LIBRARIES
        .iter()
        .flat_map(|library| library.descriptions())
        .collect();
    let links = language.links(None).unwrap_or_default().into_iter();
    let typeable = links.filter(|link| !link.hidden && !link.name.contains(char::is_control));
    let described = typeable.filter_map(|link| {
        let about = match link.scope {
            Scope::Library => entries.iter().find(|it| it.name == link.name)?.hint(),
            Scope::BuiltIn => language
                .describe_builtin(&link.name)
                .map_or_else(|| link.text.clone(), |it| it.hint()),
            Scope::Global | Scope::Local(_) => users
                .of(&link)
                .map_or_else(|| shorten(&link.text, 60), |it| it.hint()),
        };
        Some((link.name, about))
    });
    described.collect()
}
