//! A call in progress.

use super::stage::Stage;
use crate::languages::ml1::environment::Definition;
use std::ops::Range;
use std::rc::Rc;

/// A macro call or an insert that has all its delimiters.
#[derive(Clone, Debug)]
pub struct Call {
    pub definition: Rc<Definition>,
    /// Its delimiters, name first, as indices into the stack's matches.
    pub matches: Range<usize>,
    /// Where its temporary variables start among the stack's.
    pub temporaries: usize,
    /// How many calls of macros had been made, this one included.
    pub number: i64,
    /// The calls of substitution macros in progress, this one included.
    pub nesting: u32,
    /// The lengths of the operands and of the output when it was entered.
    pub values: usize,
    pub output: u64,
    /// For an operation macro or an insert, the argument being evaluated: its number, the start of
    /// its value, and what it is for.
    pub argument: u8,
    pub operand: usize,
    pub stage: Stage,
}
