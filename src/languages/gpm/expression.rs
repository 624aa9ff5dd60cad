//! The expressions of BGPM's `eval`.

use super::number::ArithmeticError;
use nom::branch::alt;
use nom::character::complete::{char, digit1, multispace0, one_of};
use nom::combinator::{all_consuming, cut};
use nom::error::{ErrorKind, ParseError};
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

/// Brackets are parsed on the host's stack, so their depth is bounded.
pub const MAX_DEPTH: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExpressionError {
    /// It went wrong with this many bytes unread.
    Syntax {
        unread: usize,
    },
    TooDeep,
    Arithmetic(ArithmeticError),
}

impl ParseError<&str> for ExpressionError {
    fn from_error_kind(input: &str, _: ErrorKind) -> Self {
        Self::Syntax {
            unread: input.len(),
        }
    }

    fn append(_: &str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

type Value = Result<i64, ArithmeticError>;
type Parsed<'a> = IResult<&'a str, Value, ExpressionError>;

pub fn evaluate(text: &str) -> Result<i64, ExpressionError> {
    match all_consuming(|input| sum(input, 0)).parse(text) {
        Ok((_, value)) => value.map_err(ExpressionError::Arithmetic),
        Err(nom::Err::Error(error) | nom::Err::Failure(error)) => Err(error),
        Err(nom::Err::Incomplete(_)) => Err(ExpressionError::Syntax { unread: 0 }),
    }
}

fn sum(input: &str, depth: usize) -> Parsed<'_> {
    fold_operands(input, "+-", |input| {
        fold_operands(input, "*/%", |input| signed(input, depth))
    })
}

/// Operands joined by any of `operators`, worked out from the left.
fn fold_operands<'a>(
    input: &'a str,
    operators: &str,
    operand: impl Fn(&'a str) -> Parsed<'a>,
) -> Parsed<'a> {
    let (input, first) = operand(input)?;
    fold_many0(
        (one_of(operators), cut(&operand)),
        || first,
        |left, (operator, right)| apply(operator, left?, right?),
    )
    .parse(input)
}

fn signed(input: &str, depth: usize) -> Parsed<'_> {
    if depth > MAX_DEPTH {
        return Err(nom::Err::Failure(ExpressionError::TooDeep));
    }
    let sign = fold_many0(
        preceded(multispace0, one_of("+-")),
        || 1,
        |sign, mark| if mark == '-' { -sign } else { sign },
    );
    let number = digit1.map(|digits: &str| digits.parse().or(Err(ArithmeticError::Overflow)));
    let bracketed = preceded(
        char('('),
        cut(terminated(|input| sum(input, depth + 1), char(')'))),
    );
    (
        sign,
        delimited(multispace0, alt((number, bracketed)), multispace0),
    )
        .map(|(sign, value): (i64, Value)| apply('*', sign, value?))
        .parse(input)
}

/// Division truncates, as BCPL's does.
fn apply(operator: char, left: i64, right: i64) -> Value {
    let result = match operator {
        '+' => left.checked_add(right),
        '-' => left.checked_sub(right),
        '*' => left.checked_mul(right),
        _ if right == 0 => return Err(ArithmeticError::DivisionByZero),
        '/' => left.checked_div(right),
        _ => Some(left.wrapping_rem(right)),
    };
    result.ok_or(ArithmeticError::Overflow)
}
