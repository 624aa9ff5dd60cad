//! The context of a message, in the manual's words: each text being scanned and each call in
//! progress.

use crate::languages::ml1::environment::{Semantics, SystemVariable, VariableStore};
use crate::languages::ml1::lexical::{display_text, layout_name};
use crate::languages::ml1::state::{PieceKind, Stack};
use crate::source::{Sources, count, one_line};
use std::ops::Range;

/// The longest text that a message quotes whole, in characters.
const MAX_QUOTED_CHARS: usize = 64;
const MAX_ARGUMENTS: usize = 8;
const INNERMOST_SHOWN: usize = 5;
const OUTERMOST_SHOWN: usize = 2;

/// Describes the stack for a message.
pub struct ContextPrinter<'a> {
    stack: &'a Stack,
    variables: &'a VariableStore,
}

impl<'a> ContextPrinter<'a> {
    pub fn new(stack: &'a Stack, variables: &'a VariableStore) -> Self {
        Self { stack, variables }
    }

    /// A line for each piece of text on the stack, innermost first. `place` is the point of
    /// interest in the newest.
    pub fn lines(&self, place: Range<usize>, sources: &Sources) -> Vec<String> {
        let stack = self.stack;
        let newest = stack.cursors.len() - 1;
        let mut lines = Vec::new();
        let mut verb = "detected in";
        if stack.calls.len() > newest
            && !matches!(stack.call().definition.semantics, Semantics::Macro { .. })
        {
            lines.push(format!("{verb} {}", self.call_with_arguments(newest)));
            verb = "called from";
        }
        let omitted = (stack.base + OUTERMOST_SHOWN)..(newest + 1).saturating_sub(INNERMOST_SHOWN);
        let omitted = if omitted.len() > 1 {
            omitted
        } else {
            stack.base..stack.base
        };
        for level in (stack.base..omitted.start)
            .chain(omitted.end..=newest)
            .rev()
        {
            if level + 1 == omitted.start {
                lines.push(format!("… {} …", count(omitted.len(), "more level")));
            }
            let place = if level == newest {
                place.clone()
            } else {
                stack.extent(level)
            };
            let location = stack
                .text_at(level)
                .span(place.clone())
                .and_then(|span| sources.locate(span.start));
            let location = location
                .map(|location| format!("  ({location})"))
                .unwrap_or_default();
            lines.push(format!(
                "{verb} {} of {}{location}",
                self.line_range(level, place),
                self.describe_piece(level)
            ));
            let is_inserted = matches!(
                stack.cursors[level].kind,
                PieceKind::Argument { .. } | PieceKind::Delimiter { .. }
            );
            verb = if is_inserted {
                "evaluated in"
            } else {
                "called from"
            };
        }
        lines
    }

    fn line_range(&self, level: usize, place: Range<usize>) -> String {
        match (
            self.line_number(level, place.start),
            self.line_number(level, place.end.saturating_sub(1).max(place.start)),
        ) {
            (first, last) if first == last => format!("line {first}"),
            (first, last) => format!("lines {first} to {last}"),
        }
    }

    /// The number of a line in the piece at `level`. S2 numbers the last line of the source text to
    /// be read.
    pub fn line_number(&self, level: usize, offset: usize) -> i64 {
        let (cursor, text) = (&self.stack.cursors[level], &self.stack.text_at(level).bytes);
        let newlines = |range| {
            text.get(range)
                .map_or(0, |text| bytecount::count(text, b'\n') as i64)
        };
        match cursor.kind {
            PieceKind::Source => self.variables[SystemVariable::SourceLine]
                .saturating_sub(newlines(offset..text.len().max(1) - 1)),
            _ => 1 + newlines(cursor.start..offset),
        }
    }

    fn describe_piece(&self, level: usize) -> String {
        match self.stack.cursors[level].kind {
            PieceKind::Source => "source text".into(),
            PieceKind::Replacement => self.call_with_arguments(level - 1),
            PieceKind::Operand => {
                format!(
                    "argument {} of {}",
                    self.stack.calls[level - 1].argument,
                    self.stack.describe_call(level - 1)
                )
            }
            PieceKind::Argument { level, number } => {
                format!(
                    "argument {number} of {}",
                    self.stack.describe_call(level as usize)
                )
            }
            PieceKind::Delimiter { level, number } => {
                format!(
                    "delimiter {number} of {}",
                    self.stack.describe_call(level as usize)
                )
            }
        }
    }

    fn call_with_arguments(&self, level: usize) -> String {
        let (text, total) = (
            &self.stack.text_at(level).bytes,
            self.stack.delimiters(level).len() - 1,
        );
        let mut line = self.stack.describe_call(level)
            + if total == 0 {
                " with no arguments"
            } else {
                " with arguments"
            };
        for number in 1..=total.min(MAX_ARGUMENTS) {
            let argument = self
                .stack
                .trimmed_argument(level, number)
                .unwrap_or_default();
            line += &format!("  {number}) {}", quoted(&text[argument]));
        }
        if total > MAX_ARGUMENTS {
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
    // Decode only as much of each end as can be shown.
    let max_bytes = 4 * MAX_QUOTED_CHARS;
    let (head, tail) = (
        display_text(&text[..text.len().min(max_bytes + 4)]),
        display_text(&text[text.len().saturating_sub(max_bytes)..]),
    );
    if head.chars().count() <= MAX_QUOTED_CHARS {
        return one_line(&head);
    }
    let kept = MAX_QUOTED_CHARS / 2 - 4;
    let head: String = head.chars().take(kept).collect();
    let tail: String = tail.chars().skip(tail.chars().count() - kept).collect();
    one_line(&format!("{head}  ---  {tail}"))
}
