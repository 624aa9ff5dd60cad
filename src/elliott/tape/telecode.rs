//! The three codes in which text was punched.
//!
//! Text here is always spelt in ASCII where it can be: the `↑` of an old teleprinter is the character `^`.

use std::fmt;
use std::sync::LazyLock;

/// The halt code, which ends a tape.
pub const HALT: char = '\x14';
pub const BELL: char = '\x07';
const ERASE: u8 = 127;
const RETURN: u8 = 13;
const UNUSED: char = '¬';

/// The 920's characters, in the order of their codes.
const FLEXOWRITER: &str = "¬¬\n¬\t¬¬¬(),#:&*/0123456789⑩⑪=+-.;ABCDEFGHIJKLMNOPQRSTUVWXYZ¬¬¬|¬\
                           \x20¬¬¬¬¬¬¬¬¬¬¬\x14¬¬¬¬¬¬¬¬¬¬¬[]º<>^\"%?abcdefghijklmnopqrstuvwxyz¬¬¬_¬";

/// The 920's bar does not move the carriage, so it makes new characters out of the one typed over it.
const OVERSTRUCK: [(char, char); 8] = [
    ('.', '!'),
    ('S', '$'),
    ('<', '\''),
    ('>', '`'),
    ('2', '½'),
    ('a', '@'),
    ('6', '{'),
    ('9', '}'),
];

static CHARACTERS_920: LazyLock<Vec<char>> = LazyLock::new(|| FLEXOWRITER.chars().collect());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Telecode {
    T900,
    T903,
    T920,
}

impl Telecode {
    /// Punches a character, or gives `None` if this code lacks it.
    pub fn punch(self, character: char, rows: &mut Vec<u8>) -> Option<()> {
        let (before, character) =
            match (self, OVERSTRUCK.iter().find(|(_, made)| *made == character)) {
                (Self::T920, Some(&(under, _))) => (self.code('|'), under),
                (Self::T900 | Self::T903, _) if character == '\n' => (Some(RETURN), character),
                _ => (None, character),
            };
        let code = self.code(character)?;
        rows.extend(before.into_iter().chain([code]).map(|code| self.row(code)));
        Some(())
    }

    /// The character that `rows` start with and its length, if they are just as [`punch`](Self::punch) makes them.
    pub fn decode_exact(self, rows: &[u8]) -> Option<(char, usize)> {
        let even_row = |index: usize| rows.get(index).filter(|row| row.count_ones() % 2 == 0);
        let character = |index| self.character(self.strip(*even_row(index)?));
        match (self, character(0)?, character(1)) {
            (Self::T920, '|', Some(next)) => {
                Some(overstrike(next).map_or(('|', 1), |made| (made, 2)))
            }
            (Self::T900 | Self::T903, '\r', Some('\n')) => Some(('\n', 2)),
            (Self::T900 | Self::T903, '\n', _) => None,
            (_, character, _) => Some((character, 1)),
        }
    }

    /// The character that a teleprinter prints for a row. It ignores parity, blanks, returns and erases.
    pub fn print(self, row: u8) -> Option<char> {
        self.character(self.strip(row))
            .filter(|character| !matches!(character, '\0' | '\r' | '\x7f'))
    }

    /// The text that a teleprinter prints for a tape.
    pub fn text(self, rows: &[u8]) -> String {
        let mut text = String::with_capacity(rows.len());
        for character in rows.iter().filter_map(|&row| self.print(row)) {
            let made = Some(character)
                .filter(|_| self == Self::T920 && text.ends_with('|'))
                .and_then(overstrike);
            if made.is_some() {
                text.pop();
            }
            text.push(made.unwrap_or(character));
        }
        text
    }

    /// How a file in this code shows a character.
    pub fn glyph(self, character: char) -> char {
        self.glyphs()
            .iter()
            .find(|(plain, _)| *plain == character)
            .map_or(character, |&(_, glyph)| glyph)
    }

    /// The character that a file in this code means by `glyph`.
    pub fn character_for_glyph(self, glyph: char) -> char {
        let own = self.glyphs().iter().find(|(_, shown)| *shown == glyph);
        own.map(|&(plain, _)| plain).unwrap_or(match (self, glyph) {
            (Self::T903, '#') => '\\',
            (Self::T900, '£' | '½') => '#',
            (Self::T903, '❿') => '?',
            (Self::T920, '❿') => 'º',
            (_, '↑') => '^',
            (_, '←') => '_',
            (_, '‘') => '\'',
            (_, '’') => '`',
            (_, '‾') => '~',
            _ => glyph,
        })
    }

    fn glyphs(self) -> &'static [(char, char)] {
        match self {
            Self::T900 => &[],
            Self::T903 => &[
                ('#', '½'),
                ('?', 'º'),
                ('`', '’'),
                ('\\', '£'),
                ('^', '↑'),
                ('_', '←'),
            ],
            Self::T920 => &[('#', '£'), ('^', '↑'), ('"', '~')],
        }
    }

    fn character(self, code: u8) -> Option<char> {
        match (self, code) {
            (Self::T903, b'@') => Some('`'),
            (Self::T903, b'`') => Some('@'),
            (Self::T900 | Self::T903, _) => Some(char::from(code)),
            (Self::T920, _) => {
                Some(CHARACTERS_920[usize::from(code)]).filter(|&character| character != UNUSED)
            }
        }
    }

    fn code(self, character: char) -> Option<u8> {
        let ascii = u8::try_from(character).ok().filter(u8::is_ascii);
        ascii
            .into_iter()
            .chain(0..=ERASE)
            .find(|&code| self.character(code) == Some(character))
    }

    /// The row for a code, with the hole that makes its parity even.
    fn row(self, code: u8) -> u8 {
        let parity = (code.count_ones() % 2) as u8;
        if self == Self::T920 {
            (code & 0x70) << 1 | parity << 4 | code & 0x0f
        } else {
            parity << 7 | code
        }
    }

    fn strip(self, row: u8) -> u8 {
        if self == Self::T920 {
            row >> 1 & 0x70 | row & 0x0f
        } else {
            row & 0x7f
        }
    }
}

fn overstrike(character: char) -> Option<char> {
    OVERSTRUCK
        .iter()
        .find(|(under, _)| *under == character)
        .map(|&(_, made)| made)
}

impl fmt::Display for Telecode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::T900 => "900 telecode",
            Self::T903 => "903 telecode",
            Self::T920 => "920 telecode",
        })
    }
}
