//! A set of bytes.

#[derive(Clone, Copy, Debug, Default)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub const SPACE: Self = Self::of(b'\t')
        .with_range(b'\n', b'\r')
        .with_range(b' ', b' ');
    pub const WORD: Self = Self::of(b'_')
        .with_range(b'0', b'9')
        .with_range(b'A', b'Z')
        .with_range(b'a', b'z');

    pub const fn of(byte: u8) -> Self {
        Self([0; 4]).with_range(byte, byte)
    }

    /// A range that runs backwards adds nothing.
    pub const fn with_range(mut self, first: u8, last: u8) -> Self {
        let mut byte = first as usize;
        while byte <= last as usize {
            self.0[byte / 64] |= 1 << (byte % 64);
            byte += 1;
        }
        self
    }

    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn complement(self) -> Self {
        Self(self.0.map(|word| !word))
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    /// Whether `text` has a byte at `position`, and it is in the set.
    #[inline]
    pub fn matches_at(&self, text: &[u8], position: usize) -> bool {
        text.get(position).is_some_and(|&byte| self.contains(byte))
    }
}
