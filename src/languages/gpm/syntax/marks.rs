//! Which character is which kind of mark.

use super::dialect::{Dialect, Layout};
use crate::engine::excerpt;
use crate::languages::gpm::text::mark::WIDE_VALUE;
use crate::languages::gpm::text::{BLOCK, Cell, MarkKind};
use crate::source::one_line;
use std::fmt;
use wide::u8x16;

/// Why characters cannot serve as marks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MarksError {
    #[error(
        "there are six or seven marks, not {0}: call, separator, end, open quote, close quote, parameter and layout"
    )]
    Count(usize),
    #[error("`{0}` cannot be a mark, because numbers are written with it")]
    Numeric(char),
    #[error("WARNING CHARACTERS EQUAL: `{}` is both the {} mark and the {} mark", one_line(&.0.to_string()), .1.name(), .2.name())]
    Equal(char, MarkKind, MarkKind),
}

/// In a [translation](Marks::translate), a byte that the reader must decode as a character and examine.
pub(super) const SLOW_PATH: u8 = 0xF5;

pub const HALT_CODE: char = '\x14';
pub const IGNORED: [char; 3] = ['\0', '\r', '\x7f'];

/// The marks, the halt code and the ignored characters.
const MAX_CHANGES: usize = MarkKind::ALL.len() + 1 + IGNORED.len();

/// A set of marks, with the table that reads text under them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marks {
    characters: Vec<char>,
    pub(in crate::languages::gpm) layout: Layout,
    /// Each byte that the reader changes, and the bits that it flips. Any spare entries flip none.
    changes: [(u8, u8); MAX_CHANGES],
}

impl Marks {
    pub fn of(dialect: &Dialect) -> Self {
        Self::with_table(dialect.marks.chars().collect(), dialect.layout)
    }

    /// Marks in the order of [`MarkKind::ALL`]. Without a seventh there is no layout mark.
    pub fn new(marks: &str, dialect: &Dialect) -> Result<Self, MarksError> {
        let characters: Vec<char> = marks.chars().collect();
        if !(6..=7).contains(&characters.len()) {
            return Err(MarksError::Count(characters.len()));
        }
        for (index, &mark) in characters.iter().enumerate() {
            if matches!(mark, '0'..='9' | '+' | '-') {
                return Err(MarksError::Numeric(mark));
            }
            if let Some(earlier) = characters[..index].iter().position(|&other| other == mark) {
                return Err(MarksError::Equal(
                    mark,
                    MarkKind::ALL[earlier],
                    MarkKind::ALL[index],
                ));
            }
        }
        Ok(Self::with_table(characters, dialect.layout))
    }

    fn with_table(characters: Vec<char>, layout: Layout) -> Self {
        let mut translation: [u8; 256] = std::array::from_fn(|byte| byte as u8);
        translation[HALT_CODE as usize] = SLOW_PATH;
        for (mark, kind) in characters.iter().zip(MarkKind::ALL) {
            let is_comment = kind == MarkKind::Layout && layout != Layout::JoinsLines;
            let lead = mark.encode_utf8(&mut [0; 4]).as_bytes()[0];
            translation[usize::from(lead)] = if mark.is_ascii() && !is_comment {
                kind.byte()
            } else {
                SLOW_PATH
            };
        }
        for ignored in IGNORED {
            translation[ignored as usize] = SLOW_PATH;
        }
        let flips = (0..=u8::MAX)
            .zip(translation)
            .map(|(byte, new)| (byte, byte ^ new));
        let mut changes = flips.filter(|&(_, flip)| flip != 0);
        Self {
            characters,
            layout,
            changes: std::array::from_fn(|_| changes.next().unwrap_or_default()),
        }
    }

    /// The source with each mark of one byte in internal form. Unlike a table, comparisons take many bytes at once.
    pub(super) fn translate(&self, source: &str) -> Vec<u8> {
        let changes = self
            .changes
            .map(|(byte, flip)| (u8x16::splat(byte), u8x16::splat(flip)));
        let translate = |block: [u8; BLOCK]| {
            let block = u8x16::from_array(block);
            let change = |new, &(byte, flip)| new ^ (block.simd_eq(byte) & flip);
            changes.iter().fold(block, change).to_array()
        };
        let (blocks, rest) = source.as_bytes().as_chunks();
        let last = std::array::from_fn(|at| rest.get(at).copied().unwrap_or_default());
        let blocks: Vec<_> = blocks
            .iter()
            .chain([&last])
            .map(|&it| translate(it))
            .collect();
        let mut translated = blocks.into_flattened();
        translated.truncate(source.len());
        translated
    }

    pub fn kind_of(&self, character: char) -> Option<MarkKind> {
        Some(MarkKind::ALL[self.characters.iter().position(|&mark| mark == character)?])
    }

    /// With only six marks, a layout mark defined earlier is shown as `!`.
    pub fn character(&self, kind: MarkKind) -> char {
        self.characters.get(kind as usize).copied().unwrap_or('!')
    }

    /// The code of the character that a cell is shown as.
    pub(in crate::languages::gpm) fn code(&self, cell: Cell) -> i64 {
        match cell {
            Cell::Character(character) => character as i64,
            Cell::Mark(kind) => self.character(kind) as i64,
            Cell::Value(value) => value,
        }
    }

    /// Internal text as the user would write it.
    pub(in crate::languages::gpm) fn external(&self, mut text: &[u8]) -> String {
        let mut shown = String::with_capacity(text.len());
        loop {
            let (plain, rest) = text.split_at(
                text.iter()
                    .position(|&byte| byte >= WIDE_VALUE)
                    .unwrap_or(text.len()),
            );
            shown.push_str(&String::from_utf8_lossy(plain));
            let Some((cell, len)) = Cell::first(rest) else {
                return shown;
            };
            shown.push(if let Cell::Mark(kind) = cell {
                self.character(kind)
            } else {
                char::REPLACEMENT_CHARACTER
            });
            text = &rest[len..];
        }
    }

    /// As much of the start of an internal text as is ever shown.
    pub(in crate::languages::gpm) fn excerpt(&self, text: &[u8]) -> String {
        self.external(excerpt::head(text))
    }

    /// Text written with `$,;<>?!`, rewritten with these marks.
    pub fn respell(&self, text: &str) -> String {
        let usual = Self::of(Dialect::thimbleby());
        text.chars()
            .map(|character| {
                usual
                    .kind_of(character)
                    .map_or(character, |kind| self.character(kind))
            })
            .collect()
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.characters
            .iter()
            .try_for_each(|mark| write!(f, "{mark}"))
    }
}
