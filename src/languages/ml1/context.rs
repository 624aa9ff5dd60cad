//! The context of a message, in the manual's words: each text being scanned and each call in progress.

use super::Ml1;
use super::alphabet::visible;
use super::definition::Meaning;
use super::pattern::layout_name;
use super::stack::Role;
use super::variables::System;
use crate::source::{Sources, count, one_line};
use std::ops::Range;

/// The longest text that a message quotes whole, in characters.
const LONGEST_QUOTED: usize = 64;
const MOST_ARGUMENTS: usize = 8;
const INNERMOST_SHOWN: usize = 5;
const OUTERMOST_SHOWN: usize = 2;

impl Ml1 {
    /// A line for each piece of text on the stack, innermost first. `place` is the point of interest in the newest.
    pub(super) fn context(&self, place: Range<usize>, sources: &Sources) -> Vec<String> {
        let stack = &self.stack;
        let newest = stack.cursors.len() - 1;
        let mut lines = Vec::new();
        let mut verb = "detected in";
        if stack.calls.len() > newest
            && !matches!(stack.call().definition.meaning, Meaning::Macro { .. })
        {
            lines.push(format!("{verb} {}", self.call_with_arguments(newest)));
            verb = "called from";
        }
        let left_out =
            (stack.floor + OUTERMOST_SHOWN)..(newest + 1).saturating_sub(INNERMOST_SHOWN);
        let left_out = if left_out.len() > 1 {
            left_out
        } else {
            stack.floor..stack.floor
        };
        for level in (stack.floor..left_out.start)
            .chain(left_out.end..=newest)
            .rev()
        {
            if level + 1 == left_out.start {
                lines.push(format!("… {} …", count(left_out.len(), "more level")));
            }
            let place = if level == newest {
                place.clone()
            } else {
                stack.extent(level)
            };
            let written = stack
                .text_at(level)
                .span(place.clone())
                .and_then(|span| sources.locate(span.start));
            let written = written
                .map(|location| format!("  ({location})"))
                .unwrap_or_default();
            lines.push(format!(
                "{verb} {} of {}{written}",
                self.lines(level, place),
                self.piece(level)
            ));
            let is_inserted = matches!(
                stack.cursors[level].role,
                Role::Argument { .. } | Role::Delimiter { .. }
            );
            verb = if is_inserted {
                "evaluated in"
            } else {
                "called from"
            };
        }
        lines
    }

    fn lines(&self, level: usize, place: Range<usize>) -> String {
        match (
            self.line(level, place.start),
            self.line(level, place.end.saturating_sub(1).max(place.start)),
        ) {
            (first, last) if first == last => format!("line {first}"),
            (first, last) => format!("lines {first} to {last}"),
        }
    }

    /// The number of a line in the piece at `level`. S2 numbers the last line of the source text to be read.
    pub(super) fn line(&self, level: usize, offset: usize) -> i64 {
        let (cursor, text) = (&self.stack.cursors[level], &self.stack.text_at(level).bytes);
        let newlines = |range| {
            text.get(range)
                .map_or(0, |text| memchr::memchr_iter(b'\n', text).count() as i64)
        };
        match cursor.role {
            Role::Source => self.variables[System::SourceLine]
                .saturating_sub(newlines(offset..text.len().max(1) - 1)),
            _ => 1 + newlines(cursor.start..offset),
        }
    }

    fn piece(&self, level: usize) -> String {
        match self.stack.cursors[level].role {
            Role::Source => "source text".into(),
            Role::Replacement => self.call_with_arguments(level - 1),
            Role::Operand => {
                format!(
                    "argument {} of {}",
                    self.stack.calls[level - 1].argument,
                    self.call_name(level - 1)
                )
            }
            Role::Argument { level, number } => {
                format!("argument {number} of {}", self.call_name(level as usize))
            }
            Role::Delimiter { level, number } => {
                format!("delimiter {number} of {}", self.call_name(level as usize))
            }
        }
    }

    /// "macro MCSUB (", or "insert %".
    pub(super) fn call_name(&self, level: usize) -> String {
        self.stack.calls[level]
            .definition
            .describe(self.stack.delimiters(level)[0].branch)
    }

    fn call_with_arguments(&self, level: usize) -> String {
        let (text, total) = (
            &self.stack.text_at(level).bytes,
            self.stack.delimiters(level).len() - 1,
        );
        let mut line = self.call_name(level)
            + if total == 0 {
                " with no arguments"
            } else {
                " with arguments"
            };
        for number in 1..=total.min(MOST_ARGUMENTS) {
            let argument = self
                .stack
                .trimmed_argument(level, number)
                .unwrap_or_default();
            line += &format!("  {number}) {}", quoted(&text[argument]));
        }
        if total > MOST_ARGUMENTS {
            line + "  …"
        } else {
            line
        }
    }
}

/// Text as a message shows it: on one line, never empty, and without the middle if it is long.
pub fn quoted(text: &[u8]) -> String {
    if let Some(name) = text.first().map_or(Some("(NULL)"), |&byte| {
        layout_name(byte).filter(|_| text.len() == 1)
    }) {
        return name.into();
    }
    // No more than this can be shown of either end.
    let reach = 4 * LONGEST_QUOTED;
    let (head, tail) = (
        visible(&text[..text.len().min(reach + 4)]),
        visible(&text[text.len().saturating_sub(reach)..]),
    );
    if head.chars().count() <= LONGEST_QUOTED {
        return one_line(&head);
    }
    let kept = LONGEST_QUOTED / 2 - 4;
    let head: String = head.chars().take(kept).collect();
    let tail: String = tail.chars().skip(tail.chars().count() - kept).collect();
    one_line(&format!("{head}  ---  {tail}"))
}
