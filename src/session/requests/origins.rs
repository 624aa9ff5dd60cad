//! The last output, and where its characters came from.

use crate::debug::Origin;
use crate::engine::TextCopy;
use crate::session::{Result, Session, SessionError};
use crate::source::Span;

/// A character of the output, and its history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputOrigin {
    pub character: char,
    pub column: usize,
    /// `None` if the run was too long for it to be kept.
    pub source: Option<(OriginKind, Span)>,
    /// The calls that copied it, in order.
    pub copies: Vec<TextCopy>,
    /// Whether it was copied too often for the later copies to be recorded.
    pub is_incomplete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OriginKind {
    Written,
    /// By a built-in, in the call at that place.
    Computed,
    /// By a hidden library, for the user's call at that place.
    Library,
}

impl Session {
    /// The output of the latest run, up to its present step.
    pub fn last_output(&self) -> &str {
        self.latest_run().map_or("", |run| run.debugger.output())
    }

    /// Lines and columns count from 1. With no column, it takes the first visible character.
    pub fn why(&mut self, line: usize, column: Option<usize>) -> Result<OutputOrigin> {
        let (origin, column, character) = self.replay_latest(|debugger, interrupted, host| {
            let (offset, column, character) = find(debugger.output(), line, column)?;
            Ok((debugger.why(offset, interrupted, host), column, character))
        })?;
        let source = origin.as_ref().map(|origin| self.visible_source(origin));
        let is_incomplete = origin.as_ref().is_some_and(|origin| origin.is_incomplete);
        let mut copies = origin.map(|origin| origin.copies).unwrap_or_default();
        copies.retain(|copy| copy.called_at.is_none_or(|call| self.is_visible(call)));
        copies.dedup();
        Ok(OutputOrigin {
            character,
            column,
            source,
            copies,
            is_incomplete,
        })
    }

    fn visible_source(&self, origin: &Origin) -> (OriginKind, Span) {
        let written_at = Span::at(origin.written_at);
        match origin.user_call {
            Some(call) if !self.is_visible(written_at) => (OriginKind::Library, call),
            _ if origin.is_computed => (OriginKind::Computed, written_at),
            _ => (OriginKind::Written, written_at),
        }
    }

    fn is_visible(&self, span: Span) -> bool {
        self.shows_hidden() || !self.sources().is_built_in(span.start.source())
    }
}

/// The offset, column and character of a place in the output.
fn find(output: &str, line: usize, column: Option<usize>) -> Result<(usize, usize, char)> {
    let lines = || output.split_inclusive('\n');
    let Some(text) = line.checked_sub(1).and_then(|index| lines().nth(index)) else {
        let lines = lines().count();
        return Err(SessionError::NoSuchLine { lines });
    };
    let first_visible = || text.chars().position(|it| !it.is_whitespace());
    let column = column.unwrap_or_else(|| first_visible().unwrap_or_default() + 1);
    let found = column
        .checked_sub(1)
        .and_then(|index| text.char_indices().nth(index));
    let Some((within, character)) = found else {
        let columns = text.chars().count();
        return Err(SessionError::NoSuchColumn { line, columns });
    };
    let line_start: usize = lines().take(line - 1).map(str::len).sum();
    Ok((line_start + within, column, character))
}
