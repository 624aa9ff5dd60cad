//! Tapes written out as text, with an escape such as `<! halt !>` for each row that is no printing character.

use super::telecode::{BELL, HALT};
use super::{TapeError, Telecode};
use crate::source::{one_line, shorten};

const LEGIBLE_HEADER: &str = "<! Legible Header";

/// A `<!` with no `!>` within this many bytes is ordinary text.
const MAX_ESCAPE_LENGTH: usize = 32;

/// What one glyph or escape stands for.
enum Symbol {
    Character(char),
    Row(u8),
}

/// The escape that a text starts with, if any, and the text after it.
type Escape<'a> = Result<Option<(Symbol, &'a str)>, String>;

/// The rows of a transcript in the code `written`, with each character punched in the code `punched`.
pub fn read(text: &str, written: Telecode, punched: Telecode) -> Result<Vec<u8>, TapeError> {
    read_with(escape, text, written, punched)
}

/// The rows of a `.txt` file, in which an unknown escape is ordinary text.
pub fn read_text(text: &str, punched: Telecode) -> Result<Vec<u8>, TapeError> {
    if !text.contains("<!") {
        return read_plain(text, punched);
    }
    read_with(
        |text| Ok(escape(text).unwrap_or(None)),
        text,
        Telecode::T900,
        punched,
    )
}

fn read_with(
    escape: fn(&str) -> Escape<'_>,
    text: &str,
    written: Telecode,
    punched: Telecode,
) -> Result<Vec<u8>, TapeError> {
    let (mut rows, mut rest) = (Vec::with_capacity(text.len()), skip_headers(text));
    while let Some(glyph) = rest.chars().next() {
        let error = |cause| TapeError::at_line(text, rest, cause);
        let plain = (
            Symbol::Character(written.character_for_glyph(glyph)),
            &rest[glyph.len_utf8()..],
        );
        let (symbol, after) = escape(rest).map_err(error)?.unwrap_or(plain);
        match symbol {
            Symbol::Character(character) => {
                let source = &rest[..rest.len() - after.len()];
                punched
                    .punch(character, &mut rows)
                    .ok_or_else(|| error(unrepresentable(punched, source)))?;
            }
            Symbol::Row(row)
                if row == 0 || (written == Telecode::T920) == (punched == Telecode::T920) =>
            {
                rows.push(row)
            }
            Symbol::Row(row) => {
                return Err(error(format!(
                    "the bare row {row} has no equivalent in {punched}"
                )));
            }
        }
        rest = skip_headers(after);
    }
    Ok(rows)
}

/// The rows of ordinary text, in which nothing is an escape.
pub fn read_plain(text: &str, punched: Telecode) -> Result<Vec<u8>, TapeError> {
    let mut rows = Vec::with_capacity(text.len());
    for (at, glyph) in text.char_indices() {
        let error = || {
            TapeError::at_line(
                text,
                &text[at..],
                unrepresentable(punched, &glyph.to_string()),
            )
        };
        punched
            .punch(Telecode::T900.character_for_glyph(glyph), &mut rows)
            .ok_or_else(error)?;
    }
    Ok(rows)
}

/// Text that [`read`] turns back into exactly these rows.
pub fn write(mut rows: &[u8], code: Telecode) -> String {
    let mut text = String::with_capacity(rows.len());
    while let Some(&row) = rows.first() {
        let character_at = |index| {
            code.decode_exact(&rows[index..])
                .map(|(character, _)| character)
        };
        let opens_escape =
            |length| character_at(0) == Some('<') && character_at(length) == Some('!');
        let decoded = code
            .decode_exact(rows)
            .filter(|&(_, length)| !opens_escape(length));
        match decoded.map(|(character, _)| character) {
            Some(HALT) => text += "<! halt !>",
            Some(BELL) => text += "<! bell !>",
            Some(character) if is_printable(character) => text.push(code.glyph(character)),
            _ if row == 0 => text += "<! R !>",
            _ => text += &format!("<! {row} !>"),
        }
        rows = &rows[decoded.map_or(1, |(_, length)| length)..];
    }
    text
}

/// Whether a character makes a mark or moves the carriage.
pub fn is_printable(character: char) -> bool {
    !character.is_control() || matches!(character, '\n' | '\t')
}

pub fn header_lines(text: &str) -> u64 {
    text.lines()
        .take_while(|line| line.starts_with(LEGIBLE_HEADER))
        .count() as u64
}

fn skip_headers(mut text: &str) -> &str {
    while text.starts_with(LEGIBLE_HEADER) {
        text = text.split_once(['\n', '\r']).map_or("", |(_, rest)| rest);
    }
    text
}

/// What follows the `<! halt !>` that `text` starts with, if it does.
pub fn strip_halt(text: &str) -> Option<&str> {
    match escape(text) {
        Ok(Some((Symbol::Character(HALT), rest))) => Some(rest),
        _ => None,
    }
}

fn escape(text: &str) -> Escape<'_> {
    let Some(opened) = text.strip_prefix("<!") else {
        return Ok(None);
    };
    let Some((body, _)) = opened[..opened.floor_char_boundary(MAX_ESCAPE_LENGTH)].split_once("!>")
    else {
        return Ok(None);
    };
    let name = body.trim_matches(' ').to_ascii_lowercase();
    let symbol = match (name.as_str(), name.parse()) {
        ("halt" | "h" | "halt code", _) => Symbol::Character(HALT),
        ("bell", _) => Symbol::Character(BELL),
        ("r", _) => Symbol::Row(0),
        (_, Ok(row)) => Symbol::Row(row),
        // GPM can write `<!` and `!>` too, but not with a space inside each and a single word between.
        _ if body.starts_with(' ')
            && body.ends_with(' ')
            && name.chars().all(char::is_alphanumeric) =>
        {
            return Err(format!(
                "`<!{}!>` is not halt, bell, R or a row from 0 to 255",
                shorten(body, 20)
            ));
        }
        _ => return Ok(None),
    };
    Ok(Some((symbol, &opened[body.len() + "!>".len()..])))
}

fn unrepresentable(code: Telecode, source: &str) -> String {
    format!("{code} cannot represent `{}`", one_line(source))
}
