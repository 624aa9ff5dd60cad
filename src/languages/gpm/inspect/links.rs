//! A chain's links, as data for display.

use crate::engine::{Link, Scope};
use crate::languages::gpm::chain::{Chain, Creator, LinkId, LinkKind};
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
        let definition = link.definition();
        let scope = match link.kind {
            LinkKind::Builtin(_) if definition.has_private_name() => Scope::Library,
            LinkKind::Builtin(_) => Scope::BuiltIn,
            LinkKind::Library => Scope::Library,
            _ => match owners.get(&id) {
                // Of what a library's macros define as they run, only a loop variable is the user's.
                owner
                    if definition.creator == Creator::LibraryCall
                        && (owner.is_none() || definition.has_private_name()) =>
                {
                    Scope::Library
                }
                Some(&level) => Scope::Local(level),
                None => Scope::Global,
            },
        };
        let room = (definition.spare_room() > 0)
            .then(|| format!("room for {}", count(definition.room(), "character")));
        Link {
            name: marks.external(definition.name()),
            text: marks.external(definition.value()),
            scope,
            defined_at: definition
                .defined_at
                .filter(|_| definition.creator != Creator::LibraryCall),
            traced: link.traced,
            hidden: link.hidden_by.is_some(),
            details: room.into_iter().collect(),
        }
    };
    // A library that changes its own state hides the first value under a copy. Only the copy is listed.
    let is_superseded = |id: LinkId| {
        let is_copy = |above: LinkId| chain[above].definition().creator == Creator::LibraryCall;
        chain[id].definition().creator == Creator::PrivateMacro
            && chain[id].hidden_by.is_some_and(is_copy)
    };
    chain
        .links()
        .into_iter()
        .filter(|&id| !is_superseded(id))
        .map(describe)
        .collect()
}
