//! The items of a call, where they lie on a stack.

use super::block::BLOCK;
use std::ops::Range;

/// Where an item starts, and whether a definition was made in it. Each item is followed by one mark.
#[derive(Clone, Copy, Default)]
pub struct ItemStart(u32);

impl ItemStart {
    const HOLDS_DEFINITION: u32 = 1 << 31;

    #[inline(always)]
    pub fn at(offset: usize) -> Self {
        Self(offset as u32)
    }

    #[inline(always)]
    pub fn offset(self) -> usize {
        (self.0 & !Self::HOLDS_DEFINITION) as usize
    }

    /// The same start, after the text has moved. The distance wraps.
    #[inline(always)]
    pub fn moved(self, distance: u32) -> Self {
        Self(self.0.wrapping_add(distance))
    }

    pub fn flag_definition(&mut self) {
        self.0 |= Self::HOLDS_DEFINITION;
    }

    /// Where the item before ends.
    #[inline(always)]
    fn offset_of_mark(self) -> usize {
        Self(self.0 - 1).offset()
    }
}

/// The items of one call. The name is item 0.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    text: &'a [u8],
    starts: &'a [ItemStart],
}

impl<'a> Items<'a> {
    #[inline(always)]
    pub fn of(text: &'a [u8], starts: &'a [ItemStart]) -> Self {
        Self { text, starts }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Where item `number`, which exists, lies in the stack's text.
    #[inline(always)]
    pub fn range(self, number: usize) -> Range<usize> {
        self.starts[number].offset()..self.starts[number + 1].offset_of_mark()
    }

    #[inline(always)]
    pub fn bytes(self, number: usize) -> &'a [u8] {
        &self.text[self.range(number)]
    }

    /// The stack's text.
    #[inline(always)]
    pub fn padded(self) -> &'a [u8] {
        self.text
    }

    #[inline(always)]
    pub fn get(self, number: usize) -> Option<&'a [u8]> {
        (number < self.len()).then(|| self.bytes(number))
    }

    #[inline(always)]
    pub fn holds_definition(self, number: usize) -> bool {
        self.starts[number].0 & ItemStart::HOLDS_DEFINITION != 0
    }

    /// Where an item lies, if it exists, fits one block, and had no definition made in it.
    #[inline(always)]
    pub fn short_item(self, number: usize) -> Option<Range<usize>> {
        let end = self.starts.get(number.checked_add(1)?)?.offset_of_mark();
        let start = self.starts[number].0 as usize;
        // `start` keeps its flag bit, so an item that holds a definition fails the length test.
        (end.wrapping_sub(start) <= BLOCK).then_some(start..end)
    }

    pub fn iter(self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map(move |number| self.bytes(number))
    }
}
