//! Reading the file of a tape.

use super::format::is_text_character;
use super::{Format, TapeError, Telecode, decimal, transcript};
use crate::source::{Decoder, Decoding};

/// The content of a tape's file, decoded if it is text.
pub enum TapeFile {
    Rows(Vec<u8>),
    Text(Format, String),
}

impl TapeFile {
    /// `name` is for any note about the encoding.
    pub fn decode(
        format: Format,
        bytes: &[u8],
        name: &str,
        decoding: &Decoding,
    ) -> Result<Self, TapeError> {
        let text = |decoding| Decoder::new(name, decoding).decode_all(bytes);
        Ok(match format {
            Format::Raw => Self::Rows(bytes.to_vec()),
            // Only its comments could be misread, and they are ignored.
            Format::Decimal => Self::Rows(decimal::read(&text(&decoding.without_notes())?)?),
            _ => Self::Text(format, text(decoding)?),
        })
    }

    pub fn rows(&self) -> Result<Vec<u8>, TapeError> {
        self.rows_in(None)
    }

    /// The text on the tape, with a halt code as U+0014.
    pub fn text(&self) -> Result<String, TapeError> {
        match self {
            Self::Rows(rows) => text_of_rows(rows),
            Self::Text(format, _) => {
                let code = format.telecode().unwrap_or(Telecode::T900);
                Ok(code.text(&self.rows()?))
            }
        }
    }

    /// The line of the file on which the text starts, which is below any legible header.
    pub fn first_line(&self) -> u64 {
        match self {
            Self::Text(Format::Transcript(_), text) => 1 + transcript::header_lines(text),
            _ => 1,
        }
    }

    /// The same tape as a file in the format `to`. Between two kinds of text the characters are
    /// kept; otherwise the rows.
    pub fn convert(&self, to: Format) -> Result<Vec<u8>, TapeError> {
        let rows = self.rows_in(to.telecode())?;
        let converted = to.write(&rows);
        if matches!(to, Format::Plain | Format::Text) {
            let kept = Self::decode(to, &converted, "", &Decoding::utf8())?.rows()?;
            let is_lost = |&index: &usize| kept.get(index) != Some(&rows[index]);
            if let Some(lost) = (0..rows.len()).find(is_lost) {
                let row = rows[lost];
                return Err(TapeError::AtRow {
                    row: lost + 1,
                    cause: format!("plain text cannot represent {row}, but a .900 file can"),
                });
            }
        }
        Ok(converted)
    }

    /// The rows, with any text punched in `code` in place of its own telecode.
    fn rows_in(&self, code: Option<Telecode>) -> Result<Vec<u8>, TapeError> {
        match self {
            Self::Rows(rows) => Ok(rows.clone()),
            Self::Text(Format::Transcript(own), text) => {
                transcript::read(text, *own, code.unwrap_or(*own))
            }
            Self::Text(Format::Text, text) => {
                transcript::read_text(text, code.unwrap_or(Telecode::T900))
            }
            Self::Text(_, text) => transcript::read_plain(text, code.unwrap_or(Telecode::T900)),
        }
    }
}

/// Bare rows are taken to be in 900 telecode, and must look like it.
fn text_of_rows(rows: &[u8]) -> Result<String, TapeError> {
    let has_parity = rows.iter().any(|row| !row.is_ascii());
    let is_valid = |&row: &u8| {
        Telecode::T900.print(row).is_none_or(is_text_character)
            && !(has_parity && row.count_ones() % 2 == 1)
    };
    match rows.iter().position(|row| !is_valid(row)) {
        None => Ok(Telecode::T900.text(rows)),
        Some(index) => Err(TapeError::AtRow {
            row: index + 1,
            cause: format!(
                "{} is no character of 900 telecode, so this is not a tape of text",
                rows[index]
            ),
        }),
    }
}
