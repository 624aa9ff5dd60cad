//! A text of plain characters and parameters, short enough to be kept in its link.

use super::block::{BLOCK, Block};
use super::pile::{Pile, block_at};
use super::role;
use std::ops::Range;

/// The longest call, name included, whose items a stencil takes.
pub const LONGEST_CALL: usize = 2 * BLOCK;

/// The longest result: nothing but parameters, each as long as can be.
pub const LONGEST_RESULT: usize = BLOCK / 2 * LONGEST_CALL;

#[derive(Clone, Copy)]
pub struct Stencil {
    text: [u8; BLOCK],
    len: u8,
    /// How many items a call must have, name included.
    items: u8,
}

impl Stencil {
    /// The stencil of a padded text that is `len` long, if it is of that kind.
    #[inline(always)]
    pub fn of(text: &[u8], len: usize) -> Option<Self> {
        let (block, mut items) = (Block::at(text, 0), 0);
        if len > BLOCK {
            return None;
        }
        for at in block.marks().before(len) {
            match text[at..len] {
                // A second digit is part of the number in one dialect.
                [_, _, b'0'..=b'9', ..] => return None,
                [role::PARAMETER, digit @ b'0'..=b'9', ..] => items = items.max(digit - b'0' + 1),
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
    pub fn takes(&self, items: usize) -> bool {
        items >= self.items.into()
    }

    /// Appends the result of a call whose items lie in a padded text, where `item` says.
    #[inline(always)]
    pub fn fill_in(&self, call: &[u8], item: impl Fn(usize) -> Range<usize>, to: &mut Pile<u8>) {
        let mut pattern = [0; 2 * BLOCK];
        pattern[..BLOCK].copy_from_slice(&self.text);
        let (mut result, mut at) = (to.cursor(LONGEST_RESULT), 0);
        for mark_at in Block(self.text).marks().before(self.len.into()) {
            let item = item((pattern[mark_at + 1] - b'0').into());
            result.put::<BLOCK>(block_at(&pattern, at), mark_at - at);
            result.put::<LONGEST_CALL>(block_at(call, item.start), item.end - item.start);
            at = mark_at + 2;
        }
        result.put::<BLOCK>(block_at(&pattern, at), usize::from(self.len) - at);
    }
}
