//! A plan, and the ops that it is made of.

use super::bar_call::BarCall;
use super::choice::Choice;
use crate::languages::gpm::text::BLOCK;
use crate::source::{Piece, Position};
use std::ops::Range;

pub const MAX_SEPARATORS: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
#[repr(u8)]
pub enum Action {
    #[default]
    Nothing,
    Substitute(u16),
    /// Opens a call; or else takes its shortcut, and goes on from the op `after` the call.
    Open {
        from_library: bool,
        shortcut: Shortcut,
        after: u16,
    },
    Enter,
    Return,
}

/// A way to compute a call's result with no frame, if the observer lets its steps be skipped.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Shortcut {
    None,
    Bar(BarCall),
    /// One of the plan's choices.
    Choice(u16),
}

#[derive(Clone, Debug, Default)]
pub struct Op {
    pub block: [u8; BLOCK],
    pub len: u8,
    /// The origin of the block's marks, other than separators, for a fault to point at. Empty if it has none.
    pub marks: Piece,
    /// Where items start in the block, if a call is open.
    pub starts: [u32; MAX_SEPARATORS],
    pub separators: u8,
    pub action: Action,
    /// The offset in the macro's text of the mark acted on.
    pub mark_at: u16,
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub ops: Vec<Op>,
    pub choices: Vec<Choice>,
    /// The choice that is its whole text, if one is. That is tried before the macro has a frame, and not by an op.
    pub base_case: Option<Choice>,
    /// For each op that enters a call with a shortcut, a range with the origin of every call mark in that call.
    pub call_origins: Vec<Range<Position>>,
    /// An upper bound on what its ops and one frame add to the stack, when its parameters are short.
    pub max_stack: usize,
}

impl Plan {
    pub fn size(&self) -> usize {
        size_of_val(&self.ops[..])
            + size_of_val(&self.choices[..]) * 2
            + size_of_val(&self.call_origins[..])
    }

    /// Whether the call that ends before the op `after`, or one in its items, may start in `source`.
    #[inline(always)]
    pub fn may_call_from(&self, after: u16, source: &Range<Position>) -> bool {
        let origins = &self.call_origins[usize::from(after) - 1];
        origins.start < source.end && source.start < origins.end
    }
}
