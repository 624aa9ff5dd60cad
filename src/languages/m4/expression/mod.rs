//! The integer expressions of `eval`, which wrap at 32 bits.
//!
//! `lexer` reads tokens, `evaluator` applies each `operator` as soon as its operands are known, and
//! `radix` writes the result.

mod evaluator;
mod lexer;
mod operator;
mod radix;
#[cfg(test)]
mod tests;

use evaluator::Evaluator;
use lexer::{Lexer, Token};
use operator::Binary;
pub use radix::write_in_radix;
use thiserror::Error;

/// The value of an expression, and the warnings that come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evaluation {
    /// The value, or why there is none.
    pub value: Result<i32, EvalError>,
    /// How many times `=` stood for `==`. Each draws [`Evaluation::SINGLE_EQUALS_WARNING`].
    pub single_equals: usize,
}

impl Evaluation {
    /// GNU's words for an `=` that stands for `==`.
    pub const SINGLE_EQUALS_WARNING: &str = "Warning: recommend ==, not =, for equality operator";

    /// `None` if it draws a message.
    pub fn exact(self) -> Option<i32> {
        self.value.ok().filter(|_| self.single_equals == 0)
    }
}

/// Why an expression has no value. GNU's message is this, `: `, and the expression.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum EvalError {
    /// An operand is missing, or the first token is unknown.
    #[error("bad expression in eval")]
    Syntax,
    /// A `(` is not closed where it should be.
    #[error("bad expression in eval (missing right parenthesis)")]
    MissingParenthesis,
    /// A token after the first is unknown.
    #[error("bad expression in eval (bad input)")]
    BadInput,
    /// More follows a whole expression.
    #[error("bad expression in eval (excess input)")]
    ExcessInput,
    /// One of C's operators that assign, such as `+=` or `--`.
    #[error("invalid operator in eval")]
    InvalidOperator,
    /// `x / 0`, or `0 ** 0`.
    #[error("divide by zero in eval")]
    DivideByZero,
    /// `x % 0`.
    #[error("modulo by zero in eval")]
    ModuloByZero,
    /// A power below zero.
    #[error("negative exponent in eval")]
    NegativeExponent,
}

impl EvalError {
    /// Whether GNU's exit status becomes 1. It treats the others as warnings.
    pub fn fails_the_run(self) -> bool {
        self == Self::InvalidOperator
    }
}

/// Evaluates `text`. An empty text is a syntax error here: `eval` takes it for 0 before it asks.
pub fn evaluate(text: &[u8]) -> Evaluation {
    match one_operation(text) {
        Some(value) => Evaluation {
            value: Ok(value),
            single_equals: 0,
        },
        None => Evaluator::new(text).evaluate(),
    }
}

/// The value of two numbers with an operator between, which needs no stack, if it draws no message.
fn one_operation(text: &[u8]) -> Option<i32> {
    let mut lexer = Lexer::new(text);
    let Token::Number(left) = lexer.next_token() else {
        return None;
    };
    match (lexer.next_token(), lexer.next_token(), lexer.next_token()) {
        (Token::Binary(operator), Token::Number(right), Token::End)
            if operator != Binary::SingleEqual =>
        {
            operator.apply(left, right).ok()
        }
        _ => None,
    }
}
