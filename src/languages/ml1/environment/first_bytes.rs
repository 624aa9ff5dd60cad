//! The bytes that names start with. They let the scanner pass most text without a lookup.

use super::kind::{Kind, KindSet};
use smallvec::SmallVec;
use wide::u8x16;

const BLOCK: usize = 16;

/// A block is compared with each byte in turn, so more are quicker to look up.
const MAX_COMPARED: usize = 12;

#[derive(Clone, Debug)]
pub struct FirstBytes {
    /// The kinds of name that have ever started with each byte.
    kinds: [KindSet; 256],
    /// The bytes of the names that are recognised in free mode, each spread over a block.
    in_free_mode: SmallVec<[u8x16; MAX_COMPARED]>,
    in_warning_mode: SmallVec<[u8x16; MAX_COMPARED]>,
}

impl Default for FirstBytes {
    fn default() -> Self {
        Self {
            kinds: [KindSet::NONE; 256],
            in_free_mode: SmallVec::new(),
            in_warning_mode: SmallVec::new(),
        }
    }
}

impl FirstBytes {
    pub fn add(&mut self, byte: u8, kind: Kind) {
        let kinds = &mut self.kinds[usize::from(byte)];
        for (mode, bytes) in [
            (KindSet::FREE_MODE, &mut self.in_free_mode),
            (KindSet::WARNING_MODE, &mut self.in_warning_mode),
        ] {
            if mode.has(kind) && !kinds.intersects(mode) {
                bytes.push(u8x16::splat(byte));
            }
        }
        *kinds = kinds.with(kind);
    }

    #[inline]
    pub fn has(&self, byte: u8, kinds: KindSet) -> bool {
        self.kinds[usize::from(byte)].intersects(kinds)
    }

    /// The first of them in `text`, though one inside a word may be passed over.
    #[inline(always)]
    pub fn find(&self, text: &[u8], kinds: KindSet) -> Option<usize> {
        let bytes = match kinds {
            KindSet::FREE_MODE => &self.in_free_mode,
            KindSet::WARNING_MODE => &self.in_warning_mode,
            _ => return self.find_by_table(text, kinds),
        };
        if text.len() < BLOCK || bytes.len() > MAX_COMPARED {
            return self.find_by_table(text, kinds);
        }
        // Each block starts on the last byte of the one before, to see whether a word goes on.
        let (mut start, mut seen, last) = (0, 0, text.len() - BLOCK);
        loop {
            let block = u8x16::from_array(*text[start..].first_chunk()?);
            let is_first = |any: u8x16, &byte: &u8x16| any | block.simd_eq(byte);
            let (firsts, letters) = (bytes.iter().fold(u8x16::ZERO, is_first), letters(block));
            let found = (firsts.to_bitmask() & !(letters & letters << 1)) >> (seen - start);
            if found != 0 {
                return Some(seen + found.trailing_zeros() as usize);
            }
            if start == last {
                return None;
            }
            (start, seen) = (last.min(start + BLOCK - 1), start + BLOCK);
        }
    }

    /// Plain text runs long, so it is tried four bytes at a time.
    fn find_by_table(&self, text: &[u8], kinds: KindSet) -> Option<usize> {
        let starts = |all: KindSet, &byte: &u8| all.union(self.kinds[usize::from(byte)]);
        let is_plain =
            |block: &&[u8; 4]| !block.iter().fold(KindSet::NONE, starts).intersects(kinds);
        let passed = 4 * text.as_chunks().0.iter().take_while(is_plain).count();
        text[passed..]
            .iter()
            .position(|&byte| self.has(byte, kinds))
            .map(|more| passed + more)
    }
}

/// A bit for each ASCII letter.
#[inline(always)]
fn letters(block: u8x16) -> u32 {
    let index = (block | u8x16::splat(0x20)) - u8x16::splat(b'a');
    index.min(u8x16::splat(25)).simd_eq(index).to_bitmask()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    const BYTES: &[u8] = b"apzAZ@[`{1 %<\n\xc3\xa9\xe1\xff";

    proptest! {
        #![proptest_config(ProptestConfig { cases: 5000, rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Default::default() })]

        #[test]
        fn blocks_pass_only_what_the_table_does_or_is_inside_a_word(
            names in vec((select(BYTES), select(&[Kind::Macro, Kind::Skip, Kind::Warning][..])), 0..4),
            mode in select(&[KindSet::FREE_MODE, KindSet::WARNING_MODE][..]),
            text in vec(select(BYTES), BLOCK..70),
        ) {
            let mut first_bytes = FirstBytes::default();
            names.into_iter().for_each(|(byte, kind)| first_bytes.add(byte, kind));
            let is_inside = |at: usize| at > 0 && text[at - 1..=at].iter().all(u8::is_ascii_alphabetic);
            let expected = (0..text.len()).find(|&at| first_bytes.has(text[at], mode) && !is_inside(at));
            prop_assert_eq!(first_bytes.find(&text, mode), expected);
        }
    }
}
