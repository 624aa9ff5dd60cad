//! The quotes and comment delimiters in force, and what they make of each byte.

use super::QuotePair;
use super::blocks::plain_len;
use smallvec::SmallVec;
use std::ops::{BitOr, Range};
use wide::u8x16;

/// What a byte may begin, as a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(u16);

impl Class {
    pub const LETTER: Self = Self(1);
    pub const DIGIT: Self = Self(1 << 1);
    pub const SPACE: Self = Self(1 << 2);
    /// A comma or a closing bracket.
    pub const SEPARATOR: Self = Self(1 << 3);
    /// The first byte of an opening quote or of a comment's start, or a NUL.
    pub const DELIMITER: Self = Self(1 << 4);
    /// A delimiter that can only be the opening quote of a [`QuotePair`].
    pub const QUOTE: Self = Self(1 << 5);
    /// A delimiter that is the whole start of a comment, whose end is one byte too.
    pub const COMMENT: Self = Self(1 << 6);
    pub const BRACKET: Self = Self(1 << 8);
    /// Starts a new run of output.
    pub const BREAK: Self = Self(1 << 7);

    #[inline(always)]
    pub fn is(self, any_of: Self) -> bool {
        self.0 & any_of.0 != 0
    }

    /// Leaving aside any delimiters.
    pub const fn of(byte: u8) -> Self {
        match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => Self::LETTER,
            b'0'..=b'9' => Self::DIGIT,
            b' ' | b'\t'..=b'\r' => Self::SPACE,
            b',' | b')' => Self::SEPARATOR,
            b'(' => Self::BRACKET,
            0 => Self::DELIMITER,
            _ => Self(0),
        }
    }
}

impl BitOr for Class {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

const CLASSES: [Class; 256] = {
    let (mut classes, mut byte) = ([Class(0); 256], 0);
    while byte < classes.len() {
        classes[byte] = Class::of(byte as u8);
        byte += 1;
    }
    classes
};

/// As C has it, with the vertical tab.
pub fn is_space(byte: u8) -> bool {
    Class::of(byte).is(Class::SPACE)
}

/// Whether it would be read as one word.
pub fn is_name(text: &[u8]) -> bool {
    words(text).next() == Some(0..text.len())
}

/// The words of a text, wherever they are.
pub fn words(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end
            + text[end..]
                .iter()
                .position(|&it| Class::of(it).is(Class::LETTER))?;
        end = start
            + text[start..]
                .iter()
                .take_while(|&&it| Class::of(it).is(Class::LETTER | Class::DIGIT))
                .count();
        Some(start..end)
    })
}

/// An empty `open` turns them off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delimiters {
    pub open: SmallVec<[u8; 16]>,
    pub close: SmallVec<[u8; 16]>,
}

impl Delimiters {
    pub fn new(open: &[u8], close: &[u8]) -> Self {
        Self {
            open: SmallVec::from_slice(open),
            close: SmallVec::from_slice(close),
        }
    }

    /// Whatever can be opened must have a way to close.
    pub fn closed_by_default(open: &[u8], close: &[u8], default_close: &[u8]) -> Self {
        let is_missing = close.is_empty() && !open.is_empty();
        Self::new(open, if is_missing { default_close } else { close })
    }

    pub fn default_quotes() -> Self {
        Self::new(b"`", b"'")
    }

    pub fn default_comments() -> Self {
        Self::new(b"#", b"\n")
    }

    pub fn around(&self, text: &[u8]) -> Vec<u8> {
        [&self.open[..], text, &self.close[..]].concat()
    }
}

/// The length of the string at the start of `text`, with its quotes, if it is closed.
pub fn string_len(text: &[u8], quotes: &Delimiters) -> Option<usize> {
    let (mut at, mut depth) = (quotes.open.len(), 1);
    while depth > 0 {
        let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
        if rest.starts_with(&quotes.close) {
            (at, depth) = (at + quotes.close.len(), depth - 1);
        } else if rest.starts_with(&quotes.open) {
            (at, depth) = (at + quotes.open.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    Some(at)
}

#[derive(Clone, Debug)]
pub struct Syntax {
    quotes: Delimiters,
    comments: Delimiters,
    breaks_at_newlines: bool,
    expects_nul: bool,
    classes: [Class; 256],
    /// The first bytes of an opening quote and of a comment, or NULs, in every lane.
    delimiter_starts: [u8x16; 2],
    pair: Option<QuotePair>,
    plain_pair: Option<QuotePair>,
}

impl Default for Syntax {
    fn default() -> Self {
        let mut syntax = Self {
            quotes: Delimiters::default_quotes(),
            comments: Delimiters::default_comments(),
            breaks_at_newlines: false,
            expects_nul: false,
            classes: CLASSES,
            delimiter_starts: Default::default(),
            pair: None,
            plain_pair: None,
        };
        syntax.classify();
        syntax
    }
}

impl Syntax {
    #[inline(always)]
    pub fn class(&self, byte: u8) -> Class {
        self.classes[usize::from(byte)]
    }

    /// The length of what comes before the first letter or delimiter.
    #[inline(always)]
    pub fn plain_len(&self, text: &[u8]) -> usize {
        plain_len(text, self.delimiter_starts)
    }

    pub fn quotes(&self) -> &Delimiters {
        &self.quotes
    }

    pub fn comments(&self) -> &Delimiters {
        &self.comments
    }

    #[inline(always)]
    pub fn pair(&self) -> Option<QuotePair> {
        self.pair
    }

    /// The quotes, if they are marks that mean nothing else, and no delimiter starts with a bracket, comma or white space.
    /// Balanced texts in such quotes, with commas between, are sure to be read as those texts.
    #[inline(always)]
    pub fn plain_pair(&self) -> Option<QuotePair> {
        self.plain_pair
    }

    fn find_plain_pair(&self) -> Option<QuotePair> {
        let is_mark = |byte| Class::of(byte) == Class(0);
        self.pair.filter(|pair| {
            self.class(pair.open).is(Class::QUOTE)
                && is_mark(pair.open)
                && is_mark(pair.close)
                && !b"(,) \t\n\x0B\x0C\r"
                    .iter()
                    .any(|&it| self.class(it).is(Class::DELIMITER))
        })
    }

    pub fn set_quotes(&mut self, quotes: Delimiters) {
        self.quotes = quotes;
        self.classify();
    }

    pub fn set_comments(&mut self, comments: Delimiters) {
        self.comments = comments;
        self.classify();
    }

    /// Keeps runs of plain text to a line each.
    pub fn break_at_newlines(&mut self) {
        self.breaks_at_newlines = true;
        self.classify();
    }

    /// Leaves every string and comment to the slow path, which cuts it at a NUL, once `text` has had one.
    pub fn watch_for_nul(&mut self, text: &[u8]) {
        if memchr::memchr(0, text).is_some() {
            self.expects_nul = true;
            self.classify();
        }
    }

    pub fn expects_nul(&self) -> bool {
        self.expects_nul
    }

    /// A comment is recognised before a word, and a word before a string.
    fn classify(&mut self) {
        self.pair = match (&self.quotes.open[..], &self.quotes.close[..]) {
            (&[open], &[close]) if open != close => Some(QuotePair { open, close }),
            _ => None,
        };
        self.classes = CLASSES;
        let mut add = |byte: u8, class| {
            self.classes[usize::from(byte)] = self.classes[usize::from(byte)] | class;
        };
        let comment = self.comments.open.first().copied();
        if let Some(byte) = comment {
            add(byte, Class::DELIMITER);
            if (self.comments.open.len(), self.comments.close.len()) == (1, 1) && !self.expects_nul
            {
                add(byte, Class::COMMENT);
            }
        }
        if let Some(&byte) = self.quotes.open.first()
            && !Class::of(byte).is(Class::LETTER)
        {
            add(byte, Class::DELIMITER);
            if self.pair.is_some() && comment != Some(byte) && !self.expects_nul {
                add(byte, Class::QUOTE);
            }
        }
        if self.breaks_at_newlines {
            add(b'\n', Class::BREAK);
        }
        self.delimiter_starts = [&self.quotes, &self.comments]
            .map(|it| u8x16::splat(it.open.first().copied().unwrap_or(0)));
        self.plain_pair = self.find_plain_pair();
    }
}
