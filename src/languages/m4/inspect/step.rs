//! The event that the observer sees.

use crate::engine::{Event, EventKind};
use crate::languages::m4::M4;
use crate::source::{Position, Span};

/// The entry to the call on top of the stack, or the return from it.
pub struct Step<'a> {
    m4: &'a M4,
    kind: EventKind,
}

impl<'a> Step<'a> {
    #[inline(always)]
    pub fn new(m4: &'a M4, kind: EventKind) -> Self {
        Self { m4, kind }
    }
}

impl Event for Step<'_> {
    #[inline]
    fn kind(&self) -> EventKind {
        self.kind
    }

    #[inline]
    fn level(&self) -> usize {
        self.m4.frames.len() - 1
    }

    #[inline]
    fn name(&self) -> &[u8] {
        &self.m4.frames.top().definition.name
    }

    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        if number == 0 {
            return self.name() == text;
        }
        let arguments = self
            .m4
            .arguments_at(self.level())
            .filter(|it| number <= it.len());
        arguments.is_some_and(|it| it.get(number).to_text().bytes() == text)
    }

    #[inline]
    fn called_at(&self) -> Option<Span> {
        self.m4.frames.last_call()
    }

    #[inline]
    fn defined_at(&self) -> Option<Position> {
        self.m4.frames.top().definition.defined_at
    }

    /// Diverted text counts when it is written.
    #[inline]
    fn output_len(&self) -> u64 {
        self.m4.output.written.total()
    }
}
