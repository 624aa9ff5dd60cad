//! DEF, UPDATE and SET.

use crate::engine::{Change, Observer};
use crate::languages::gpm::chain::{Chain, Creator, DefinitionSpec, LinkId, LinkKind};
use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::signature::Signature;
use crate::languages::gpm::stack::{Author, CopyReason, Entered, Stacks};
use crate::languages::gpm::syntax::Marks;
use crate::languages::gpm::text::{Items, mark};

#[inline(always)]
pub fn define<O: Observer>(
    takes_padding: bool,
    stacks: &mut Stacks,
    environment: &mut Environment,
    marks: &Marks,
    observer: &mut O,
) {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let author = top_level_author(entered);
    let spare_room = if takes_padding {
        padding(entered.top_items(), author)
    } else {
        0
    };
    let (kind, creator) = match author {
        Some(Author::Library(library)) => {
            let signature = library.items_of(entered.item(1)).map(Signature::parse);
            (
                LinkKind::Library,
                signature.map_or(Creator::PrivateMacro, Creator::PublicMacro),
            )
        }
        Some(Author::User | Author::SavedChain) => (LinkKind::User, Creator::User),
        None => (LinkKind::User, creator_of_call(entered)),
    };
    let spec = spec(entered, spare_room, creator);
    observer.on_change(spec.name, Change::Defined);

    // A library's macros are global, even when USE is called in an item.
    let calls_outside = (environment.calls_outside_within()).max(collecting.calls_outside_import());
    let is_local = kind == LinkKind::User && collecting.calls.len() > calls_outside;
    let owner = collecting.calls.last_mut().filter(|_| is_local);
    let next_local = owner.as_ref().and_then(|call| call.locals);
    let map_origin = entered.origin_mapper(CopyReason::Stored, marks, observer);
    let id = environment.define(spec, kind, next_local, map_origin);
    report_store(id, environment, observer);
    if let Some(call) = owner {
        call.locals = Some(id);
        collecting.flag_definition();
    } else {
        environment.note_global(id);
    }
}

pub fn update<O: Observer>(
    may_grow: bool,
    entered: &Entered,
    environment: &mut Environment,
    marks: &Marks,
    observer: &mut O,
) -> Result<(), FaultKind> {
    let id = named_macro(entered.top_items(), environment.chain())?;
    let old = environment.chain()[id].definition();
    if entered.is_running(old) {
        return Err(FaultKind::UpdatingEntered);
    }
    let (room, length) = (old.room(), mark::length(entered.item(2)));
    if length > room && !may_grow {
        return Err(FaultKind::UpdateTooLong { room });
    }
    let mut spec = spec(entered, room.saturating_sub(length), old.creator);
    if old.creator.is_library_source() {
        // The library's link stays, and this call defines the copy that hides it.
        spec.creator = creator_of_call(entered);
    } else {
        spec.defined_at = old.defined_at;
    }
    observer.on_change(spec.name, Change::Updated);
    let id = environment.update(
        id,
        spec,
        entered.origin_mapper(CopyReason::Stored, marks, observer),
    );
    report_store(id, environment, observer);
    Ok(())
}

#[inline(always)]
fn report_store<O: Observer>(id: LinkId, environment: &Environment, observer: &mut O) {
    if O::SEES_STEPS {
        let stored = environment.chain()[id].definition();
        observer.on_store(stored.number, stored.range().len(), stored.pieces());
    }
}

/// The newest definition of the name in item 1.
pub fn named(items: Items, chain: &Chain) -> Result<LinkId, FaultKind> {
    chain
        .find(items.bytes(1))
        .ok_or(FaultKind::Undefined { item: 1 })
}

/// The same, which must not be a built-in.
pub fn named_macro(items: Items, chain: &Chain) -> Result<LinkId, FaultKind> {
    let id = named(items, chain)?;
    match chain[id].kind {
        LinkKind::Builtin(_) => Err(FaultKind::BuiltinHasNoText),
        _ => Ok(id),
    }
}

/// The definition that the top frame's first two items describe.
#[inline(always)]
fn spec(entered: &Entered, spare_room: usize, creator: Creator) -> DefinitionSpec<'_> {
    let items = entered.top_items();
    DefinitionSpec {
        name: items.bytes(1),
        text: entered.top_view(),
        range: items.range(2),
        spare_room,
        defined_at: entered.top_call_origin(),
        creator,
        number: 0,
    }
}

fn creator_of_call(entered: &Entered) -> Creator {
    if entered.is_called_by_library(entered.depth()) {
        Creator::LibraryCall
    } else {
        Creator::User
    }
}

/// The room that the items after a DEF's text add: their lengths, and one for each separator.
fn padding(items: Items, author: Option<Author>) -> usize {
    // Version 0.1 wrote a saved chain's spare room as one item of exactly that length.
    let separator = usize::from(!matches!(author, Some(Author::SavedChain)));
    items
        .iter()
        .skip(3)
        .map(|item| mark::length(item) + separator)
        .sum()
}

/// Whose source the top frame's call is in, if it is there and not in the items of another call.
#[inline(always)]
fn top_level_author(entered: &Entered) -> Option<Author> {
    let caller = entered.caller()?;
    entered
        .author_of(caller)
        .filter(|_| caller.calls_outside == entered.top.calls_outside)
}
