//! The first line of a file that names its own marks.

use super::dialect::Dialect;
use super::marks::{Marks, MarksError};
use std::ops::Range;

const DIRECTIVE: &str = "gpm903: marks=";

pub struct MarksLine {
    /// Where the marks are written. They end at white space, so that a comment can close after them.
    pub range: Range<usize>,
    pub marks: Result<Marks, MarksError>,
}

impl MarksLine {
    /// `None` if `file` starts with any other line, or the dialect has no extensions.
    pub fn of(file: &str, dialect: &Dialect) -> Option<Self> {
        let line = file.lines().next().filter(|_| dialect.has_extensions())?;
        let start = line.find(DIRECTIVE)? + DIRECTIVE.len();
        let characters = line[start..].split(char::is_whitespace).next()?;
        Some(Self {
            range: start..start + characters.len(),
            marks: Marks::new(characters, dialect),
        })
    }
}
