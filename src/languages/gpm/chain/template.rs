//! A macro text of plain characters and parameters, short enough to be stored in its link and expanded with no frame.

use crate::languages::gpm::text::{BLOCK, Block, Offsets, PaddedVec, mark};
use std::borrow::Borrow;
use std::num::NonZeroU8;

#[derive(Clone, Copy)]
pub struct Template {
    text: [u8; BLOCK],
    len: u8,
    /// How many items a call must have, name included.
    items: NonZeroU8,
}

impl Template {
    /// The longest call, name included, that a template can expand.
    pub const MAX_CALL_LEN: usize = 2 * BLOCK;

    /// The longest result: a text of nothing but parameters, each of the greatest length.
    pub const MAX_RESULT_LEN: usize = BLOCK / 2 * Self::MAX_CALL_LEN;

    /// The template of a padded text that is `len` long, if it is of that kind.
    #[inline(always)]
    pub fn of(text: &[u8], len: usize) -> Option<Self> {
        let (block, mut items) = (Block::at(text, 0), 1);
        if len > BLOCK {
            return None;
        }
        for at in block.marks().before(len) {
            match text[at..len] {
                // A second digit is part of the number in `bgpm`.
                [_, _, b'0'..=b'9', ..] => return None,
                [mark::PARAMETER, digit @ b'0'..=b'9', ..] => items = items.max(digit - b'0' + 1),
                _ => return None,
            }
        }
        Some(Self {
            text: block.0,
            len: len as u8,
            items: NonZeroU8::new(items)?,
        })
    }

    pub fn text(&self) -> &[u8] {
        &self.text[..self.len.into()]
    }

    /// Whether it can take a call with this many items, name included.
    #[inline(always)]
    pub fn accepts(&self, items: usize) -> bool {
        items >= self.items.get().into()
    }

    /// Appends the result of a call. `item` gives a block that starts with an item, and its length.
    #[inline(always)]
    pub fn expand<B: Borrow<[u8; Self::MAX_CALL_LEN]>>(
        &self,
        item: impl Fn(usize) -> (B, usize),
        to: &mut PaddedVec<u8>,
    ) {
        // Shifting is quicker than reading from a padded copy, which must wait for that to be written.
        let text_from = |at: usize| {
            u128::from_le_bytes(self.text)
                .wrapping_shr(8 * at as u32)
                .to_le_bytes()
        };
        let mut result = to.cursor(Self::MAX_RESULT_LEN);
        let mut marks = Block(self.text).marks().before(self.len.into());
        let text_end = |marks: Offsets| marks.first().min(self.len.into());
        result.put(&self.text, text_end(marks));
        while let Some(mark_at) = marks.next() {
            let (item, len) = item((self.text[(mark_at + 1) % BLOCK] - b'0').into());
            result.put(item.borrow(), len);
            let (start, end) = (mark_at + 2, text_end(marks));
            if start < end {
                result.put::<BLOCK>(&text_from(start), end - start);
            }
        }
    }
}
