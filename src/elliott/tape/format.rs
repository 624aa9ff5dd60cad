//! The kinds of file that hold a tape.

use super::telecode::{BELL, HALT};
use super::{TapeError, Telecode, decimal, transcript};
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

    pub fn read(self, bytes: &[u8]) -> Result<Vec<u8>, TapeError> {
        self.read_for(self, bytes)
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

    /// The same tape as a file in the format `to`. Between two kinds of text the characters are kept; otherwise the rows.
    pub fn convert(self, bytes: &[u8], to: Self) -> Result<Vec<u8>, TapeError> {
        let rows = self.read_for(to, bytes)?;
        let converted = to.write(&rows);
        if matches!(to, Self::Plain | Self::Text) {
            let kept = to.read(&converted)?;
            if let Some(lost) = (0..rows.len()).find(|&index| kept.get(index) != Some(&rows[index]))
            {
                let cause = format!(
                    "plain text cannot represent {}, but a .900 file can",
                    rows[lost]
                );
                return Err(TapeError::AtRow {
                    row: lost + 1,
                    cause,
                });
            }
        }
        Ok(converted)
    }

    /// The text on the tape. Bare rows are taken to be in 900 telecode, and must look like it.
    pub fn text(self, bytes: &[u8]) -> Result<String, TapeError> {
        let rows = self.read(bytes)?;
        if let Some(code) = self.telecode() {
            return Ok(code.text(&rows));
        }
        let has_parity = rows.iter().any(|row| !row.is_ascii());
        let is_valid = |&row: &u8| {
            Telecode::T900.print(row).is_none_or(is_text_character)
                && !(has_parity && row.count_ones() % 2 == 1)
        };
        let Some(index) = rows.iter().position(|row| !is_valid(row)) else {
            return Ok(Telecode::T900.text(&rows));
        };
        let cause = format!(
            "{} is no character of 900 telecode, so this is not a tape of text",
            rows[index]
        );
        Err(TapeError::AtRow {
            row: index + 1,
            cause,
        })
    }

    fn telecode(self) -> Option<Telecode> {
        match self {
            Self::Raw | Self::Decimal => None,
            Self::Transcript(code) => Some(code),
            Self::Plain | Self::Text => Some(Telecode::T900),
        }
    }

    /// The rows, with any text punched in the telecode of `to` if it has one.
    fn read_for(self, to: Self, bytes: &[u8]) -> Result<Vec<u8>, TapeError> {
        match self {
            Self::Raw => Ok(bytes.to_vec()),
            Self::Decimal => decimal::read(&decode(bytes)?),
            Self::Transcript(code) => {
                transcript::read(&decode(bytes)?, code, to.telecode().unwrap_or(code))
            }
            Self::Text => {
                transcript::read_text(&decode(bytes)?, to.telecode().unwrap_or(Telecode::T900))
            }
            Self::Plain => {
                transcript::read_plain(&decode(bytes)?, to.telecode().unwrap_or(Telecode::T900))
            }
        }
    }
}

fn is_text_character(character: char) -> bool {
    transcript::is_printable(character) || matches!(character, HALT | BELL | '\r' | '\x0c')
}
