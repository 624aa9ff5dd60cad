//! The stack of calls whose items are being collected.

use super::call::Call;
use crate::engine::{Address, FLUSH_BYTES, Labeller};
use crate::languages::gpm::text::{BLOCK, Block, ItemStart, Items, PaddedVec, Text, mark};
use std::ops::Range;

/// The calls that are still open, innermost last.
#[derive(Clone, Default)]
pub struct Collecting {
    pub text: Text,
    pub starts: PaddedVec<ItemStart>,
    pub calls: PaddedVec<Call>,
    /// That of the innermost IMPORT in progress.
    pub discard: Option<Discard>,
    /// Whether output needs its origins, for its marks to be spelled as they were written.
    pub keeps_origins: bool,
}

/// The heights of the stack when an IMPORT began. Whatever lies above them is dropped when it ends.
#[derive(Clone, Copy)]
pub struct Discard {
    calls: usize,
    text: usize,
    starts: usize,
    output: usize,
}

impl Collecting {
    #[inline(always)]
    pub fn open_call(&mut self, mark_at: usize, from_library: bool) {
        self.calls.push(Call::new(
            self.starts.len(),
            self.text.pieces.len(),
            mark_at,
            from_library,
        ));
        self.starts.push(ItemStart::at(self.text.len()));
    }

    /// Appends `range` of `from` as far as its first mark, and returns that mark's offset or else the end.
    /// Separators do not count: each ends an item on the way, if a call is open, and is plain text if not.
    #[inline(always)]
    pub fn extend_to_mark(&mut self, from: &[u8], range: Range<usize>) -> usize {
        let mut at = range.start;
        loop {
            let (block, start) = (Block::at(from, at), self.text.len());
            // With a step of fixed size, the next block need not wait for this one.
            if block.marks().is_empty() && range.end - at >= BLOCK {
                self.text.bytes.put(&block.0, BLOCK);
                at += BLOCK;
                continue;
            }
            let separators = block.find(mark::SEPARATOR);
            let run = block
                .marks()
                .without(separators)
                .first()
                .min(range.end - at);
            self.text.bytes.put(&block.0, run);
            let separators = separators.before(run);
            if !separators.is_empty() && !self.calls.is_empty() {
                let mut starts = self.starts.cursor(BLOCK);
                separators.for_each(|offset| starts.put(&[ItemStart::at(start + offset + 1)], 1));
            }
            at += run;
            if run < BLOCK {
                return at;
            }
        }
    }

    #[inline(always)]
    pub fn end_item(&mut self) {
        self.text.bytes.push(mark::SEPARATOR);
        self.starts.push(ItemStart::at(self.text.len()));
    }

    #[inline(always)]
    pub fn last_call(&self) -> &Call {
        &self.calls.padded()[self.calls.len().wrapping_sub(1)]
    }

    /// The items of the innermost call, once it is complete.
    #[inline(always)]
    pub fn last_items(&self) -> Items<'_> {
        Items::of(
            self.text.bytes.padded(),
            &self.starts.padded()[self.last_call().first_item as usize..self.starts.len()],
        )
    }

    pub fn flag_definition(&mut self) {
        if let Some(start) = self.starts.last_mut() {
            start.flag_definition();
        }
    }

    /// How much of the text is output rather than items.
    #[inline(always)]
    pub fn output_len(&self) -> usize {
        match self.discard {
            Some(discard) => discard.output,
            None if self.calls.is_empty() => self.text.len(),
            None => self.starts.padded()[0].offset(),
        }
    }

    /// Returns what [`end_discard`](Self::end_discard) must be given.
    pub fn begin_discard(&mut self) -> Option<Discard> {
        self.discard.replace(Discard {
            calls: self.calls.len(),
            text: self.text.len(),
            starts: self.starts.len(),
            output: self.output_len(),
        })
    }

    pub fn end_discard(&mut self, outer: Option<Discard>) {
        if let Some(discard) = std::mem::replace(&mut self.discard, outer) {
            self.text.cut(discard.text);
            self.starts.truncate(discard.starts);
        }
    }

    /// How many of the open calls are outside the innermost IMPORT. They get none of its text or definitions.
    #[inline(always)]
    pub fn calls_outside_import(&self) -> usize {
        self.discard.map_or(0, |discard| discard.calls)
    }

    /// Whether the text is all output, and there is enough of it to send.
    #[inline(always)]
    pub fn is_output_full(&self) -> bool {
        self.text.len() > FLUSH_BYTES && self.calls.is_empty()
    }

    #[inline(always)]
    pub fn items_exceed(&self, bytes: usize) -> bool {
        self.text.len() > bytes && self.text.len() - self.output_len() > bytes
    }

    #[inline(always)]
    pub fn size(&self) -> usize {
        self.text.len()
            + self.starts.len() * size_of::<ItemStart>()
            + self.calls.len() * size_of::<Call>()
    }

    /// Gives all its text new origins. `start` is the address of the first byte.
    pub fn label(&mut self, start: Address, label: &mut Labeller) {
        let breaks = self.calls.iter_mut().map(|call| call.bounds(&self.starts));
        self.text.label(start, breaks, label);
    }

    /// The items so far of `calls[index]`.
    pub fn items(&self, index: usize) -> impl Iterator<Item = &[u8]> {
        let (first, inner) = (
            self.calls[index].first_item as usize,
            self.calls.get(index + 1),
        );
        let last = inner.map_or(self.starts.len(), |call| call.first_item as usize) - 1;
        (first..=last).map(move |item| {
            let end = self.starts.get(item + 1).map_or(self.text.len(), |next| {
                next.offset() - usize::from(item < last)
            });
            &self.text.bytes[self.starts[item].offset()..end]
        })
    }
}
