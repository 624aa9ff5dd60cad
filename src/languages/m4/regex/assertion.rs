//! The anchors, which match a place and no text.

use super::byte_set::ByteSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assertion {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    WordStart,
    WordEnd,
    WordBoundary,
    NotWordBoundary,
}

impl Assertion {
    #[inline]
    pub fn holds(self, text: &[u8], position: usize) -> bool {
        let word_before = || position > 0 && ByteSet::WORD.matches_at(text, position - 1);
        let word_after = || ByteSet::WORD.matches_at(text, position);
        match self {
            Self::TextStart => position == 0,
            Self::TextEnd => position == text.len(),
            Self::LineStart => position == 0 || text[position - 1] == b'\n',
            Self::LineEnd => position == text.len() || text[position] == b'\n',
            Self::WordStart => !word_before() && word_after(),
            Self::WordEnd => word_before() && !word_after(),
            Self::WordBoundary => word_before() != word_after(),
            Self::NotWordBoundary => word_before() == word_after(),
        }
    }
}
