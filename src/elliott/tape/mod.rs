//! Paper tape: rows of eight holes, the telecodes that make text of them, and the files that hold them.

mod decimal;
mod drawing;
mod format;
mod tape_file;
mod telecode;
mod transcript;

pub use drawing::draw;
pub use format::Format;
pub use tape_file::TapeFile;
pub use telecode::HALT;
pub use transcript::strip_halt;

use crate::source::{DecodeError, one_line};
use std::path::Path;
use telecode::Telecode;

/// Why a file is not a tape, or a tape cannot be put in a file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TapeError {
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error("line {line}: {cause}")]
    AtLine { line: usize, cause: String },
    #[error("row {row}: {cause}")]
    AtRow { row: usize, cause: String },
}

impl TapeError {
    /// An error at the start of `rest`, which is the end of `text`.
    fn at_line(text: &str, rest: &str, cause: String) -> Self {
        Self::AtLine {
            line: text[..text.len() - rest.len()].matches('\n').count() + 1,
            cause,
        }
    }
}

/// Whether the file's name says that it holds a tape.
pub fn is_tape(path: &Path) -> bool {
    Format::named(path).is_some_and(|format| format != Format::Text)
}

/// The codes that the keyboard sends when `text` is typed, or what it has no key for.
///
/// A key sends one code, so a newline is a line feed alone.
pub fn keys(text: &str) -> Result<Vec<u8>, String> {
    let lines: Result<Vec<_>, _> = text.replace("\r\n", "\n").split('\n').map(typed).collect();
    Ok(lines?.join(&b'\n'))
}

/// The tape that a teleprinter punches for `text`, or what it has no key for. A newline is a return and a line feed.
pub fn typed(text: &str) -> Result<Vec<u8>, String> {
    let (code, mut rows) = (Telecode::T900, Vec::new());
    match text.chars().find(|&glyph| {
        code.punch(code.character_for_glyph(glyph), &mut rows)
            .is_none()
    }) {
        Some(glyph) => Err(format!(
            "the teleprinter has no key for `{}`",
            one_line(&glyph.to_string())
        )),
        None => Ok(rows),
    }
}
