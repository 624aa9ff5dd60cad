//! A run's output: reading it, searching it, and going to the step at which it came out.

use crate::session::{Outcome, Result, Session, SessionError};
use std::ops::Range;

/// A character of the output. Lines and columns count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputPlace {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
    pub character: char,
}

/// The first match on a line of the output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputMatch<'a> {
    pub line: usize,
    pub column: usize,
    pub text: &'a str,
    /// In bytes of `text`.
    pub range: Range<usize>,
    /// Whether the run has gone back to before it came out.
    pub is_later: bool,
}

impl Session {
    /// The output of the latest run up to its present step, or else the latest value at a stop.
    pub fn last_output(&self) -> &str {
        let of_run = || self.latest_run().map(|run| run.debugger.output());
        self.printed().or_else(of_run).unwrap_or_default()
    }

    /// The run's output up to its present step. It becomes the last output.
    pub fn output(&mut self) -> &str {
        self.forget_evaluation();
        self.last_output()
    }

    /// Searches all that the run has ever output.
    pub fn find<'a>(&'a mut self, text: &'a str) -> Result<impl Iterator<Item = OutputMatch<'a>>> {
        let len_so_far = self.output().len();
        let output = self.latest_run().map(|run| run.debugger.furthest_output());
        let output = output.filter(|it| !it.is_empty());
        let output = output.ok_or(SessionError::NoOutput)?;
        let mut next_line = 0;
        let lines = output.split_inclusive('\n').zip(1..);
        Ok(lines.filter_map(move |(whole, line)| {
            let start = next_line;
            next_line += whole.len();
            let reach = output.ceil_char_boundary(next_line + text.len().saturating_sub(1));
            let at = output[start..reach]
                .find(text)
                .filter(|&at| at < whole.len())?;
            let shown = whole.strip_suffix('\n').unwrap_or(whole);
            Some(OutputMatch {
                line,
                column: whole[..at].chars().count() + 1,
                text: shown,
                range: at..shown.len().min(at + text.len()),
                is_later: start + at >= len_so_far,
            })
        }))
    }

    /// Takes the run, past any points, to the first visible step whose output has that character.
    pub fn go_to(&mut self, line: usize, column: Option<usize>) -> Result<(OutputPlace, Outcome)> {
        self.current_run().ok_or(SessionError::NotRunning)?;
        let (place, step) = self.replay_run(|debugger, interrupted, host| {
            let output = debugger.output_to_line(line, interrupted, host);
            let place = OutputPlace::find(&output, line, column)?;
            Ok((
                place,
                debugger.step_of_output(place.offset, interrupted, host),
            ))
        })?;
        self.attach()?;
        self.drive(|debugger, settings, host| debugger.seek_visible(step, settings, host))?;
        Ok((place, self.settle(None)?))
    }
}

impl OutputPlace {
    /// With no column, it takes the line's first visible character.
    pub(super) fn find(output: &str, line: usize, column: Option<usize>) -> Result<Self> {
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
        Ok(Self {
            offset: line_start + within,
            line,
            column,
            character,
        })
    }
}
