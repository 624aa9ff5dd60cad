//! A parsed call of MCSET or MCGO, or a parsed insert.

use crate::languages::ml1::environment::{Relation, VariableId};
use crate::languages::ml1::eval::Formula;

/// No longer call is a statement, and no statement inserts a longer text.
pub const MAX_TEXT_LEN: usize = 256;

pub enum Statement {
    /// Of a T or P variable.
    Set(VariableId, Argument),
    Go(i64, Option<Condition>),
    Label(i64),
    InsertNumber(Formula),
    InsertText(TextInsert),
}

pub struct Condition {
    pub left: Argument,
    pub relation: Relation,
    pub right: Argument,
    pub is_negated: bool,
}

pub enum Argument {
    /// Text with no construction in it, and what it is as an expression.
    Plain(Box<[u8]>, Option<Formula>),
    Inserted(TextInsert),
}

/// An insert of an argument or a delimiter.
pub struct TextInsert {
    pub flag: u8,
    pub subscript: Formula,
    pub is_verbatim: bool,
    pub is_protected: bool,
}

impl Statement {
    pub fn is_macro(&self) -> bool {
        matches!(self, Self::Set(..) | Self::Go(..))
    }

    pub fn inserts_text(&self) -> bool {
        matches!(self, Self::InsertNumber(_) | Self::InsertText(_))
    }

    /// The entries and returns that it stands for.
    #[inline]
    pub fn steps(&self) -> u64 {
        let steps = |argument: &Argument| 2 * u64::from(matches!(argument, Argument::Inserted(_)));
        match self {
            Self::Set(_, value) => 2 + steps(value),
            Self::Go(_, Some(Condition { left, right, .. })) => 2 + steps(left) + steps(right),
            _ => 2,
        }
    }
}
