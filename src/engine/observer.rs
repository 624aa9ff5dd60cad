//! Watching a run. An engine is generic over its observer, so a run that nobody watches pays nothing.

use super::{Address, Warning};
use crate::source::{Piece, Position, Span};
use std::borrow::Cow;
use std::ops::Range;

/// The kinds of step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A call has its items, and its frame is on top of the stack; nothing of it is evaluated yet.
    Enter,
    /// A call is complete and its local definitions have ended; its frame is still on top.
    Return,
    /// A machine is about to obey an instruction.
    Instruction,
}

/// One step. Its facts are worked out only if they are asked for.
pub trait Event {
    fn kind(&self) -> EventKind;

    /// The level of the frame on top of the stack.
    fn level(&self) -> usize;

    /// What a breakpoint is set on, in the engine's [internal](super::Engine::to_internal) form.
    fn name(&self) -> &[u8];

    /// The name of the call on top of the stack. For a machine, that is a subroutine.
    fn call_name(&self) -> Cow<'_, [u8]> {
        self.name().into()
    }

    /// Whether item `number` is `text`, which is in internal form. The name is item 0.
    fn item_is(&self, number: usize, text: &[u8]) -> bool;

    /// Whether the call is internal to a library.
    fn is_hidden(&self) -> bool {
        false
    }

    /// The same of the call at an outer `level`.
    fn is_hidden_at(&self, _level: usize) -> bool {
        false
    }

    /// The call as the user is shown it, which for a library's call may be the user's call of the library.
    fn called_at(&self) -> Option<Span>;

    /// Where the first character of the call itself was written.
    fn call_start(&self) -> Option<Position> {
        self.called_at().map(|call| call.start)
    }

    fn defined_at(&self) -> Option<Position>;

    /// The bytes output so far. Only the difference between two steps means anything.
    fn output_len(&self) -> u64;
}

/// What happened to a watched name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Defined,
    Updated,
    Ended,
}

/// A call that copied some text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextCopy {
    pub name: String,
    /// What the call did with the text, such as "had it in its text" or "was given it as item 2".
    pub how: String,
    pub called_at: Option<Span>,
}

/// Whether a copy is the copying call's own work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CopyKind {
    /// The macro's own text, or what a built-in has computed.
    Expansion,
    /// Text that was made elsewhere, such as an item.
    Transfer,
    /// The same, as it is put in a definition.
    Storage,
    /// The same, as it is put aside to be output later.
    Deferral,
}

/// Receives an engine's steps, and may pause it.
pub trait Observer {
    /// Whether the engine must keep the origin of all text, and call [`on_copy`](Self::on_copy) and
    /// [`on_output`](Self::on_output). Otherwise it need keep only what locates a fault.
    const TRACKS_TEXT: bool;

    /// Whether the engine must look for likely mistakes, and call [`on_warning`](Self::on_warning).
    const CHECKS: bool = false;

    /// Whether the engine must call [`pauses_at`](Self::pauses_at) at all.
    const SEES_STEPS: bool = true;

    /// Called once for each step, and never again on resuming from it. `true` pauses the run there.
    fn pauses_at(&mut self, event: &impl Event) -> bool;

    /// Whether the engine may take the next `steps` without reporting each, which is quicker.
    /// The two tests tell whether they may call or change what has a given name, and whether they may enter a call
    /// that starts in a given piece of source. If it tracks text, they copy none.
    #[inline(always)]
    fn may_skip_steps(
        &mut self,
        steps: u64,
        _may_call: impl Fn(&[u8]) -> bool,
        _may_start_in: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        steps.max(1) <= self.skippable_steps()
    }

    /// The most steps that it would let be skipped. An engine asks this, and offers to skip none, before it takes
    /// steps whose number or success it does not yet know. An observer that neither counts nor tests the steps that
    /// are skipped need give only this.
    fn skippable_steps(&self) -> u64 {
        0
    }

    /// The definition of `name`, in internal form, has changed. An event follows soon.
    fn on_change(&mut self, _name: &[u8], _change: Change) {}

    /// A call is copying `len` bytes that came from `origin`. The copy takes the origin returned.
    #[inline]
    fn on_copy(
        &mut self,
        origin: Position,
        _len: usize,
        _kind: CopyKind,
        _by: impl FnOnce() -> TextCopy,
    ) -> Position {
        origin
    }

    /// An [addressable](super::Addressable) engine has stored `len` bytes in a definition, as its text with this `number`.
    #[inline]
    fn on_store(&mut self, _number: u64, _len: usize, _origins: &[Piece]) {}

    /// The origin for stored text that is read after [`label_text`](super::Addressable::label_text).
    fn label(&mut self, _address: Address, _len: usize, origin: Option<Position>) -> Position {
        origin.unwrap_or_default()
    }

    /// Where text was written, given an origin that [`on_copy`](Self::on_copy) may have returned.
    #[inline]
    fn written_at(&self, origin: Position) -> Position {
        origin
    }

    /// The next `len` bytes of the output came from `origin`. Told before the event that follows them.
    fn on_output(&mut self, _len: usize, _origin: Option<Position>) {}

    /// The same mistake may be told many times.
    fn on_warning(&mut self, _warning: Warning) {}
}

/// The observer of a batch run.
pub struct Unobserved;

impl Observer for Unobserved {
    const TRACKS_TEXT: bool = false;
    const SEES_STEPS: bool = false;

    #[inline(always)]
    fn pauses_at(&mut self, _: &impl Event) -> bool {
        false
    }

    #[inline(always)]
    fn skippable_steps(&self) -> u64 {
        u64::MAX
    }
}
