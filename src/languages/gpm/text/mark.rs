//! The internal form of text.
//!
//! It is UTF-8 in which each mark is one of the bytes from 0xF8 up, which UTF-8 never uses. So a definition
//! outlives a change of marks, and a block of text can be searched for marks at once.

use crate::source::is_continuation;

/// What a mark does, whichever character it is written with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    Call,
    Separator,
    End,
    OpenQuote,
    CloseQuote,
    Parameter,
    Layout,
}

impl MarkKind {
    /// In the order that `--marks` takes them.
    pub const ALL: [Self; 7] = [
        Self::Call,
        Self::Separator,
        Self::End,
        Self::OpenQuote,
        Self::CloseQuote,
        Self::Parameter,
        Self::Layout,
    ];

    pub(in crate::languages::gpm) const fn byte(self) -> u8 {
        CALL + self as u8
    }

    pub(in crate::languages::gpm) fn of(byte: u8) -> Option<Self> {
        if byte == LIBRARY_CALL {
            Some(Self::Call)
        } else {
            Some(Self::ALL[usize::from(byte.checked_sub(CALL)?)])
        }
    }

    pub fn name(self) -> &'static str {
        [
            "call",
            "separator",
            "end",
            "open quote",
            "close quote",
            "parameter",
            "layout",
        ][self as usize]
    }
}

/// A call mark written in a library. Its call ignores the user's definitions, so they cannot break the library.
pub const LIBRARY_CALL: u8 = 0xF8;
pub const CALL: u8 = 0xF9;
pub const SEPARATOR: u8 = MarkKind::Separator.byte();
pub const END: u8 = MarkKind::End.byte();
pub const OPEN_QUOTE: u8 = MarkKind::OpenQuote.byte();
pub const CLOSE_QUOTE: u8 = MarkKind::CloseQuote.byte();
pub const PARAMETER: u8 = MarkKind::Parameter.byte();
pub const LAYOUT: u8 = MarkKind::Layout.byte();

/// Starts a BIN value that is no character's code. Continuation bytes follow, so it counts as one character.
pub const WIDE_VALUE: u8 = 0xF7;
const WIDE_VALUE_DIGITS: u32 = 11;

/// One unit of text, as the period machines held it in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    Character(char),
    Mark(MarkKind),
    Value(i64),
}

impl Cell {
    /// A BIN value is the plain character with that code, where there is one, just as it was on the 903.
    pub fn of_value(value: i64) -> Self {
        u32::try_from(value)
            .ok()
            .and_then(char::from_u32)
            .map_or(Self::Value(value), Self::Character)
    }

    /// The cell that starts `text`, and its length in bytes.
    pub fn first(text: &[u8]) -> Option<(Self, usize)> {
        let (&lead, rest) = text.split_first()?;
        if let Some(kind) = MarkKind::of(lead) {
            return Some((Self::Mark(kind), 1));
        }
        let tail = &rest[..rest
            .iter()
            .take_while(|&&byte| is_continuation(byte))
            .count()];
        let start = if tail.is_empty() {
            lead
        } else {
            lead & 0x3F >> tail.len().min(7)
        };
        let value = tail.iter().fold(i64::from(start), |value, byte| {
            value << 6 | i64::from(byte & 0x3F)
        });
        Some((Self::of_value(value), 1 + tail.len()))
    }

    pub fn all(mut text: &[u8]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let (cell, len) = Self::first(text)?;
            text = &text[len..];
            Some(cell)
        })
    }

    pub fn encode(self, buffer: &mut [u8; 12]) -> &[u8] {
        match self {
            Self::Character(character) => character.encode_utf8(buffer).as_bytes(),
            Self::Mark(kind) => {
                buffer[0] = kind.byte();
                &buffer[..1]
            }
            Self::Value(value) => {
                buffer[0] = WIDE_VALUE;
                for (byte, place) in buffer[1..].iter_mut().zip((0..WIDE_VALUE_DIGITS).rev()) {
                    *byte = 0x80 | (value >> (6 * place)) as u8 & 0x3F;
                }
                buffer
            }
        }
    }
}

/// The length of `text` in cells.
pub fn length(text: &[u8]) -> usize {
    // A sum that fits in a byte is taken many bytes at a time.
    let count = |part: &[u8]| -> u8 { part.iter().map(|&it| u8::from(!is_continuation(it))).sum() };
    text.chunks(128).map(|part| usize::from(count(part))).sum()
}

/// The offset of cell number `index`, counting from 0; the end of the text if it has no such cell.
pub fn offset_of(text: &[u8], index: usize) -> usize {
    (0..text.len())
        .filter(|&offset| !is_continuation(text[offset]))
        .nth(index)
        .unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    fn every_value_is_one_cell(
        #[values(0, 65, 0xE9, 0x20AC, 0xD800, 0x1F600, 0x11_0000, -1, i64::MIN, i64::MAX)]
        value: i64,
    ) {
        let cell = Cell::of_value(value);
        let bytes = cell.encode(&mut [0; 12]).to_vec();
        assert_eq!(Cell::first(&bytes), Some((cell, bytes.len())));
        assert_eq!(length(&bytes), 1);
        assert!(bytes.iter().all(|&byte| MarkKind::of(byte).is_none()));
    }
}
