//! Finding the end of a quoted string, a block of bytes at a time.

use super::blocks::{PADDING, block_of, find, find_wide};
use wide::u8x16;

/// Quotes that are one byte each, and differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QuotePair {
    pub open: u8,
    pub close: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuoteSearch {
    /// The offset of the quote that closes the string.
    Closed(usize),
    /// The text ended with so many quotes open.
    Open(usize),
}

/// A [`QuotePair`] with each quote in every lane.
pub struct QuoteFinder {
    open: u8x16,
    close: u8x16,
}

impl QuotePair {
    #[inline(always)]
    pub fn finder(self) -> QuoteFinder {
        QuoteFinder {
            open: u8x16::splat(self.open),
            close: u8x16::splat(self.close),
        }
    }

    /// Whether `text` in quotes would be read as one string.
    pub fn is_balanced(self, text: &[u8]) -> bool {
        self.finder().search(text, 1) == QuoteSearch::Open(1)
    }
}

impl QuoteFinder {
    /// Searches `text`, at whose start `depth` quotes are open.
    #[inline(always)]
    pub fn search(&self, text: &[u8], depth: usize) -> QuoteSearch {
        // Most strings are short, and have no string inside.
        if let Some(block) = text.first_chunk().filter(|_| depth == 1) {
            let (opens, closes) = (find(block, self.open), find(block, self.close));
            if comes_first(closes.into(), opens.into()) {
                return QuoteSearch::Closed(closes.trailing_zeros() as usize);
            }
        }
        self.search_blocks(text, depth)
    }

    #[inline(never)]
    fn search_blocks(&self, text: &[u8], mut depth: usize) -> QuoteSearch {
        let mut rest = text;
        while let Some((block, after)) = rest.split_first_chunk() {
            if let Some(at) = self.search_block(block, u64::MAX, &mut depth) {
                return QuoteSearch::Closed(text.len() - rest.len() + at);
            }
            rest = after;
        }
        self.search_last_block(text, depth)
    }

    #[inline(never)]
    fn search_last_block(&self, text: &[u8], mut depth: usize) -> QuoteSearch {
        let rest = text.as_chunks::<PADDING>().1;
        match self.search_block(&block_of(rest), (1 << rest.len()) - 1, &mut depth) {
            Some(at) => QuoteSearch::Closed(text.len() - rest.len() + at),
            None => QuoteSearch::Open(depth),
        }
    }

    /// Closing quotes are set against those that were open, and then against the block's own in
    /// order. The string ends at the first that comes before its partner.
    #[inline(always)]
    fn search_block(
        &self,
        block: &[u8; PADDING],
        is_text: u64,
        depth: &mut usize,
    ) -> Option<usize> {
        let [mut opens, mut closes] =
            [self.open, self.close].map(|it| find_wide(block, it) & is_text);
        while *depth > 1 && closes != 0 {
            (closes, *depth) = (closes & (closes - 1), *depth - 1);
        }
        while closes != 0 {
            if comes_first(closes, opens) {
                return Some(closes.trailing_zeros() as usize);
            }
            (opens, closes) = (opens & (opens - 1), closes & (closes - 1));
        }
        while opens != 0 {
            (opens, *depth) = (opens & (opens - 1), *depth + 1);
        }
        None
    }
}

/// Whether `one` has a bit below all those of `other`, with which it shares none.
#[inline(always)]
fn comes_first(one: u64, other: u64) -> bool {
    one & other.wrapping_sub(1) != 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::debug::laws::seeded(500))]

        #[test]
        fn blocks_agree_with_counting(text in r"[\[\]xxxx]{0,200}", cut in 0..80_usize, depth in 1..4_usize) {
            let (text, mut open) = (text.as_bytes(), depth);
            let len = text.len().saturating_sub(cut);
            let end = text[..len].iter().position(|&byte| {
                open = open + usize::from(byte == b'[') - usize::from(byte == b']');
                open == 0
            });
            let expected = end.map_or(QuoteSearch::Open(open), QuoteSearch::Closed);
            let pair = QuotePair { open: b'[', close: b']' };
            prop_assert_eq!(pair.finder().search(&text[..len], depth), expected);
        }
    }
}
