//! Tapes written out as a decimal number for each row.

use super::TapeError;
use crate::source::shorten;
use std::fmt::Write;

const ROWS_PER_LINE: usize = 20;

pub fn read(text: &str) -> Result<Vec<u8>, TapeError> {
    // Files that were joined end to end keep their byte-order marks.
    let is_space = |character: char| character.is_whitespace() || character == '\u{feff}';
    let (mut rows, mut rest) = (Vec::new(), text.trim_start_matches(is_space));
    while !rest.is_empty() {
        let error = |cause| TapeError::at_line(text, rest, cause);
        let after = if rest.starts_with('(') {
            rest.split_once(')')
                .ok_or_else(|| error("this comment is never closed".into()))?
                .1
        } else {
            let (number, after) =
                rest.split_at(rest.find(|c| is_space(c) || c == '(').unwrap_or(rest.len()));
            let not_a_row = |_| {
                error(format!(
                    "`{}` is not a row from 0 to 255",
                    shorten(number, 20)
                ))
            };
            rows.push(number.parse().map_err(not_a_row)?);
            after
        };
        rest = after.trim_start_matches(is_space);
    }
    Ok(rows)
}

pub fn write(rows: &[u8]) -> String {
    let mut text = String::with_capacity(rows.len() * 4 + rows.len() / ROWS_PER_LINE + 1);
    for line in rows.chunks(ROWS_PER_LINE) {
        for row in line {
            let _ = write!(text, "{row:4}");
        }
        text.push('\n');
    }
    text
}
