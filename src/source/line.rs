//! Lines of source text.

use super::{Position, escape};
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

/// A line of one source, without its newline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    pub number: u64,
    pub start: Position,
    pub text: &'a str,
}

impl Line<'_> {
    /// Its positions, with that of the newline.
    pub fn positions(self) -> Range<Position> {
        self.start..self.start.advance(self.text.len() + 1)
    }
}

/// A line of a file, whichever time the file is read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileLine {
    /// As [`Sources::file`](super::Sources::file) gives it.
    pub file: PathBuf,
    /// The file's name as it is shown.
    pub name: String,
    pub number: u64,
}

impl fmt::Display for FileLine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", escape(&self.name), self.number)
    }
}
