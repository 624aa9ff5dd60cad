//! A chain's links, as data for display.

use crate::engine::{Link, Scope};
use crate::languages::gpm::chain::{Chain, LinkId, LinkKind};
use crate::languages::gpm::stack::Stacks;
use crate::languages::gpm::syntax::Marks;
use crate::source::count;

/// The links of a chain, newest first. `stacks` holds the calls that own its local definitions.
pub fn describe_links(chain: &Chain, stacks: &Stacks, marks: &Marks) -> Vec<Link> {
    let levels = (0..stacks.depth())
        .rev()
        .take_while(|&level| !stacks.is_within_at(level));
    let owners: foldhash::HashMap<LinkId, usize> = levels
        .flat_map(|level| {
            chain
                .locals(stacks.locals_at(level))
                .map(move |id| (id, level))
        })
        .collect();
    let describe = |id: LinkId| {
        let link = &chain[id];
        let definition = &link.definition;
        let scope = match link.kind {
            LinkKind::Builtin(_) => Scope::BuiltIn,
            LinkKind::Library => Scope::Library,
            _ => owners
                .get(&id)
                .map_or(Scope::Global, |&level| Scope::Local(level)),
        };
        let room = (definition.spare_room() > 0)
            .then(|| format!("room for {}", count(definition.room(), "character")));
        Link {
            name: marks.external(definition.name()),
            text: marks.external(definition.value()),
            scope,
            defined_at: definition.defined_at,
            traced: link.traced,
            hidden: link.hidden_by.is_some(),
            details: room.into_iter().collect(),
        }
    };
    chain.links().into_iter().map(describe).collect()
}
