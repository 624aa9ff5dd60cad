//! A macro that changes nothing, compiled so that a whole call of it needs no frame.
//!
//! Its text may hold plain text, parameters, BAR, COND, LEG and calls of other such macros. Each item must be a
//! short [`Value`] with no marks in it. The quoted branch of a COND or LEG then has the same calls whatever values
//! are put in it, so it can be compiled too. A branch that does anything else is compiled to [`Op::Decline`].

mod compiler;
mod parser;
mod record;
mod value;

pub use compiler::compile;
pub use value::{ShortText, Value};

use crate::languages::gpm::number::Operator;
use crate::languages::gpm::syntax::{Builtin, BuiltinSet};
use crate::source::Position;
use record::Record;
use std::ops::Range;

/// Those that a function can stand in for, by the names that every dialect gives them.
const BUILTINS: [(&[u8], Builtin); 3] = [
    (b"BAR", Builtin::Bar),
    (b"COND", Builtin::Cond),
    (b"LEG", Builtin::Leg),
];

/// The place of a value among those of one call. Its items come first.
pub type Slot = u8;
pub const MAX_SLOTS: usize = 1 << Slot::BITS;

/// The index of an op.
pub type Label = u32;

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub ops: Vec<Op>,
    /// From the first item that it substitutes to the last.
    items: Range<Slot>,
    pub slots: Slot,
    /// Those that it stands in for.
    pub builtins: BuiltinSet,
    /// An upper bound on what its frame, and the calls that it opens, would add to the stacks.
    pub max_stack: usize,
    /// A range with the origin of each of its call marks.
    call_origins: Range<Position>,
    pub record: Record,
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Op {
    WriteText(ShortText),
    WriteValue(Slot),
    /// A separator that is outside all the calls in its text.
    WriteSeparator,
    /// What is written from here on is an item, until that is ended and moved to a slot.
    BeginItem,
    EndItem(Slot),
    Bar {
        operator: Operator,
        operands: [Operand; 2],
        result: Slot,
    },
    /// Enters COND, and goes to the branch of the first key that is the value, or else to the default.
    Cond {
        value: Operand,
        keys: Box<[(Operand, Label)]>,
        default: Label,
    },
    /// Enters LEG, and goes to the branch for the number's sign.
    Leg {
        number: Operand,
        branches: [Label; 3],
    },
    /// Returns from COND or LEG, and goes to the op after its last branch.
    EndBranch(Label),
    Call(Call),
    /// The call needs frames after all.
    Decline,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// The first is the name.
    pub items: Box<[Operand]>,
    pub from_library: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Slot(Slot),
    Constant(Value),
}

impl Function {
    #[inline(always)]
    pub fn used_items(&self) -> Range<usize> {
        self.items.start.into()..self.items.end.into()
    }

    pub fn size(&self) -> usize {
        // Half is allowed for the operands of its calls.
        2 * size_of_val(&self.ops[..])
    }

    #[inline(always)]
    pub fn may_call_builtin(&self, name: &[u8]) -> bool {
        let is_called = |&(known, builtin)| known == name && self.builtins.contains(builtin);
        BUILTINS.iter().any(is_called)
    }

    #[inline(always)]
    pub fn may_call_from(&self, source: &Range<Position>) -> bool {
        self.call_origins.start < source.end && source.start < self.call_origins.end
    }
}

impl Operand {
    #[inline(always)]
    pub fn value<'a>(&'a self, slots: &'a [Value]) -> &'a Value {
        match self {
            Self::Slot(slot) => &slots[usize::from(*slot)],
            Self::Constant(value) => value,
        }
    }
}
