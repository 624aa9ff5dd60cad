//! Numbers, and BAR's arithmetic on them.

use super::text::Cursor;

/// The bytes in the longest number.
pub const MAX_LEN: usize = 20;

#[inline(always)]
pub fn write(number: i64, to: &mut Cursor<u8>) {
    to.put_with(|block| write_into(number, block));
}

/// Starts `to` with the number, and gives its length.
#[inline(always)]
pub fn write_into(number: i64, to: &mut [u8; MAX_LEN]) -> usize {
    let mut put = |digits: &[u8]| {
        to[..digits.len()].copy_from_slice(digits);
        digits.len()
    };
    match number {
        0..10 => put(&[b'0' + number as u8]),
        10..100 => put(&[b'0' + number as u8 / 10, b'0' + number as u8 % 10]),
        -9..0 => put(&[b'-', b'0' + -number as u8]),
        _ => write_long(number, to),
    }
}

#[inline(never)]
fn write_long(number: i64, to: &mut [u8; MAX_LEN]) -> usize {
    let mut buffer = itoa::Buffer::new();
    let text = buffer.format(number).as_bytes();
    to[..text.len()].copy_from_slice(text);
    text.len()
}

/// Why an item is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    Malformed,
    TooLarge,
    NotBinary,
}

/// Reads a number as section 2.4 of the report does: other characters, signs, digits, then anything but digits.
#[inline(always)]
pub fn parse_lenient(text: &[u8]) -> Result<i64, NumberError> {
    parse_plain(text).map_or_else(|| parse_decorated(text), Ok)
}

/// The fast path: an optional minus, then too few digits to overflow.
#[inline(always)]
pub fn parse_plain(text: &[u8]) -> Option<i64> {
    let digit =
        |byte: u8| Some(i64::from(byte) - i64::from(b'0')).filter(|digit| (0..10).contains(digit));
    let whole = |digits: &[u8]| {
        digits
            .iter()
            .try_fold(0, |value, &byte| Some(value * 10 + digit(byte)?))
    };
    match *text {
        [units] => digit(units),
        _ if !(2..=18).contains(&text.len()) => None,
        [b'-', ref digits @ ..] => Some(-whole(digits)?),
        [tens, units] => Some(digit(tens)? * 10 + digit(units)?),
        _ => whole(text),
    }
}

/// The number that [`write`] would write as this text, if there is one.
#[inline(always)]
pub fn parse_canonical(text: &[u8]) -> Option<i64> {
    match text {
        [b'0', _, ..] | [b'-', b'0', ..] => None,
        _ if (19..=MAX_LEN).contains(&text.len()) && text[0] != b'+' => parse_strict(text).ok(),
        _ => parse_plain(text),
    }
}

#[cold]
fn parse_decorated(text: &[u8]) -> Result<i64, NumberError> {
    let (_, rest) = split_while(text, |byte| !matches!(byte, b'+' | b'-' | b'0'..=b'9'));
    let (signs, rest) = split_while(rest, |byte| matches!(byte, b'+' | b'-'));
    let (digits, rest) = split_while(rest, u8::is_ascii_digit);
    if digits.is_empty() || rest.iter().any(u8::is_ascii_digit) {
        return Err(NumberError::Malformed);
    }
    value(
        digits,
        signs.iter().filter(|&&sign| sign == b'-').count() % 2 == 1,
    )
}

/// Reads a number as Strachey's BIN does: perhaps a sign, then only digits.
pub fn parse_strict(text: &[u8]) -> Result<i64, NumberError> {
    let digits = text
        .strip_prefix(b"-")
        .or(text.strip_prefix(b"+"))
        .unwrap_or(text);
    if !digits.iter().all(u8::is_ascii_digit) {
        return Err(NumberError::Malformed);
    }
    value(digits, text.starts_with(b"-"))
}

fn split_while(text: &[u8], test: impl Fn(&u8) -> bool) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| test(byte)).count())
}

fn value(digits: &[u8], negative: bool) -> Result<i64, NumberError> {
    let sign = if negative { -1 } else { 1 };
    let add = |value: i64, digit: &u8| {
        value
            .checked_mul(10)?
            .checked_add(sign * i64::from(digit - b'0'))
    };
    digits.iter().try_fold(0, add).ok_or(NumberError::TooLarge)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    DivisionByZero,
    Overflow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    #[inline(always)]
    pub fn of(symbol: u8) -> Option<Self> {
        match symbol {
            b'+' => Some(Self::Add),
            b'-' => Some(Self::Subtract),
            b'*' => Some(Self::Multiply),
            b'/' => Some(Self::Divide),
            b'R' => Some(Self::Remainder),
            _ => None,
        }
    }

    /// Division rounds down, so a remainder has the sign of the divisor.
    #[inline(always)]
    pub fn apply(self, n: i64, m: i64) -> Result<i64, ArithmeticError> {
        let rounded_up = || n.wrapping_rem(m) != 0 && (n < 0) != (m < 0);
        let result = match self {
            Self::Add => n.checked_add(m),
            Self::Subtract => n.checked_sub(m),
            Self::Multiply => n.checked_mul(m),
            _ if m == 0 => return Err(ArithmeticError::DivisionByZero),
            Self::Divide => n
                .checked_div(m)
                .map(|quotient| quotient - i64::from(rounded_up())),
            Self::Remainder => Some(n.wrapping_rem(m) + if rounded_up() { m } else { 0 }),
        };
        result.ok_or(ArithmeticError::Overflow)
    }
}
