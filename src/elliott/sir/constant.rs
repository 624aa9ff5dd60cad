//! Parsers for numbers and for groups of characters.

use super::error::{ErrorCode, Parsed, SyntaxError};
use super::syntax::ends_word;
use crate::elliott::tape::HALT;
use crate::elliott::word::Word;
use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{alphanumeric1, char, digit1, one_of};
use nom::combinator::{consumed, opt};
use nom::sequence::preceded;

const FRACTION_BITS: i32 = Word::BITS as i32 - 1;
const GROUP_LENGTH: usize = 3;

pub fn constant(input: &str) -> Parsed<'_, Word> {
    alt((number, octal, group)).parse(input)
}

pub fn unsigned(input: &str) -> Parsed<'_, i32> {
    magnitude('+', input)
}

/// The digits after `sign`. A word holds one more negative number than positive.
fn magnitude(sign: char, input: &str) -> Parsed<'_, i32> {
    let (rest, digits) = digit1(input)?;
    let explanation = match digits.parse() {
        Ok(value) if value <= max_magnitude(sign) => return Ok((rest, value)),
        _ if sign == '-' => "a number must be at least -131072",
        _ => "a number may be at most 131071",
    };
    SyntaxError::fail(ErrorCode::TooLarge, explanation, digits, rest)
}

fn max_magnitude(sign: char) -> i32 {
    Word::LARGEST + i32::from(sign == '-')
}

/// A sign, and the digits after it if there are any.
fn sign_and_magnitude(input: &str) -> Parsed<'_, (char, Option<i32>)> {
    let (rest, sign) = one_of("+-")(input)?;
    let (rest, value) = opt(|rest| magnitude(sign, rest)).parse(rest)?;
    Ok((rest, (sign, value)))
}

pub fn signed(input: &str) -> Parsed<'_, i32> {
    match sign_and_magnitude(input)? {
        (rest, (sign, Some(value))) => Ok((rest, if sign == '-' { -value } else { value })),
        (rest, (_, None)) => SyntaxError::fail(
            ErrorCode::Context,
            "a sign needs digits after it",
            &input[..1],
            rest,
        ),
    }
}

/// An integer whose sign may be left out.
pub fn integer(input: &str) -> Parsed<'_, i32> {
    alt((signed, unsigned)).parse(input)
}

/// `+5`, `-.25` or `+12.5/-4`: an integer, or a fraction that may be scaled by a power of two.
fn number(input: &str) -> Parsed<'_, Word> {
    let parts = (
        sign_and_magnitude,
        opt(preceded(char('.'), or_empty(digit1))),
        opt(preceded(char('/'), integer)),
    );
    let (rest, (text, ((sign, whole), decimals, scale))) = consumed(parts).parse(input)?;
    let fail = |code, explanation| SyntaxError::fail(code, explanation, text, rest);
    let magnitude = match (whole, decimals, scale) {
        (None, None, _) => return fail(ErrorCode::Context, "a sign needs digits after it"),
        (_, Some(""), _) => return fail(ErrorCode::Context, "a point needs digits after it"),
        (_, Some(decimals), _) if decimals.len() > 6 => {
            return fail(ErrorCode::TooLarge, "a fraction may have six digits");
        }
        (Some(whole), None, None) => whole.into(),
        (whole, decimals, scale) => {
            let decimals = decimals.unwrap_or_default();
            let fraction = (decimals.parse::<i64>().unwrap_or(0) << FRACTION_BITS)
                / 10_i64.pow(decimals.len() as u32);
            // The fraction is cut to a word before it is scaled, as it was in 1971.
            let scale = scale.unwrap_or(0);
            scaled(whole.unwrap_or(0).into(), scale + FRACTION_BITS) + scaled(fraction, scale)
        }
    };
    if magnitude > max_magnitude(sign).into() {
        return fail(ErrorCode::TooLarge, "a fraction must lie between -1 and +1");
    }
    Ok((
        rest,
        Word::wrapping(if sign == '-' { -magnitude } else { magnitude }),
    ))
}

/// Replaces nom's `digit0` and the like, whose empty result at the end of the input is not a slice of it.
fn or_empty<'a>(
    parser: fn(&'a str) -> Parsed<'a, &'a str>,
) -> impl Fn(&'a str) -> Parsed<'a, &'a str> {
    move |input| opt(parser).map(Option::unwrap_or_default).parse(input)
}

fn scaled(value: i64, power: i32) -> i64 {
    let places = power.unsigned_abs().min(Word::BITS);
    if power < 0 {
        value >> places
    } else {
        value << places
    }
}

fn octal(input: &str) -> Parsed<'_, Word> {
    let (rest, (text, digits)) =
        consumed(preceded(char('&'), or_empty(alphanumeric1))).parse(input)?;
    match u32::from_str_radix(digits, 8) {
        Ok(bits) if digits.len() <= 6 => Ok((rest, Word::new(bits))),
        _ => SyntaxError::fail(
            ErrorCode::OctalOrGroup,
            "an octal group is one to six digits from 0 to 7",
            text,
            rest,
        ),
    }
}

/// `\ABC`, which the end of the line may cut short.
fn group(input: &str) -> Parsed<'_, Word> {
    let (start, _) = one_of("\\£#")(input)?;
    let characters = || {
        start
            .chars()
            .take(GROUP_LENGTH)
            .take_while(|character| !matches!(*character, '\n' | '\r' | HALT))
    };
    let rest = &start[characters().map(char::len_utf8).sum()..];
    let text = &input[..input.len() - rest.len()];
    let mut codes = characters()
        .chain(std::iter::repeat(' '))
        .take(GROUP_LENGTH)
        .map(six_bit_code);
    match codes.try_fold(0, |bits, code| Some(bits << 6 | code?)) {
        None => SyntaxError::fail(
            ErrorCode::Character,
            "a character of this group has no 6-bit code",
            text,
            rest,
        ),
        Some(_) if !ends_word(rest) => SyntaxError::fail(
            ErrorCode::OctalOrGroup,
            "a group has three characters, and a space after them",
            text,
            rest,
        ),
        Some(bits) => Ok((rest, Word::new(bits))),
    }
}

fn six_bit_code(character: char) -> Option<u32> {
    let ascii = match character.to_ascii_uppercase() {
        // Code 1 is the newline, so there is none for `!`.
        '!' => return None,
        '^' | '↑' => '!',
        '\t' => ' ',
        '\\' | '£' | '½' => '#',
        '‘' => '\'',
        'º' => '?',
        '`' | '’' => '@',
        '←' => '_',
        other => other,
    };
    (' '..='_')
        .contains(&ascii)
        .then(|| ascii as u32 - ' ' as u32)
}
