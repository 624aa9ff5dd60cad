//! Macro expressions, evaluated as they are parsed.

use crate::languages::ml1::environment::VariableId;
use crate::languages::ml1::state::{Expected, FaultKind};
use nom::bytes::complete::take_while;
use nom::character::complete::digit1;
use nom::{Finish, IResult, Parser};

type Parsed<'a, T> = IResult<&'a [u8], T, FaultKind>;

/// Where an expression gets the values of its variables.
pub trait Lookup {
    fn value(&self, variable: VariableId) -> Result<i64, FaultKind>;
}

/// A signed operand: the flags of a variable and of its subscripts, if any, and then a number.
pub struct Primary<'a> {
    pub is_negative: bool,
    pub flags: &'a [u8],
    pub digits: &'a [u8],
}

/// The value of an expression so far. Operators go from left to right, except that `*` and `/` go
/// before `+` and `-`.
pub struct Total {
    sum: i64,
    term: i64,
}

impl Total {
    #[inline(always)]
    pub fn of(term: i64) -> Self {
        Self { sum: 0, term }
    }

    /// A `-` is already in the sign of its operand.
    #[inline(always)]
    pub fn apply(&mut self, operator: u8, operand: i64) -> Result<(), FaultKind> {
        let Self { sum, term } = *self;
        let parts = match operator {
            b'+' | b'-' => sum.checked_add(term).map(|all| (all, operand)),
            b'*' => term.checked_mul(operand).map(|term| (sum, term)),
            b'/' => divide(term, operand).map(|term| (sum, term)),
            b'&' => sum.checked_add(term).map(|all| (0, all & operand)),
            b'|' => sum.checked_add(term).map(|all| (0, all | operand)),
            _ => return Err(FaultKind::IllegalValue(Expected::Expression)),
        };
        (self.sum, self.term) = parts.ok_or(FaultKind::Overflow)?;
        Ok(())
    }

    #[inline(always)]
    pub fn value(self) -> Result<i64, FaultKind> {
        self.sum.checked_add(self.term).ok_or(FaultKind::Overflow)
    }
}

#[inline]
pub fn evaluate_expression(text: &[u8], lookup: &impl Lookup) -> Result<i64, FaultKind> {
    let mut total = Total::of(0);
    each_operand(text, |operator, primary| {
        total.apply(operator, primary.value(lookup)?)
    })?;
    total.value()
}

/// Shows `visit` each operand, with the operator before it. That of the first is `+`.
///
/// As in every ML/I, to subtract is to add an operand with its sign changed, so `1-7/2` is
/// `1+(-7)/2`.
#[inline(always)]
pub fn each_operand(
    mut text: &[u8],
    mut visit: impl FnMut(u8, Primary) -> Result<(), FaultKind>,
) -> Result<(), FaultKind> {
    let mut operator = b'+';
    loop {
        let (rest, primary) = Primary::parse(text)?;
        visit(operator, primary)?;
        (operator, text) = match *rest {
            [] => return Ok(()),
            [sign @ (b'+' | b'-'), ..] => (sign, rest),
            [operator, ref after @ ..] => (operator, after),
        };
    }
}

/// The variable that `text` names, which need not exist.
#[inline]
pub fn parse_variable(text: &[u8], lookup: &impl Lookup) -> Result<VariableId, FaultKind> {
    let illegal = FaultKind::IllegalValue(Expected::Variable);
    let [flag @ (b'P' | b'S' | b'T' | b'C'), subscript @ ..] = without_spaces(text) else {
        return Err(illegal);
    };
    match operand(subscript).finish() {
        Ok((rest, (flags, digits))) if without_spaces(rest).is_empty() => Ok(VariableId {
            flag: *flag,
            number: dereference(flags, number(digits, false)?, lookup)?,
        }),
        _ => Err(illegal),
    }
}

impl<'a> Primary<'a> {
    /// Takes the spaces around it too.
    #[inline(always)]
    fn parse(text: &'a [u8]) -> Result<(&'a [u8], Self), FaultKind> {
        let signs = take_while(|byte| matches!(byte, b'+' | b'-' | b' '));
        let (rest, (signs, (flags, digits))) = (signs, operand).parse(text).finish()?;
        let is_negative = signs
            .iter()
            .fold(false, |is_negative, &sign| is_negative ^ (sign == b'-'));
        let primary = Self {
            is_negative,
            flags,
            digits,
        };
        Ok((without_spaces(rest), primary))
    }

    #[inline(always)]
    fn value(self, lookup: &impl Lookup) -> Result<i64, FaultKind> {
        if self.flags.is_empty() {
            return number(self.digits, self.is_negative);
        }
        let value = dereference(self.flags, number(self.digits, false)?, lookup)?;
        if self.is_negative {
            value.checked_neg().ok_or(FaultKind::Overflow)
        } else {
            Ok(value)
        }
    }
}

/// The flags of a variable and of its subscripts, if any, and then a number.
#[inline(always)]
fn operand(text: &[u8]) -> Parsed<'_, (&[u8], &[u8])> {
    (
        take_while(|byte| matches!(byte, b'P' | b'S' | b'T')),
        digit1,
    )
        .parse(text)
}

#[inline(always)]
fn dereference(flags: &[u8], innermost: i64, lookup: &impl Lookup) -> Result<i64, FaultKind> {
    let mut number = innermost;
    for &flag in flags.iter().rev() {
        number = lookup.value(VariableId { flag, number })?;
    }
    Ok(number)
}

/// The sign is applied to each digit, since `i64::MIN` has no positive counterpart.
#[inline(always)]
pub fn number(digits: &[u8], is_negative: bool) -> Result<i64, FaultKind> {
    let sign = if is_negative { -1 } else { 1 };
    let append = |number: i64, digit: &u8| {
        number
            .checked_mul(10)?
            .checked_add(sign * i64::from(digit - b'0'))
    };
    digits.iter().try_fold(0, append).ok_or(FaultKind::Overflow)
}

/// Division that rounds down.
fn divide(dividend: i64, divisor: i64) -> Option<i64> {
    let quotient = dividend.checked_div(divisor)?;
    Some(quotient - i64::from(dividend % divisor != 0 && (dividend < 0) != (divisor < 0)))
}

/// `text` from its first character that is not a space.
#[inline]
pub fn without_spaces(mut text: &[u8]) -> &[u8] {
    while let [b' ', rest @ ..] = text {
        text = rest;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    /// P1 is 2, P2 is 4, and so on to P9.
    struct Doubles;

    impl Lookup for Doubles {
        fn value(&self, variable: VariableId) -> Result<i64, FaultKind> {
            variable
                .index(9)
                .map(|_| variable.number * 2)
                .ok_or(FaultKind::IllegalElement(variable))
        }
    }

    #[rstest]
    #[case(" 2 + 3 * 4 - 10 / 5 ", Ok(12))]
    #[case("1-7/2", Ok(-3))]
    #[case("7/2*-1+1", Ok(-2))]
    #[case("9/-2*- -2", Ok(-10))]
    #[case("PPP1-P1", Ok(6))]
    #[case("1+2*3&5", Ok(5))]
    #[case("8|1+2", Ok(11))]
    #[case("-9223372036854775808", Ok(i64::MIN))]
    #[case("9223372036854775808", Err(FaultKind::Overflow))]
    #[case("9223372036854775807+1", Err(FaultKind::Overflow))]
    #[case("-9223372036854775808/-1", Err(FaultKind::Overflow))]
    #[case("4294967296*4294967296", Err(FaultKind::Overflow))]
    #[case("3/0", Err(FaultKind::Overflow))]
    #[case("PP5", Err(FaultKind::IllegalElement(VariableId { flag: b'P', number: 10 })))]
    #[case("1 2", Err(FaultKind::IllegalValue(Expected::Expression)))]
    #[case("P 1", Err(FaultKind::IllegalValue(Expected::Expression)))]
    #[case("2*", Err(FaultKind::IllegalValue(Expected::Expression)))]
    #[case("(1)", Err(FaultKind::IllegalValue(Expected::Expression)))]
    #[case("", Err(FaultKind::IllegalValue(Expected::Expression)))]
    fn expressions(#[case] text: &str, #[case] expected: Result<i64, FaultKind>) {
        assert_eq!(evaluate_expression(text.as_bytes(), &Doubles), expected);
    }
}
