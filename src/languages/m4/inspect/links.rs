//! The `pushdef` stacks as the debugger's chain.

use crate::engine::{Link, Scope};
use crate::languages::m4::state::{Body, Symbols};
use crate::languages::m4::text::lossy;
use std::cmp::Reverse;

/// Newest first.
pub fn build_links(symbols: &Symbols) -> Vec<Link> {
    let mut links = Vec::new();
    for symbol in symbols.sorted() {
        for (index, definition) in symbol.definitions().rev().enumerate() {
            let is_predefined = definition.serial == 0;
            let link = Link {
                name: lossy(&definition.name),
                text: match &definition.body {
                    Body::Builtin(_) if is_predefined => String::new(),
                    Body::Builtin(builtin) => builtin.token(),
                    Body::Text(template) => lossy(template.text.bytes()),
                },
                scope: if is_predefined {
                    Scope::BuiltIn
                } else {
                    Scope::Global
                },
                defined_at: definition.defined_at,
                traced: symbol.is_traced,
                hidden: index > 0,
                details: Vec::new(),
            };
            links.push((definition.serial, link));
        }
    }
    links.sort_by_key(|(serial, _)| Reverse(*serial));
    links.into_iter().map(|(_, link)| link).collect()
}
