//! What can go wrong inside an operation macro or an insert.

use crate::languages::ml1::environment::VariableId;
use crate::languages::ml1::syntax::StructureError;
use nom::error::{ErrorKind, ParseError};

/// What the value of an argument should have been.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Expression,
    Variable,
    Label,
    Element,
    Class,
    SkipOptions,
    InsertOption,
    Atom,
    AlterableWord,
    WithinRange,
    Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// The argument that has just been evaluated is illegal.
    IllegalValue(Expected),
    IllegalStructure(StructureError),
    /// MCALTER's second argument does not suit its first.
    IllegalAlteration,
    /// A variable, label, argument or delimiter does not exist.
    IllegalElement(VariableId),
    Overflow,
    DuplicateLabel(i64),
    /// These two end the process.
    OutOfStorage,
    ForwardedTooDeep,
}

impl Expected {
    pub fn help(self) -> &'static str {
        match self {
            Self::Expression => {
                "an expression is numbers and P, S or T variables, joined by + - * / & |"
            }
            Self::Variable => "a variable is P, S, T or C and a subscript, such as P1 or PT2",
            Self::Label => "a label is L and an expression, such as L1",
            Self::Element => {
                "an insert holds an expression, alone or after A, B, D, WA, WB, WD or L; or a C variable"
            }
            Self::Class => "the classes are I (identifier), L (letters) and N (number)",
            Self::SkipOptions => {
                "the options of a skip are M (matched), T (copy text) and D (copy delimiters)"
            }
            Self::InsertOption => "an insert is P (protected) or U (unprotected)",
            Self::Atom => "this must be a single atom",
            Self::AlterableWord => {
                "this must be a keyword, or a secondary delimiter of an operation macro"
            }
            Self::WithinRange => {
                "this is longer than the range that MCCVAR gave to character variables"
            }
            Self::Range => {
                "the first MCCVAR gives the range after a comma; it cannot be negative, and cannot change"
            }
        }
    }
}

impl ParseError<&[u8]> for FaultKind {
    #[inline]
    fn from_error_kind(_: &[u8], _: ErrorKind) -> Self {
        Self::IllegalValue(Expected::Expression)
    }

    #[inline]
    fn append(_: &[u8], _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl FaultKind {
    /// The same fault, for an argument of which an expression is only a part.
    pub fn expecting(self, expected: Expected) -> Self {
        if let Self::IllegalValue(_) = self {
            Self::IllegalValue(expected)
        } else {
            self
        }
    }
}
