//! A macro text of plain characters and parameters, short enough to be stored in its link and expanded with no frame.

use crate::languages::gpm::text::{BLOCK, Block, PaddedVec, block_at, mark};
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Template {
    text: [u8; BLOCK],
    len: u8,
    /// How many items a call must have, name included.
    items: u8,
}

impl Template {
    /// The longest call, name included, that a template can expand.
    pub const MAX_CALL_LEN: usize = 2 * BLOCK;

    /// The longest result: a text of nothing but parameters, each of the greatest length.
    pub const MAX_RESULT_LEN: usize = BLOCK / 2 * Self::MAX_CALL_LEN;

    /// The template of a padded text that is `len` long, if it is of that kind.
    #[inline(always)]
    pub fn of(text: &[u8], len: usize) -> Option<Self> {
        let (block, mut items) = (Block::at(text, 0), 0);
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
            items,
        })
    }

    /// Whether it can take a call with this many items, name included.
    #[inline(always)]
    pub fn accepts(&self, items: usize) -> bool {
        items >= self.items.into()
    }

    /// Appends the result of a call whose items lie in a padded text, where `item` says.
    #[inline(always)]
    pub fn expand(
        &self,
        call: &[u8],
        item: impl Fn(usize) -> Range<usize>,
        to: &mut PaddedVec<u8>,
    ) {
        // Shifting is quicker than reading from a padded copy, which must wait for that to be written.
        let text_from = |at: usize| {
            u128::from_le_bytes(self.text)
                .wrapping_shr(8 * at as u32)
                .to_le_bytes()
        };
        let (mut result, mut at) = (to.cursor(Self::MAX_RESULT_LEN), 0);
        for mark_at in Block(self.text).marks().before(self.len.into()) {
            let item = item((self.text[(mark_at + 1) % BLOCK] - b'0').into());
            result.put::<BLOCK>(&text_from(at), mark_at - at);
            result.put::<{ Self::MAX_CALL_LEN }>(block_at(call, item.start), item.end - item.start);
            at = mark_at + 2;
        }
        result.put::<BLOCK>(&text_from(at), usize::from(self.len) - at);
    }
}
