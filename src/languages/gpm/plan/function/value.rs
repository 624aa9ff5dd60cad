//! A short text with no marks in it.

use crate::languages::gpm::number;
use crate::languages::gpm::text::{BLOCK, Block, PaddedVec};

/// Equal texts make equal values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Value {
    /// The text that BAR would give for it.
    Number(i64),
    Text(ShortText),
}

#[derive(Clone, Copy, Debug)]
pub struct ShortText {
    len: u8,
    /// Anything may follow the text.
    padded: [u8; Self::MAX_LEN],
}

impl Value {
    pub const EMPTY: Self = Self::Text(ShortText {
        len: 0,
        padded: [0; _],
    });

    /// `None` if the text is too long, or has a mark.
    pub fn new(text: &[u8]) -> Option<Self> {
        Self::starting(ShortText::new(text)?.padded(), text.len())
    }

    /// The same, of the first `len` bytes of a padded text.
    #[inline(always)]
    pub fn starting(padded: &[u8], len: usize) -> Option<Self> {
        match number::parse_canonical(&padded[..len]) {
            Some(number) => Some(Self::Number(number)),
            None => ShortText::starting(padded, len).map(Self::Text),
        }
    }

    #[inline(always)]
    pub fn number(&self) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Text(_) => None,
        }
    }

    pub fn text(&self) -> ShortText {
        match *self {
            Self::Text(text) => text,
            Self::Number(number) => {
                let mut padded = [0; ShortText::MAX_LEN];
                let digits = padded.first_chunk_mut().expect("a number fits");
                let len = number::write_into(number, digits) as u8;
                ShortText { len, padded }
            }
        }
    }

    #[inline(always)]
    pub fn write(&self, to: &mut PaddedVec<u8>) {
        match self {
            Self::Number(number) => number::write(*number, &mut to.cursor(number::MAX_LEN)),
            Self::Text(text) => text.write(to),
        }
    }
}

impl ShortText {
    pub const MAX_LEN: usize = 2 * BLOCK;

    /// `None` if the text is too long, or has a mark.
    pub fn new(text: &[u8]) -> Option<Self> {
        let mut padded = [0; Self::MAX_LEN];
        padded.get_mut(..text.len())?.copy_from_slice(text);
        Self::starting(&padded, text.len())
    }

    #[inline(always)]
    fn starting(padded: &[u8], len: usize) -> Option<Self> {
        let padded: &[u8; Self::MAX_LEN] = padded.first_chunk()?;
        let plain_from = |at| at + Block::at(padded, at).marks().first();
        let is_plain = len <= plain_from(0) || plain_from(0) == BLOCK && len <= plain_from(BLOCK);
        is_plain.then_some(Self {
            len: len as u8,
            padded: *padded,
        })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len.into()
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.padded[..self.len()]
    }

    #[inline(always)]
    pub fn padded(&self) -> &[u8; Self::MAX_LEN] {
        &self.padded
    }

    #[inline(always)]
    pub fn write(&self, to: &mut PaddedVec<u8>) {
        to.put(&self.padded, self.len());
    }
}

impl PartialEq for ShortText {
    /// They are short and seldom equal, so a loop is faster than a call of `memcmp`.
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && self.bytes().iter().zip(&other.padded).all(|(a, b)| a == b)
    }
}
