//! DEF, UPDATE, SET and VAL.

use crate::engine::{Change, Observer};
use crate::languages::gpm::Gpm;
use crate::languages::gpm::chain::{Kind, LinkId};
use crate::languages::gpm::definition::{Definition, Draft};
use crate::languages::gpm::input::Author;
use crate::languages::gpm::inspect::Deed;
use crate::languages::gpm::mistake::Mistake;
use crate::languages::gpm::role;
use crate::languages::gpm::stack::{Body, Entered};
use std::rc::Rc;

impl Gpm {
    pub(super) fn def(&mut self, takes_padding: bool, observer: &mut impl Observer) {
        self.texts_defined += 1;
        let Self {
            entered,
            collecting,
            chain,
            marks,
            ..
        } = self;
        let draft = entered.draft(if takes_padding { entered.padding() } else { 0 });
        let name = draft.name;
        observer.on_change(name, Change::Defined);

        let has_owner =
            collecting.calls.len() > self.set_aside.last().map_or(0, |(_, calls)| *calls);
        let is_library_own = entered.is_library_own();
        // A call outside WITHIN cannot own a link of the chain inside it, and a library is global wherever it is used.
        let owner = collecting
            .calls
            .last_mut()
            .filter(|_| has_owner && !is_library_own);
        let kind = if is_library_own {
            Kind::Library
        } else {
            Kind::User
        };
        let older = owner.as_ref().and_then(|call| call.locals);
        let id = chain.define(
            draft,
            kind,
            older,
            entered.carrying(Deed::Kept, marks, observer),
        );
        if let Some(call) = owner {
            call.locals = Some(id);
            collecting.note_definition();
        }
        if self.traced_names.iter().any(|traced| traced == name) {
            chain.set_traced(id, true);
        }
    }

    pub(super) fn update(
        &mut self,
        may_grow: bool,
        observer: &mut impl Observer,
    ) -> Result<(), Mistake> {
        let id = self.named_macro()?;
        self.texts_defined += 1;
        let Self {
            entered,
            chain,
            marks,
            ..
        } = self;
        let link = &chain[id];
        let is_it = |running: &Rc<Definition>| Rc::ptr_eq(running, &link.definition);
        if Rc::strong_count(&link.definition) > 1 && entered.definitions.iter().any(is_it) {
            return Err(Mistake::UpdatingEntered);
        }
        let (room, length) = (
            link.definition.room(),
            role::length(entered.top_items().bytes(2)),
        );
        if length > room && !may_grow {
            return Err(Mistake::UpdateTooLong { room });
        }
        let draft = Draft {
            defined_at: link.definition.defined_at,
            ..entered.draft(room.saturating_sub(length))
        };
        observer.on_change(draft.name, Change::Updated);
        let carry = entered.carrying(Deed::Kept, marks, observer);
        // A library never changes, so that its other macros keep working: the user gets a copy.
        if link.kind == Kind::Library {
            let traced = link.traced;
            let copy = chain.define(draft, Kind::User, None, carry);
            chain.set_traced(copy, traced);
        } else {
            chain.update(id, draft, carry);
        }
        Ok(())
    }

    pub(super) fn val(&mut self, observer: &mut impl Observer) -> Result<(), Mistake> {
        let link = &self.chain[self.named_macro()?];
        let (definition, result) = (&link.definition, &mut self.collecting.text);
        let start = result.len();
        result.append(
            definition.view(),
            definition.range(),
            self.entered.carrying(Deed::Fetched, &self.marks, observer),
        );
        if link.kind == Kind::Library {
            // In the user's hands it is ordinary text.
            let calls = result.bytes[start..]
                .iter_mut()
                .filter(|byte| **byte == role::LIBRARY_CALL);
            calls.for_each(|byte| *byte = role::CALL);
        }
        Ok(())
    }

    /// The newest definition of the name in item 1.
    pub(super) fn named(&self) -> Result<LinkId, Mistake> {
        self.chain
            .find(self.item(1))
            .ok_or(Mistake::Undefined { item: 1 })
    }

    fn named_macro(&self) -> Result<LinkId, Mistake> {
        let id = self.named()?;
        if matches!(self.chain[id].kind, Kind::Builtin(_)) {
            Err(Mistake::BuiltinHasNoText)
        } else {
            Ok(id)
        }
    }
}

impl Entered {
    /// The definition that the top frame's first two items describe.
    #[inline(always)]
    fn draft(&self, spare_room: usize) -> Draft<'_> {
        let items = self.top_items();
        Draft {
            name: items.bytes(1),
            text: self.top_view(),
            range: items.range(2),
            spare_room,
            defined_at: self.top_call_origin(),
        }
    }

    /// The room that the items after a DEF's text add: their lengths, and one for each separator.
    fn padding(&self) -> usize {
        // Version 0.1 wrote a saved chain's spare room as one item of exactly that length.
        let is_saved = self.inputs.last().map(|input| input.author) == Some(Author::SavedChain);
        let items = self.top_items().iter().skip(3);
        items
            .map(|item| role::length(item) + usize::from(!is_saved))
            .sum()
    }

    /// Whether the top frame's call stands at the outermost level of a library that is being loaded.
    #[inline(always)]
    fn is_library_own(&self) -> bool {
        self.outer.last().is_some_and(|caller| match caller.body {
            Body::Input(index) => {
                self.inputs[index as usize].author == Author::Library
                    && caller.calls_outside == self.top.calls_outside
            }
            _ => false,
        })
    }
}
