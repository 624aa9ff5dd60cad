//! Writing a built-in's result.

use crate::engine::Observer;
use crate::languages::gpm::chain::{Link, LinkKind};
use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::number;
use crate::languages::gpm::stack::{CopyReason, Entered};
use crate::languages::gpm::syntax::Marks;
use crate::languages::gpm::text::{Cell, Items, Text, mark};
use crate::source::Piece;
use std::ops::Range;

/// Appends to the result of the top frame, and records where the text came from.
pub struct ResultWriter<'a, O> {
    entered: &'a Entered,
    result: &'a mut Text,
    marks: &'a Marks,
    observer: &'a mut O,
}

impl<'a, O: Observer> ResultWriter<'a, O> {
    #[inline(always)]
    pub fn new(
        entered: &'a Entered,
        result: &'a mut Text,
        marks: &'a Marks,
        observer: &'a mut O,
    ) -> Self {
        Self {
            entered,
            result,
            marks,
            observer,
        }
    }

    #[inline(always)]
    pub fn push_item(&mut self, number: usize) {
        self.push_part(number, self.entered.top_items().range(number));
    }

    /// Appends `range` of the entered stack's text, which lies in item `number`.
    #[inline(always)]
    pub fn push_part(&mut self, number: usize, range: Range<usize>) {
        let reason = CopyReason::Substituted(number);
        let map_origin = self
            .entered
            .origin_mapper(reason, self.marks, self.observer);
        self.result
            .append(self.entered.top_view(), range, map_origin);
    }

    /// Appends an item of an outer frame.
    pub fn push_outer_item(&mut self, items: Items, number: usize) {
        let reason = CopyReason::Passed(number);
        let map_origin = self
            .entered
            .origin_mapper(reason, self.marks, self.observer);
        self.result
            .append(self.entered.view(), items.range(number), map_origin);
    }

    /// The frame of the macro whose text holds the call.
    pub fn holder(&self) -> Option<usize> {
        self.entered
            .holder(|origin| self.observer.written_at(origin))
    }

    /// Appends a macro's text.
    #[inline(always)]
    pub fn push_definition(&mut self, link: &Link, environment: &Environment) {
        let labelled = environment.labelled(link.definition(), self.observer);
        let definition = labelled.as_ref().unwrap_or(link.definition());
        let start = self.result.len();
        let map_origin = self
            .entered
            .origin_mapper(CopyReason::Fetched, self.marks, self.observer);
        self.result
            .append(definition.view(), definition.range(), map_origin);
        if link.kind == LinkKind::Library {
            // The copy is ordinary text, so its calls must see the user's definitions.
            let calls = self.result.bytes[start..]
                .iter_mut()
                .filter(|byte| **byte == mark::LIBRARY_CALL);
            calls.for_each(|byte| *byte = mark::CALL);
        }
    }

    #[inline(always)]
    pub fn push_number(&mut self, number: i64) {
        let start = self.result.len();
        number::write(number, &mut self.result.bytes.cursor(number::MAX_LEN));
        if O::TRACKS_TEXT {
            self.record_computed(start);
        }
    }

    #[inline(always)]
    pub fn push_cell(&mut self, cell: Cell) {
        let start = self.result.len();
        self.result.bytes.extend(cell.encode(&mut [0; 12]));
        if O::TRACKS_TEXT || matches!(cell, Cell::Mark(_)) {
            self.record_computed(start);
        }
    }

    /// Appends text that has no marks.
    pub fn push_plain(&mut self, text: &str) {
        let start = self.result.len();
        self.result.bytes.extend(text.as_bytes());
        if O::TRACKS_TEXT {
            self.record_computed(start);
        }
    }

    /// The text from `start` on is in no source, so its origin is the call that computed it.
    #[inline(always)]
    fn record_computed(&mut self, start: usize) {
        if let Some(call) = self.entered.top_call_origin() {
            let piece = Piece::new(start, self.result.len() - start, call.pinned());
            let origin =
                self.entered
                    .origin_mapper(CopyReason::Computed, self.marks, self.observer)(
                    piece
                );
            self.result.pieces.add(Piece { origin, ..piece });
        }
    }
}
