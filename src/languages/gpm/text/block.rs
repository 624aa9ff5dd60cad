//! Searching sixteen bytes of text for marks at once.

use super::mark;
use super::padded_vec::block_at;
use std::ops::Range;
use wide::u8x16;

pub const BLOCK: usize = 16;

#[derive(Clone, Copy)]
pub struct Block(pub [u8; BLOCK]);

/// A set of offsets in a block, as a bit mask. It iterates in ascending order.
#[derive(Clone, Copy, Default)]
pub struct Offsets(u32);

impl Block {
    /// The text must be padded.
    #[inline(always)]
    pub fn at(text: &[u8], at: usize) -> Self {
        Self(*block_at(text, at))
    }

    #[inline(always)]
    pub fn marks(self) -> Offsets {
        self.matching(mark::LIBRARY_CALL, 0b111)
    }

    #[inline(always)]
    pub fn find(self, mark: u8) -> Offsets {
        self.matching(mark, 0)
    }

    #[inline(always)]
    fn quotes(self) -> Offsets {
        const { assert!(mark::OPEN_QUOTE | 1 == mark::CLOSE_QUOTE) };
        self.matching(mark::OPEN_QUOTE, 1)
    }

    #[inline(always)]
    fn matching(self, byte: u8, ignored_bits: u8) -> Offsets {
        let significant = u8x16::from_array(self.0) | u8x16::splat(ignored_bits);
        Offsets(
            significant
                .simd_eq(u8x16::splat(byte | ignored_bits))
                .to_bitmask(),
        )
    }
}

impl Offsets {
    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The first, or else the length of a block.
    #[inline(always)]
    pub fn first(self) -> usize {
        (self.0 | 1 << BLOCK).trailing_zeros() as usize
    }

    #[inline(always)]
    pub fn before(self, offset: usize) -> Self {
        Self(self.0 & !(u32::MAX << offset))
    }
}

impl Iterator for Offsets {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let first = std::num::NonZeroU32::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(first as usize)
    }
}

/// Finds the quote that closes `depth` open ones. Returns its offset and 0, or else the end and the depth there.
#[inline(always)]
pub fn skip_quoted(text: &[u8], range: Range<usize>, mut depth: u32) -> (usize, u32) {
    let mut start = range.start;
    while start < range.end {
        for at in Block::at(text, start)
            .quotes()
            .map(|offset| start + offset)
            .take_while(|&at| at < range.end)
        {
            depth = if text[at] == mark::OPEN_QUOTE {
                depth + 1
            } else {
                depth - 1
            };
            if depth == 0 {
                return (at, 0);
            }
        }
        start += BLOCK;
    }
    (range.end, depth)
}

/// Where the newlines that start `range` end.
pub fn skip_newlines(text: &[u8], range: Range<usize>) -> usize {
    range.start
        + text[range]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_searches_agree_with_a_plain_one() {
        for (byte, filler) in
            (0..=255).flat_map(|byte| [0, 0x7F, 0xF7].map(|filler| (byte, filler)))
        {
            let block = Block(std::array::from_fn(|offset| {
                if offset % 12 == 3 { byte } else { filler }
            }));
            let found = |offsets: Offsets| offsets.collect::<Vec<_>>();
            let expected = |is_sought: bool| if is_sought { vec![3, 15] } else { vec![] };
            assert_eq!(
                found(block.marks()),
                expected(mark::MarkKind::of(byte).is_some())
            );
            assert_eq!(
                found(block.find(mark::SEPARATOR)),
                expected(byte == mark::SEPARATOR)
            );
            assert_eq!(
                found(block.quotes()),
                expected(matches!(byte, mark::OPEN_QUOTE | mark::CLOSE_QUOTE))
            );
        }
    }
}
