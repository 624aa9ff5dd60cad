//! The event that the observer sees.

use super::call::{Call, CallKind};
use super::introduction::Verb;
use super::layout::Layout;
use super::text::is_blank;
use crate::engine::{Event, EventKind};
use crate::source::{Position, Span};

/// The entry to the newest call, or the return from it.
pub struct Step<'a> {
    calls: &'a [Call],
    layout: &'a Layout,
    kind: EventKind,
}

impl<'a> Step<'a> {
    pub fn new(calls: &'a [Call], layout: &'a Layout, kind: EventKind) -> Self {
        Self {
            calls,
            layout,
            kind,
        }
    }
}

impl Event for Step<'_> {
    fn kind(&self) -> EventKind {
        self.kind
    }

    fn level(&self) -> usize {
        self.calls.len() - 1
    }

    fn name(&self) -> &[u8] {
        fold_verb(&self.calls[self.level()].name).as_bytes()
    }

    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        let item = self.calls[self.level()].item(number);
        item.is_some_and(|item| canonical_name(&item).as_bytes() == text)
    }

    fn defined_at(&self) -> Option<Position> {
        match &self.calls[self.level()].kind {
            CallKind::Insert(introduction, _) => Some(introduction.identifier.span().start),
            _ => None,
        }
    }

    fn output_len(&self) -> u64 {
        self.layout.offset()
    }

    fn called_at(&self) -> Option<Span> {
        Some(self.calls[self.level()].called_at)
    }
}

/// The form of a name in events and changes: without blanks, which never count in an identifier.
pub fn canonical_name(typed: &str) -> String {
    fold_verb(&typed.replace(is_blank, "")).to_owned()
}

/// `replace` and `modify` may be written in any case, and become lower case. Any other name is
/// unchanged.
pub fn fold_verb(name: &str) -> &str {
    Verb::named(name).map_or(name, |verb| verb.name())
}
