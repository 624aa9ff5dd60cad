//! The kinds of file that hold a tape.

use super::telecode::{BELL, HALT};
use super::{Telecode, decimal, transcript};
use crate::source::decode;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A byte for each row.
    Raw,
    /// A number for each row.
    Decimal,
    /// Text, with escapes for the other rows.
    Transcript(Telecode),
    /// Text with no escapes, which stands for a tape in 900 telecode.
    Plain,
    /// A `.txt` file: it is written as plain text, but escapes in it are read.
    Text,
}

impl Format {
    /// The format that a file's extension names.
    pub fn named(path: &Path) -> Option<Self> {
        Some(
            match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
                "raw" => Self::Raw,
                "bin" | "rlb" => Self::Decimal,
                "900" => Self::Transcript(Telecode::T900),
                "903" => Self::Transcript(Telecode::T903),
                "920" => Self::Transcript(Telecode::T920),
                "txt" => Self::Text,
                _ => return None,
            },
        )
    }

    /// A file with no known extension is plain if it is text, and otherwise raw.
    pub fn of_input(path: &Path, bytes: &[u8]) -> Self {
        let is_text = || decode(bytes).is_ok_and(|text| text.chars().all(is_text_character));
        Self::named(path).unwrap_or_else(|| if is_text() { Self::Plain } else { Self::Raw })
    }

    pub fn of_output(path: &Path) -> Self {
        Self::named(path).unwrap_or(Self::Raw)
    }

    /// Only plain text loses anything: it keeps what a teleprinter would print.
    pub fn write(self, rows: &[u8]) -> Vec<u8> {
        match self {
            Self::Raw => rows.to_vec(),
            Self::Decimal => decimal::write(rows).into(),
            Self::Transcript(code) => transcript::write(rows, code).into(),
            Self::Plain | Self::Text => Telecode::T900
                .text(rows)
                .replace(|character| !transcript::is_printable(character), "")
                .into(),
        }
    }

    pub(super) fn telecode(self) -> Option<Telecode> {
        match self {
            Self::Raw | Self::Decimal => None,
            Self::Transcript(code) => Some(code),
            Self::Plain | Self::Text => Some(Telecode::T900),
        }
    }
}

pub(super) fn is_text_character(character: char) -> bool {
    transcript::is_printable(character) || matches!(character, HALT | BELL | '\r' | '\x0c')
}
