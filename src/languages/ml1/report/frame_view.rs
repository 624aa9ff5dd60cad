//! The stack as the debugger's frames.

use crate::engine::{Frame, FrameState, MAX_ITEMS_SHOWN, Scan, excerpt};
use crate::languages::ml1::lexical::{char_offsets, display_text, trimmed};
use crate::languages::ml1::recognition::{DelimiterMatch, OpenConstruction};
use crate::languages::ml1::state::{Cursor, PieceKind, Sink, Stack, Values};
use crate::source::shorten;

/// The characters of a delimiter that a frame shows.
const MAX_DELIMITER_CHARS: usize = 32;

/// A read-only view. Its public methods count levels from the stack's base.
pub struct FrameView<'a> {
    stack: &'a Stack,
    values: &'a Values,
    /// The outermost construction that lacks a delimiter. There is one only after the search for it
    /// has ended the process.
    open: Option<&'a OpenConstruction>,
    /// Whether the newest call has just returned.
    has_returned: bool,
}

impl<'a> FrameView<'a> {
    pub fn new(
        stack: &'a Stack,
        values: &'a Values,
        open: Option<&'a OpenConstruction>,
        has_returned: bool,
    ) -> Self {
        Self {
            stack,
            values,
            open,
            has_returned,
        }
    }

    pub fn depth(&self) -> usize {
        self.stack.calls.len() - self.stack.base + usize::from(self.open.is_some())
    }

    pub fn frame(&self, level: usize) -> Frame {
        let (stack, level) = (self.stack, level + self.stack.base);
        let frame = Frame {
            items: self
                .arguments(level)
                .take(MAX_ITEMS_SHOWN)
                .map(head)
                .collect(),
            details: vec![self.describe_delimiters(level)],
            ..Frame::default()
        };
        if let Some(open) = self.open.filter(|_| level == stack.calls.len()) {
            return Frame {
                name: open.definition.display_names[open.name.branch as usize]
                    .text()
                    .to_owned(),
                state: FrameState::Collecting,
                called_at: stack.text_at(level).span(open.name.range()),
                defined_at: open.definition.defined_at,
                ..frame
            };
        }
        let mut frame = Frame {
            name: stack.display_name(level).text().to_owned(),
            state: if self.has_returned && level == stack.top() {
                FrameState::Gave(self.return_value())
            } else {
                FrameState::Entered
            },
            scan: stack.cursors.get(level + 1).map(|cursor| self.scan(cursor)),
            called_at: stack.span(level),
            defined_at: stack.calls[level].definition.defined_at,
            ..frame
        };
        frame.details.extend(self.describe_temporaries(level));
        frame.details.extend(self.describe_scan(level));
        frame
    }

    /// Every argument, whole.
    pub fn items(&self, level: usize) -> Vec<String> {
        self.arguments(level + self.stack.base)
            .map(display_text)
            .collect()
    }

    /// The delimiters of a call, or those found so far of the open construction.
    fn delimiters(&self, level: usize) -> &'a [DelimiterMatch] {
        let stack = self.stack;
        if level < stack.calls.len() {
            stack.delimiters(level)
        } else {
            &stack.matches[stack.calls.last().map_or(0, |call| call.matches.end)..]
        }
    }

    fn arguments(&self, level: usize) -> impl Iterator<Item = &'a [u8]> {
        let text = &self.stack.text_at(level).bytes;
        self.delimiters(level)
            .windows(2)
            .map(|pair| &text[trimmed(text, pair[0].end..pair[1].start)])
    }

    fn scan(&self, cursor: &Cursor) -> Scan {
        let text = self.stack.text(cursor);
        let (before, after) = (
            &text.bytes[cursor.start..cursor.at],
            &text.bytes[cursor.at..cursor.end],
        );
        let next = if after.is_empty() {
            char_offsets(before)
                .next_back()
                .map(|last| cursor.start + last)
        } else {
            Some(cursor.at)
        };
        Scan {
            before: display_text(excerpt::tail(before)),
            after: head(after),
            span: next.and_then(|at| text.span(at..at + 1)),
        }
    }

    /// The value of the newest call, which has just returned.
    fn return_value(&self) -> String {
        let call = self.stack.call();
        match self.stack.cursor().sink {
            Sink::Output => self.values.output.buffer().since(call.output, display_text),
            _ => head(&self.values.operands.bytes[call.values..]),
        }
    }

    fn describe_delimiters(&self, level: usize) -> String {
        let text = &self.stack.text_at(level).bytes;
        let mut line = "delimiters:".to_owned();
        for delimiter in self.delimiters(level).iter().take(MAX_ITEMS_SHOWN + 1) {
            line += &format!(
                " <{}>",
                shorten(&head(&text[delimiter.range()]), MAX_DELIMITER_CHARS)
            );
        }
        line
    }

    fn describe_temporaries(&self, level: usize) -> Option<String> {
        let values = &self.stack.temporaries[self.stack.temporaries_of(level)];
        let values: Vec<String> = values
            .iter()
            .zip(1..=MAX_ITEMS_SHOWN)
            .map(|(value, number)| format!("T{number}={value}"))
            .collect();
        (!values.is_empty()).then(|| format!("temporaries: {}", values.join(" ")))
    }

    /// What the call at `level` is scanning, unless that is its replacement text.
    fn describe_scan(&self, level: usize) -> Option<String> {
        let cursor = self.stack.cursors.get(level + 1)?;
        let name = |level: u32| self.stack.display_name(level as usize).text();
        Some(match (cursor.label_search, cursor.kind) {
            (Some(search), _) => format!("searching for label {}", search.label),
            (_, PieceKind::Operand) => format!(
                "evaluating its argument {}",
                self.stack.calls[level].argument
            ),
            (_, PieceKind::Argument { level, number }) => {
                format!("evaluating argument {number} of {}", name(level))
            }
            (_, PieceKind::Delimiter { level, number }) => {
                format!("evaluating delimiter {number} of {}", name(level))
            }
            _ => return None,
        })
    }
}

fn head(text: &[u8]) -> String {
    display_text(excerpt::head(text))
}
