//! A plan, and the ops that it is made of.

use super::bar_call::BarCall;
use super::function::Function;
use crate::languages::gpm::text::BLOCK;
use crate::source::Piece;

pub const MAX_SEPARATORS: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
#[repr(u8)]
pub enum Action {
    #[default]
    Nothing,
    Substitute(u16),
    /// Opens a call; or else computes `bar` with no frame, and goes on from the op `after` the call.
    Open {
        from_library: bool,
        bar: Option<BarCall>,
        after: u16,
    },
    Enter,
    Return,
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
    /// That is tried first, before the macro has a frame.
    pub function: Option<Function>,
}

impl Plan {
    pub fn size(&self) -> usize {
        size_of_val(&self.ops[..]) + self.function.as_ref().map_or(0, Function::size)
    }
}
