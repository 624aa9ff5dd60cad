//! The regular expressions of `regexp` and `patsubst`: Emacs's syntax on bytes, where the leftmost
//! match wins, and then the longest.
//!
//! `parser` has `builder` make a `program`. `prefilter` skips to where a match could start, and
//! `backtracker` tries it there, with a `memo` that keeps the time linear. `group_walk` finds the
//! groups again where GNU has rules of its own for them.
//!
//! No crate does this. `regex` has no back references, `fancy-regex` takes the first match and not
//! the longest, and bindings to a C library differ from one host to the next.

mod assertion;
mod backtracker;
mod bracket;
mod builder;
mod byte_set;
mod group_walk;
mod memo;
mod parser;
mod prefilter;
mod program;
#[cfg(test)]
mod tests;

use backtracker::{Backtracker, Scratch};
use prefilter::Prefilter;
use program::Program;
use std::ops::Range;
use thiserror::Error;

/// Why a pattern is not a regular expression, in GNU's words.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum RegexError {
    /// The pattern ends with `[` or `[^`.
    #[error("Invalid regular expression")]
    Invalid,
    /// A `[.x.]` or `[=x=]` does not hold exactly one byte.
    #[error("Invalid collation character")]
    Collation,
    /// The pattern ends in the middle of an escape.
    #[error("Trailing backslash")]
    TrailingBackslash,
    /// A back reference names a group that is not closed before it.
    #[error("Invalid back reference")]
    BackReference,
    /// A set is not closed.
    #[error("Unmatched [, [^, [:, [., or [=")]
    UnmatchedBracket,
    /// A group is not closed.
    #[error("Unmatched ( or \\(")]
    UnmatchedOpen,
    /// A `\)` closes no group.
    #[error("Unmatched ) or \\)")]
    UnmatchedClose,
    /// A range starts or ends with something other than a byte.
    #[error("Invalid range end")]
    RangeEnd,
}

/// A search was given up: back references took too long, or it needed hundreds of megabytes.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error("regular expression is too complex")]
pub struct TooComplex;

/// A compiled pattern.
#[derive(Clone, Debug)]
pub struct Regex {
    program: Program,
    prefilter: Prefilter,
}

impl Regex {
    /// Compiles `pattern`.
    pub fn new(pattern: &[u8]) -> Result<Self, RegexError> {
        let program = parser::parse(pattern)?;
        let prefilter = Prefilter::new(&program);
        Ok(Self { program, prefilter })
    }

    /// How many `\(` groups there are.
    pub fn groups(&self) -> usize {
        self.program.groups
    }

    /// Looks for a match that starts at `from` or later. Anchors also see the text before `from`.
    pub fn find_at(
        &self,
        text: &[u8],
        from: usize,
        captures: &mut Captures,
    ) -> Result<bool, TooComplex> {
        let Captures { spans, scratch } = captures;
        spans.clear();
        let mut candidate = self.prefilter.find(text, from);
        if candidate.is_none() {
            return Ok(false);
        }
        let mut backtracker = Backtracker::new(&self.program, text, scratch, spans);
        while let Some(start) = candidate {
            if let Some(ending) = backtracker.match_at(start)? {
                if self.program.needs_group_walk() {
                    group_walk::find_groups(&self.program, text, start, ending, spans)?;
                }
                return Ok(true);
            }
            candidate = self.prefilter.find(text, start + 1);
        }
        Ok(false)
    }
}

/// Where the last search matched. Reusing one saves each search from allocating.
#[derive(Clone, Debug, Default)]
pub struct Captures {
    spans: Vec<Span>,
    scratch: Scratch,
}

impl Captures {
    /// The text of group `n`, if it took part in the match. Group 0 is the whole match.
    pub fn get(&self, n: usize) -> Option<Range<usize>> {
        self.spans.get(n)?.range()
    }
}

/// The ends of a group, either of which may not have been reached yet.
#[derive(Clone, Copy, Debug)]
struct Span {
    start: usize,
    end: usize,
}

/// Stands for no position.
const NOWHERE: usize = usize::MAX;

impl Span {
    const UNSET: Self = Self::open(NOWHERE);

    const fn open(start: usize) -> Self {
        Self {
            start,
            end: NOWHERE,
        }
    }

    fn range(self) -> Option<Range<usize>> {
        (self.start <= self.end && self.end != NOWHERE).then_some(self.start..self.end)
    }
}
