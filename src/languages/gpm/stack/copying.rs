//! Copying text out of the top frame, and reporting each copy to the observer.

use super::collecting::Collecting;
use super::entered::Entered;
use super::frame::Body;
use crate::engine::{CopyKind, Observer, TextCopy};
use crate::languages::gpm::chain::Creator;
use crate::languages::gpm::syntax::Marks;
use crate::languages::gpm::text::{BLOCK, PaddedVec, block_at};
use crate::source::{Piece, Position};

/// Why the top frame is copying some text.
#[derive(Clone, Copy)]
pub enum CopyReason {
    /// It is in the text being evaluated.
    Evaluated,
    /// It is in the item with this number.
    Substituted(usize),
    /// It is in the item with this number, of the macro whose text holds the call.
    Passed(usize),
    /// It is becoming the text of the macro named by item 1.
    Stored,
    /// It is the text of the macro named by item 1.
    Fetched,
    /// A built-in has computed it.
    Computed,
}

impl Entered {
    /// A function that reports a copied piece to the observer, and returns the origin for the copy.
    /// Copies made by the source frame are not reported, since it is not a call.
    #[inline(always)]
    pub fn origin_mapper(
        &self,
        reason: CopyReason,
        marks: &Marks,
        observer: &mut impl Observer,
    ) -> impl FnMut(Piece) -> Position {
        move |piece| match self.depth() == 0 {
            true => piece.origin,
            false => observer.on_copy(
                piece.origin,
                piece.len as usize,
                self.copy_kind(reason),
                || self.describe_copy(reason, marks),
            ),
        }
    }

    /// Appends an item of the top frame to the collecting stack. `false` if it is not short, and needs the general path.
    #[inline(always)]
    pub fn substitute_short_item(
        &self,
        number: usize,
        to: &mut Collecting,
        marks: &Marks,
        observer: &mut impl Observer,
    ) -> bool {
        let Some(item) = self.top_items().short_item(number) else {
            return false;
        };
        if self.top_has_origins() {
            self.copy_item_origins(number, to.text.len(), &mut to.text.pieces, marks, observer);
        }
        to.text.bytes.put::<BLOCK>(
            block_at(self.top_items().padded(), item.start),
            item.end - item.start,
        );
        true
    }

    /// Adds the origins of an item of the top frame, for a copy of it at offset `at`.
    #[inline(never)]
    pub fn copy_item_origins(
        &self,
        number: usize,
        at: usize,
        to: &mut PaddedVec<Piece>,
        marks: &Marks,
        observer: &mut impl Observer,
    ) {
        let map_origin = self.origin_mapper(CopyReason::Substituted(number), marks, observer);
        to.add_copies(
            at,
            self.top_view().pieces,
            self.top_items().range(number),
            map_origin,
        );
    }

    /// A definition that a library makes as it runs only holds text from elsewhere.
    #[inline]
    fn copy_kind(&self, reason: CopyReason) -> CopyKind {
        let has_own_text = || {
            let definition = self.definition_of(&self.top);
            definition.is_some_and(|definition| definition.creator != Creator::LibraryCall)
        };
        match reason {
            CopyReason::Computed => CopyKind::Expansion,
            CopyReason::Evaluated if has_own_text() => CopyKind::Expansion,
            CopyReason::Stored => CopyKind::Storage,
            _ => CopyKind::Transfer,
        }
    }

    fn describe_copy(&self, reason: CopyReason, marks: &Marks) -> TextCopy {
        let item = |number| marks.excerpt(self.item(number));
        let how = match (reason, &self.top.body) {
            (CopyReason::Evaluated, Body::Macro(_) | Body::Planned(_)) => {
                "had it in its text".into()
            }
            (CopyReason::Evaluated, _) => "evaluated it".into(),
            (CopyReason::Substituted(number), _) => format!("was given it in item {number}"),
            (CopyReason::Passed(number), _) => format!("took it from item {number} of its macro"),
            (CopyReason::Stored, _) => format!("kept it as the text of {}", item(1)),
            (CopyReason::Fetched, _) => format!("took it from the text of {}", item(1)),
            (CopyReason::Computed, _) => "made it".into(),
        };
        TextCopy {
            name: marks.excerpt(self.shown_name(self.depth())),
            how,
            called_at: self.shown_call(self.depth()),
        }
    }
}
