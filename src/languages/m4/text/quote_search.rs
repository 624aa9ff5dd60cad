//! Finding the end of a quoted string, a block of bytes at a time.

use super::blocks::{LANES, PADDING, block_of, find, find_wide};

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

impl QuotePair {
    /// Searches the first `len` bytes of `padded`, at whose start `depth` quotes are open.
    #[inline(always)]
    pub fn search(self, padded: &[u8], len: usize, depth: usize) -> QuoteSearch {
        // Most strings are short, and have no string inside.
        let block = block_of(padded);
        let (opens, closes) = (find(&block, self.open), find(&block, self.close));
        let first = (opens | closes).trailing_zeros() as usize;
        if depth == 1 && first < len.min(LANES) && closes >> first & 1 == 1 {
            return QuoteSearch::Closed(first);
        }
        self.search_blocks(padded, len, depth)
    }

    /// Whether `text` in quotes would be read as one string.
    pub fn is_balanced(self, padded: &[u8], len: usize) -> bool {
        self.search(padded, len, 1) == QuoteSearch::Open(1)
    }

    #[inline(never)]
    fn search_blocks(self, padded: &[u8], len: usize, mut depth: usize) -> QuoteSearch {
        let mut start = 0;
        while start < len {
            let block = block_of(&padded[start..]);
            let (opens, closes) = (find_wide(&block, self.open), find_wide(&block, self.close));
            let is_text = u64::MAX >> PADDING.saturating_sub(len - start);
            let (mut opens, mut closes) = (opens & is_text, closes & is_text);
            // Closing quotes are set against those that were open, and then against this block's in
            // order. The string ends at the first that comes before its partner.
            while depth > 1 && closes != 0 {
                (closes, depth) = (closes & (closes - 1), depth - 1);
            }
            while closes != 0 {
                if closes.trailing_zeros() < opens.trailing_zeros() {
                    return QuoteSearch::Closed(start + closes.trailing_zeros() as usize);
                }
                (opens, closes) = (opens & (opens - 1), closes & (closes - 1));
            }
            depth += opens.count_ones() as usize;
            start += PADDING;
        }
        QuoteSearch::Open(depth)
    }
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
            prop_assert_eq!(pair.search(text, len, depth), expected);
        }
    }
}
