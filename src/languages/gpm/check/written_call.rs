//! What the caller's text says of the call that has just been entered, as against what its items came to.

use super::Check;
use crate::languages::gpm::text::{mark, skip_quoted};
use crate::source::{Position, Span};
use std::ops::Range;

/// A mark may be written with this many bytes.
const MAX_MARK_BYTES: usize = 4;

impl Check<'_> {
    pub(super) fn call_span(&self) -> Option<Span> {
        self.stacks.entered.called_at(self.stacks.entered.depth())
    }

    /// Where some of the top frame's items were written.
    pub(super) fn span_in_items(&self, range: Range<usize>) -> Option<Span> {
        let view = self.stacks.entered.top_view();
        let (first, last) = (view.origin(range.start)?, view.origin(range.end - 1)?);
        Some(Span::between(first, last))
    }

    /// Where the separator before an item was written.
    pub(super) fn separator_before(&self, item: usize) -> Option<Span> {
        let start = self.stacks.entered.top_items().range(item).start;
        self.span_in_items(start - 1..start)
    }

    /// The origins of the call's separators that stand in the caller's text.
    pub(super) fn own_separators(&self) -> Vec<Position> {
        let entered = &self.stacks.entered;
        let Some(caller) = entered.caller() else {
            return Vec::new();
        };
        let (text, end) = (entered.text_of(caller), caller.at as usize);
        let (mut at, mut open_calls, mut found) =
            (entered.top.call.mark_at as usize, 0, Vec::new());
        while at < end {
            match text.bytes[at] {
                mark::CALL | mark::LIBRARY_CALL => open_calls += 1,
                mark::END => open_calls -= 1,
                mark::OPEN_QUOTE => (at, _) = skip_quoted(text.bytes, at + 1..end, 1),
                mark::SEPARATOR if open_calls == 1 => found.extend(text.origin(at)),
                _ => {}
            }
            at += 1;
        }
        found
    }

    /// The place of an item that was written, in one piece, just after the mark before it.
    pub(super) fn literal_item(&self, number: usize) -> Option<Span> {
        let range =
            Some(self.stacks.entered.top_items().range(number)).filter(|it| !it.is_empty())?;
        let span = self.span_in_items(range.clone())?;
        let mark = match number {
            0 => self.call_span()?.start,
            _ => self.separator_before(number)?.start,
        };
        // There may be an open quote between the two.
        let is_adjacent = (mark..=mark.advance(2 * MAX_MARK_BYTES)).contains(&span.start);
        (is_adjacent && span.len as usize == range.len()).then_some(span)
    }
}
