//! The event that the observer sees.

use crate::engine::{Event, EventKind};
use crate::languages::ml1::environment::canonical_name;
use crate::languages::ml1::lexical::display_text;
use crate::languages::ml1::state::Stack;
use crate::source::Span;

/// The entry to the newest call, or the return from it.
pub struct Step<'a> {
    stack: &'a Stack,
    kind: EventKind,
}

impl<'a> Step<'a> {
    #[inline]
    pub fn new(stack: &'a Stack, kind: EventKind) -> Self {
        Self { stack, kind }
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

    fn called_at(&self) -> Option<Span> {
        self.stack.span(self.stack.top())
    }
}
