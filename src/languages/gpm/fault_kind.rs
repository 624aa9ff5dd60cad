//! What can go wrong in an expansion.

use super::expression::ExpressionError;
use super::number::{ArithmeticError, NumberError};
use super::syntax::{Builtin, MarksError};
use crate::source::{ReadError, Span};

/// A fault leaves the stacks as they were, so this holds only the facts that cannot be read from them.
#[derive(Debug)]
pub enum FaultKind {
    StackOverflow,
    StepLimit,
    UnmatchedEnd,
    UnmatchedClose,
    UnmatchedOpen(Option<Span>),
    IncompleteCall,
    UnquotedParameter,
    BadArgumentNumber,
    /// `len` is the length of the number as written.
    NoParameter {
        number: usize,
        len: usize,
    },
    DefinitionInItem {
        number: usize,
        len: usize,
    },
    /// ARG or its kin was called where no macro's text holds it.
    OutsideMacro,
    /// ARG asked for an item that this entered frame lacks.
    NoItemOrDefault {
        frame: usize,
        number: usize,
    },
    TooFewItems(Builtin),
    Undefined {
        item: usize,
    },
    UpdateTooLong {
        room: usize,
    },
    UpdatingEntered,
    BuiltinHasNoText,
    KeyWithoutResult,
    BadNumber {
        item: usize,
        error: NumberError,
    },
    NumberTooSmall {
        item: usize,
        min: i64,
    },
    BadOperator,
    Arithmetic(ArithmeticError),
    BadExpression(ExpressionError),
    NoCharacter,
    NoSuchCode,
    NoSuchLibrary,
    NoSuchChain,
    CannotInclude(Box<ReadError>),
    IncludesItself,
    NoMachine,
    CannotReadMachine(Box<str>),
    BadMarks(Box<(Span, MarksError)>),
    Failed,
}

/// Why the main loop ended.
pub type Exit = crate::engine::Exit<FaultKind>;

impl From<FaultKind> for Exit {
    fn from(kind: FaultKind) -> Self {
        Self::Fault(kind)
    }
}
