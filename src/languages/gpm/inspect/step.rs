//! A step, as the observer sees it.

use crate::engine::{Event, EventKind};
use crate::languages::gpm::output::Output;
use crate::languages::gpm::stack::Stacks;
use crate::source::{Position, Span};

/// The entry to, or return from, the top frame.
pub struct Step<'a> {
    stacks: &'a Stacks,
    output: &'a Output,
    kind: EventKind,
}

impl<'a> Step<'a> {
    #[inline(always)]
    pub fn new(stacks: &'a Stacks, output: &'a Output, kind: EventKind) -> Self {
        Self {
            stacks,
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
        self.stacks.depth() - 1
    }

    fn name(&self) -> &[u8] {
        let entered = &self.stacks.entered;
        // A debugger asks this at every step, and only a library's call can be renamed.
        if entered.top.call.from_library {
            entered.shown_name(entered.depth())
        } else {
            entered.item(0)
        }
    }

    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        let entered = &self.stacks.entered;
        if entered.is_quoted_text(entered.depth()) {
            number == 0 && self.name() == text
        } else {
            entered.top_items().get(number) == Some(text)
        }
    }

    fn is_hidden(&self) -> bool {
        self.stacks.entered.is_hidden(self.stacks.entered.depth())
    }

    fn is_hidden_at(&self, level: usize) -> bool {
        self.stacks.is_hidden(level)
    }

    #[inline(always)]
    fn call_start(&self) -> Option<Position> {
        self.stacks.entered.top_call_origin()
    }

    fn defined_at(&self) -> Option<Position> {
        let entered = &self.stacks.entered;
        entered.definition_of(&entered.top)?.defined_at
    }

    fn output_len(&self) -> u64 {
        self.output.total(&self.stacks.collecting)
    }

    fn called_at(&self) -> Option<Span> {
        self.stacks.entered.shown_call(self.stacks.entered.depth())
    }
}
