//! Which character plays which role.

use super::dialect::{Dialect, Layout};
use super::role::{Cell, Role, WIDE_VALUE};
use crate::source::one_line;
use std::fmt;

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
    Equal(char, Role, Role),
}

/// In [`Marks::translation`], a byte that cannot simply be replaced by another.
pub(super) const NEEDS_CARE: u8 = 0xF5;

pub(super) const HALT_CODE: char = '\x14';
pub(super) const IGNORED: [char; 3] = ['\0', '\r', '\x7f'];

/// A set of marks, with the table that reads text under them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marks {
    characters: Vec<char>,
    pub(super) layout: Layout,
    pub(super) translation: [u8; 256],
}

impl Marks {
    pub fn of(dialect: &Dialect) -> Self {
        Self::tabulate(dialect.marks.chars().collect(), dialect.layout)
    }

    /// Marks in the order of [`Role::ALL`]. Without a seventh there is no layout mark.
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
                    Role::ALL[earlier],
                    Role::ALL[index],
                ));
            }
        }
        Ok(Self::tabulate(characters, dialect.layout))
    }

    fn tabulate(characters: Vec<char>, layout: Layout) -> Self {
        let mut translation = std::array::from_fn(|byte| byte as u8);
        translation[HALT_CODE as usize] = NEEDS_CARE;
        for (mark, role) in characters.iter().zip(Role::ALL) {
            let is_comment = role == Role::Layout && layout != Layout::JoinsLines;
            let lead = mark.encode_utf8(&mut [0; 4]).as_bytes()[0];
            translation[usize::from(lead)] = if mark.is_ascii() && !is_comment {
                role.byte()
            } else {
                NEEDS_CARE
            };
        }
        for ignored in IGNORED {
            translation[ignored as usize] = NEEDS_CARE;
        }
        Self {
            characters,
            layout,
            translation,
        }
    }

    pub fn role(&self, character: char) -> Option<Role> {
        Some(Role::ALL[self.characters.iter().position(|&mark| mark == character)?])
    }

    /// Text defined when there was a layout mark may be shown when there is none, so that has a stand-in.
    pub fn character(&self, role: Role) -> char {
        self.characters.get(role as usize).copied().unwrap_or('!')
    }

    /// The code of the character that a cell is shown as.
    pub(super) fn code(&self, cell: Cell) -> i64 {
        match cell {
            Cell::Character(character) => character as i64,
            Cell::Mark(role) => self.character(role) as i64,
            Cell::Value(value) => value,
        }
    }

    /// Internal text as the user would write it.
    pub(super) fn external(&self, mut text: &[u8]) -> String {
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
            shown.push(if let Cell::Mark(role) = cell {
                self.character(role)
            } else {
                char::REPLACEMENT_CHARACTER
            });
            text = &rest[len..];
        }
    }

    /// Text written with `$,;<>?!`, rewritten with these marks.
    pub fn respell(&self, text: &str) -> String {
        let usual = Self::of(Dialect::thimbleby());
        text.chars()
            .map(|character| {
                usual
                    .role(character)
                    .map_or(character, |role| self.character(role))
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
