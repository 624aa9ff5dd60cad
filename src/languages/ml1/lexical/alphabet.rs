//! What an atom is: a word of letters and digits, or any other single character.

use crate::source::is_continuation;
use unicode_width::UnicodeWidthChar;

/// The invisible character that S1 puts at the start of each line. UTF-8 never uses this byte.
pub const STARTLINE: u8 = 0xff;

/// The letters and digits of ASCII.
static IS_ALPHANUMERIC: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric();
        byte += 1;
    }
    table
};

/// The letters and digits of Unicode, and the one further character that S6 names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alphabet {
    extra: i64,
}

impl Alphabet {
    pub const PLAIN: Self = Self { extra: -1 };

    /// S6 cannot make a layout character a letter, since lines and delimiters are split there.
    pub fn with(code: i64) -> Self {
        if code > i64::from(b' ') {
            Self { extra: code }
        } else {
            Self::PLAIN
        }
    }

    pub fn extra(self) -> i64 {
        self.extra
    }

    /// Whether a character of a word starts at `at`.
    #[inline]
    pub fn is_word_at(self, text: &[u8], at: usize) -> bool {
        match text.get(at) {
            Some(&byte) if byte.is_ascii() => self.has_ascii(byte),
            Some(_) => self.has_non_ascii(&text[at..]),
            None => false,
        }
    }

    /// Whether a character of a word ends at `at`.
    #[inline]
    pub fn is_word_before(self, text: &[u8], at: usize) -> bool {
        text[..at]
            .iter()
            .rposition(|&byte| !is_continuation(byte))
            .is_some_and(|start| self.is_word_at(text, start))
    }

    /// The end of the atom that starts at `at`.
    #[inline]
    pub fn atom_end(self, text: &[u8], mut at: usize) -> usize {
        if !self.is_word_at(text, at) {
            return at + width(text[at]);
        }
        loop {
            match text.get(at) {
                Some(&byte) if IS_ALPHANUMERIC[usize::from(byte)] => at += 1,
                Some(&byte) if self.is_word_at(text, at) => at += width(byte),
                _ => return at,
            }
        }
    }

    pub fn atoms(self, mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
        std::iter::from_fn(move || {
            let end = (!text.is_empty()).then(|| self.atom_end(text, 0))?;
            text.split_off(..end)
        })
    }

    #[inline]
    fn has_ascii(self, byte: u8) -> bool {
        IS_ALPHANUMERIC[usize::from(byte)] || i64::from(byte) == self.extra
    }

    fn has_non_ascii(self, text: &[u8]) -> bool {
        let character = str::from_utf8(&text[..width(text[0])])
            .ok()
            .and_then(|text| text.chars().next());
        character.is_some_and(|character| {
            character.is_alphanumeric() || is_accent(character) || character as i64 == self.extra
        })
    }
}

/// Whether it is a combining accent. The other characters of no width are punctuation.
fn is_accent(character: char) -> bool {
    character.width() == Some(0)
        && !matches!(character, '\u{ad}' | '\u{2000}'..='\u{206f}' | '\u{fe00}'..='\u{feff}')
}

/// The bytes in the character that starts with `byte`.
#[inline]
fn width(byte: u8) -> usize {
    if (0xc0..0xf8).contains(&byte) {
        byte.leading_ones() as usize
    } else {
        1
    }
}

/// The offset of each character.
pub fn char_offsets(text: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    (0..text.len()).filter(|&at| !is_continuation(text[at]))
}

/// The end of the run of spaces, if any, at `at`.
#[inline]
pub fn skip_spaces(text: &[u8], mut at: usize) -> usize {
    while text.get(at) == Some(&b' ') {
        at += 1;
    }
    at
}

/// `range` without the spaces at either end of it.
#[inline(always)]
pub fn trimmed(text: &[u8], mut range: std::ops::Range<usize>) -> std::ops::Range<usize> {
    range.start = skip_spaces(&text[..range.end], range.start);
    while range.end > range.start && text[range.end - 1] == b' ' {
        range.end -= 1;
    }
    range
}

/// The text with its startlines made visible.
pub fn display_text(text: &[u8]) -> String {
    text.split(|&byte| byte == STARTLINE)
        .map(String::from_utf8_lossy)
        .collect::<Vec<_>>()
        .join("(SL)")
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case(-1, "a1_b  größe§٣x", &["a1", "_", "b", " ", " ", "größe", "§", "٣x"])]
    #[case(-1, "re\u{301}el\u{200b}हिन्दी", &["re\u{301}el", "\u{200b}", "हिन्दी"])]
    #[case(95, "a1_b _", &["a1_b", " ", "_"])]
    #[case(167, "a§b", &["a§b"])]
    #[case(10, "a\nb", &["a", "\n", "b"])]
    fn text_falls_into_atoms(#[case] extra: i64, #[case] text: &str, #[case] atoms: &[&str]) {
        assert_eq!(
            Alphabet::with(extra)
                .atoms(text.as_bytes())
                .map(display_text)
                .collect::<Vec<_>>(),
            atoms
        );
    }
}
