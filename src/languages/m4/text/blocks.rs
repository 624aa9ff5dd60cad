//! Scanning sixteen bytes at a time.

use wide::u8x16;

pub const LANES: usize = 16;

/// A scan is quicker if it may look at this many bytes after the end of its text.
pub const PADDING: usize = 4 * LANES;

/// A bit for each place where `byte` is.
#[inline(always)]
pub fn find(block: &[u8; LANES], byte: u8) -> u32 {
    u8x16::from_array(*block)
        .simd_eq(u8x16::splat(byte))
        .to_bitmask()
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

/// The length of the letters, digits and underscores at the start of `text`.
#[inline(always)]
pub fn word_len(text: &[u8]) -> usize {
    let is_within = |bytes: u8x16, first: u8, last: u8| {
        let offsets = bytes - u8x16::splat(first);
        offsets.min(u8x16::splat(last - first)).simd_eq(offsets)
    };
    let mut len = 0;
    loop {
        let bytes = u8x16::from_array(block_of(&text[len..]));
        let letters = is_within(bytes | u8x16::splat(0x20), b'a', b'z');
        let word = letters | is_within(bytes, b'0', b'9') | bytes.simd_eq(u8x16::splat(b'_'));
        let run = word.to_bitmask().trailing_ones() as usize;
        len += run;
        if run < LANES {
            return len;
        }
    }
}

/// The newlines in the first `len` bytes of `padded`.
#[inline]
pub fn count_lines(padded: &[u8], len: usize) -> usize {
    if len > PADDING {
        return memchr::memchr_iter(b'\n', &padded[..len]).count();
    }
    let found = find_wide(&block_of(padded), b'\n');
    (found & !u64::MAX.unbounded_shl(len as u32)).count_ones() as usize
}

#[inline(always)]
pub fn find_wide(block: &[u8; PADDING], byte: u8) -> u64 {
    let lanes = block.as_chunks().0.iter().enumerate();
    lanes.fold(0, |all, (index, lanes)| {
        all | u64::from(find(lanes, byte)) << (index * LANES)
    })
}
