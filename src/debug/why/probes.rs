//! Observers that find which steps need tracking. They track nothing themselves, and so run at nearly batch speed.

use super::labels::Labels;
use crate::engine::{CopyKind, Event, Observer, TextCopy};
use crate::source::{Piece, Position};

/// Pauses at the step after the text with some number is stored.
pub struct StoreProbe {
    pub number: u64,
    pub is_stored: bool,
}

impl Observer for StoreProbe {
    const TRACKS_TEXT: bool = false;

    #[inline(always)]
    fn pauses_at(&mut self, _: &impl Event) -> bool {
        self.is_stored
    }

    #[inline(always)]
    fn skippable_steps(&self) -> u64 {
        if self.is_stored { 0 } else { u64::MAX }
    }

    fn on_store(&mut self, number: u64, _: usize, _: &[Piece]) {
        self.is_stored |= number == self.number;
    }
}

/// Gives no copy a label. So a byte that still has the label of its own address has not moved.
#[derive(Default)]
pub struct StackProbe(pub Labels);

impl Observer for StackProbe {
    const TRACKS_TEXT: bool = false;

    #[inline(always)]
    fn pauses_at(&mut self, _: &impl Event) -> bool {
        false
    }

    #[inline(always)]
    fn skippable_steps(&self) -> u64 {
        u64::MAX
    }

    #[inline]
    fn on_copy(
        &mut self,
        origin: Position,
        _: usize,
        _: CopyKind,
        _: impl FnOnce() -> TextCopy,
    ) -> Position {
        self.0.real(origin)
    }

    fn written_at(&self, origin: Position) -> Position {
        self.0.real(origin)
    }
}
