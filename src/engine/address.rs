//! Where a paused run holds its text, so that the debugger can work back from one byte of it.

use crate::source::Position;

/// A byte of a paused run's text. Every replay of the run has that byte at the same address, at the same step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub holder: Holder,
    pub offset: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// One of the engine's stacks, on which other text may take the same address later.
    Stack(u8),
    /// The text with the number that [`on_store`](super::Observer::on_store) was given. It never changes.
    Stored(u64),
}

/// Gives the origin that so many bytes are to have, from their address and the origin that they had.
pub type Labeller<'a> = dyn FnMut(Address, usize, Option<Position>) -> Position + 'a;

/// An engine that can start to track text in the middle of a run, although it has not done so before.
pub trait Addressable {
    /// Numbers the texts that it stores from now on, in order, from the one after `number`.
    fn number_texts_after(&mut self, number: u64);

    /// Gives all the text on its stacks new origins. Text that is stored already gets them when it is first read,
    /// from an observer's [`label`](super::Observer::label).
    fn label_text(&mut self, label: &mut Labeller);

    /// The origin of the byte at `offset` on a [stack](Holder::Stack).
    fn origin_on_stack(&self, stack: u8, offset: u64) -> Option<Position>;
}
