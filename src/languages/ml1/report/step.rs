//! The event that the observer sees.

use crate::engine::{Event, EventKind};
use crate::languages::ml1::environment::canonical_name;
use crate::languages::ml1::lexical::display_text;
use crate::languages::ml1::state::{Output, Stack};
use crate::source::{Position, Span};

/// The entry to the newest call, or the return from it.
pub struct Step<'a> {
    stack: &'a Stack,
    output: &'a Output,
    kind: EventKind,
}

impl<'a> Step<'a> {
    #[inline]
    pub fn new(stack: &'a Stack, output: &'a Output, kind: EventKind) -> Self {
        Self {
            stack,
            output,
            kind,
        }
    }
}

impl Event for Step<'_> {
    fn kind(&self) -> EventKind {
        self.kind
    }

    fn level(&self) -> usize {
        self.stack.top() - self.stack.base
    }

    fn name(&self) -> &[u8] {
        self.stack.display_name(self.stack.top()).canonical()
    }

    /// An argument is compared unevaluated. `text` is in canonical form, so the argument is put in
    /// that form too.
    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        let (stack, top) = (self.stack, self.stack.top());
        match stack.argument(top, number) {
            Some(range) => {
                canonical_name(&display_text(&stack.text_at(top).bytes[range])).as_bytes() == text
            }
            None => number == 0 && self.name() == text,
        }
    }

    fn defined_at(&self) -> Option<Position> {
        self.stack.call().definition.defined_at
    }

    fn output_len(&self) -> u64 {
        self.output.buffer().total()
    }

    #[inline]
    fn call_start(&self) -> Option<Position> {
        let (stack, top) = (self.stack, self.stack.top());
        stack.text_at(top).origin(stack.delimiters(top)[0].start)
    }

    fn called_at(&self) -> Option<Span> {
        self.stack.span(self.stack.top())
    }
}
