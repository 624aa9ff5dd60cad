//! Scanning sixteen bytes at a time.

use wide::{i8x16, u8x16};

pub const LANES: usize = 16;

/// A scan is quicker if it may look at this many bytes after the end of its text.
pub const PADDING: usize = 4 * LANES;

/// A bit for each place where `byte` is.
#[inline(always)]
pub fn find(block: &[u8; LANES], byte: u8x16) -> u32 {
    u8x16::from_array(*block).simd_eq(byte).to_bitmask()
}

/// The first bytes of a text, and then zeros.
#[inline(always)]
pub fn block_of<const N: usize>(text: &[u8]) -> [u8; N] {
    text.first_chunk()
        .copied()
        .unwrap_or_else(|| short_block(text))
}

#[cold]
fn short_block<const N: usize>(text: &[u8]) -> [u8; N] {
    let mut block = [0; N];
    block[..text.len()].copy_from_slice(text);
    block
}

#[inline(always)]
fn is_within(bytes: u8x16, first: u8, last: u8) -> u8x16 {
    // Moved to the foot of the signed numbers, a range takes one comparison.
    let moved = bytes + u8x16::splat(0x80_u8.wrapping_sub(first));
    let end = i8x16::splat(i8::MIN + (last - first + 1).cast_signed());
    moved.cast_signed().simd_lt(end).cast_unsigned()
}

/// The underscore is one.
#[inline(always)]
fn is_letter(bytes: u8x16) -> u8x16 {
    is_within(bytes | u8x16::splat(0x20), b'a', b'z') | bytes.simd_eq(u8x16::splat(b'_'))
}

#[inline(always)]
fn is_in_word(bytes: u8x16) -> u8x16 {
    is_letter(bytes) | is_within(bytes, b'0', b'9')
}

/// The length of the run at the start of `text` whose bytes all pass a test, as a NUL must not.
#[inline(always)]
fn run_len(text: &[u8], test: impl Fn(u8x16) -> u8x16) -> usize {
    let run = |text| {
        let passed = test(u8x16::from_array(block_of(text)));
        passed.to_bitmask().trailing_ones() as usize
    };
    let mut len = run(text);
    let mut last = len;
    while last == LANES {
        last = run(&text[len..]);
        len += last;
    }
    len
}

/// The same as [`word_len`], but no more than a block.
#[inline(always)]
pub fn short_word_len(block: &[u8; LANES]) -> usize {
    is_in_word(u8x16::from_array(*block))
        .to_bitmask()
        .trailing_ones() as usize
}

/// The length of the letters, digits and underscores at the start of `text`.
#[inline(always)]
pub fn word_len(text: &[u8]) -> usize {
    run_len(text, is_in_word)
}

/// The length of the white space at the start of `text`.
#[inline(never)]
pub fn space_len(text: &[u8]) -> usize {
    run_len(text, |it| {
        is_within(it, b'\t', b'\r') | it.simd_eq(u8x16::splat(b' '))
    })
}

/// The length of what comes before the first letter, NUL or one of `stops`.
#[inline(always)]
pub fn plain_len(text: &[u8], [one, other]: [u8x16; 2]) -> usize {
    run_len(text, |it| {
        !(is_letter(it) | it.simd_eq(u8x16::splat(0)) | it.simd_eq(one) | it.simd_eq(other))
    })
}

/// How often `byte` is in the first `len` bytes of `padded`.
#[inline]
pub fn count(padded: &[u8], len: usize, byte: u8) -> usize {
    const INDEXES: u8x16 =
        u8x16::from_array([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
    // Each lane has one byte to count in.
    if len >= LANES * usize::from(u8::MAX) {
        return memchr::memchr_iter(byte, &padded[..len]).count();
    }
    let found = |block| u8x16::from_array(block).simd_eq(u8x16::splat(byte));
    let (blocks, rest) = padded[..len].as_chunks();
    let is_text = INDEXES.simd_lt(u8x16::splat(rest.len() as u8));
    let last = found(block_of(&padded[len - rest.len()..])) & is_text;
    let counts = blocks.iter().fold(-last, |all, &it| all - found(it));
    counts.to_array().into_iter().map(u32::from).sum::<u32>() as usize
}

#[inline(always)]
pub fn find_wide(block: &[u8; PADDING], byte: u8x16) -> u64 {
    let lanes = block.as_chunks().0.iter().enumerate();
    lanes.fold(0, |all, (index, lanes)| {
        all | u64::from(find(lanes, byte)) << (index * LANES)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::m4::text::{Class, is_space};
    use proptest::collection::vec;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::debug::laws::seeded(500))]

        #[test]
        fn runs_agree_with_the_classes(start in r"[a-zA-Z_0-9]{0,40}|[ \t-\r]{0,40}|[ -@]{0,40}", end in vec(any::<u8>(), 0..20)) {
            let text = [start.as_bytes(), &end].concat();
            let len = |is_in_run: &dyn Fn(u8) -> bool| text.iter().take_while(|&&it| is_in_run(it)).count();
            prop_assert_eq!(word_len(&text), len(&|it| Class::of(it).is(Class::LETTER | Class::DIGIT)));
            prop_assert_eq!(space_len(&text), len(&is_space));
            let is_plain = |it| Class::of(it) != Class::LETTER && !b"\0`#".contains(&it);
            prop_assert_eq!(plain_len(&text, [b'`', b'#'].map(u8x16::splat)), len(&is_plain));
        }

        #[test]
        fn counts_agree_with_a_filter(text in "[ab]{0,100}|a{4050,4110}", cut in 0..20_usize) {
            let len = text.len().saturating_sub(cut);
            prop_assert_eq!(count(text.as_bytes(), len, b'a'), text[..len].matches('a').count());
        }
    }
}
