//! Reading a floating-point number in any form that C's `strtod` takes.

use super::cursor::{Parsed, take_integer, take_prefix, take_sign, take_while, take_word};
use super::float::{FRACTION_BITS, MAX_DIGITS, MIN_EXPONENT, round_off};

/// Takes the longest number from the front of `rest`.
pub fn take_float(rest: &mut &[u8]) -> Option<Parsed<f64>> {
    let is_negative = take_sign(rest);
    let mut parsed = take_hexadecimal(rest)
        .or_else(|| take_decimal(rest))
        .or_else(|| take_named(rest))?;
    if is_negative {
        parsed.value = -parsed.value;
    }
    Some(parsed)
}

fn take_named(rest: &mut &[u8]) -> Option<Parsed<f64>> {
    let value = if take_word(rest, b"infinity") || take_word(rest, b"inf") {
        f64::INFINITY
    } else if take_word(rest, b"nan") {
        let mut after = *rest;
        if take_prefix(&mut after, b"(") {
            take_while(&mut after, |byte| {
                byte.is_ascii_alphanumeric() || byte == b'_'
            });
            if take_prefix(&mut after, b")") {
                *rest = after;
            }
        }
        f64::NAN.abs()
    } else {
        return None;
    };
    Some(Parsed {
        value,
        is_out_of_range: false,
    })
}

/// The parts of a number as it is written.
struct Numeral<'a> {
    whole: &'a [u8],
    fraction: &'a [u8],
    exponent: i128,
}

impl<'a> Numeral<'a> {
    fn take(rest: &mut &'a [u8], radix: u32, exponent_letter: &[u8]) -> Option<Self> {
        let is_digit = |byte| char::from(byte).is_digit(radix);
        let mut after = *rest;
        let whole = take_while(&mut after, is_digit);
        take_prefix(&mut after, b".");
        let fraction = take_while(&mut after, is_digit);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        *rest = after;
        let mut exponent = 0;
        if take_word(&mut after, exponent_letter)
            && let Some(value) = take_integer(&mut after)
        {
            exponent = value;
            *rest = after;
        }
        Some(Self {
            whole,
            fraction,
            exponent,
        })
    }

    fn digits(&self) -> impl Iterator<Item = char> {
        self.whole
            .iter()
            .chain(self.fraction)
            .map(|&digit| char::from(digit))
    }
}

fn take_decimal(rest: &mut &[u8]) -> Option<Parsed<f64>> {
    let text = *rest;
    let numeral = Numeral::take(rest, 10, b"e")?;
    let value: f64 = str::from_utf8(&text[..text.len() - rest.len()])
        .ok()?
        .parse()
        .ok()?;
    let is_exact = || {
        let written: String = numeral.digits().collect();
        let held = format!("{value:.MAX_DIGITS$}").replace('.', "");
        written.trim_matches('0') == held.trim_matches('0')
    };
    let has_underflowed = if value == 0.0 {
        numeral.digits().any(|digit| digit != '0')
    } else {
        value.is_subnormal() && !is_exact()
    };
    Some(Parsed {
        value,
        is_out_of_range: value.is_infinite() || has_underflowed,
    })
}

fn take_hexadecimal(rest: &mut &[u8]) -> Option<Parsed<f64>> {
    let mut after = *rest;
    if !take_word(&mut after, b"0x") {
        return None;
    }
    let numeral = Numeral::take(&mut after, 16, b"p")?;
    *rest = after;

    let mut mantissa = 0_u64;
    let mut exponent = numeral.exponent - 4 * numeral.fraction.len() as i128;
    for digit in numeral.digits().filter_map(|digit| digit.to_digit(16)) {
        if mantissa.leading_zeros() >= 4 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // Digits this far down can only break a tie, and one bit is enough for that.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    Some(nearest_float(mantissa, exponent))
}

/// The float nearest to `mantissa` times two to the power `exponent`.
fn nearest_float(mantissa: u64, exponent: i128) -> Parsed<f64> {
    if mantissa == 0 {
        return Parsed::default();
    }
    let shift = mantissa.leading_zeros();
    let mantissa = u128::from(mantissa << shift);
    let top_exponent = exponent + i128::from(u64::BITS - 1 - shift);
    let above_least = (top_exponent - i128::from(MIN_EXPONENT)).clamp(-64, 2048) as i32;

    // A subnormal number keeps fewer bits.
    let dropped = u64::BITS - 1 - FRACTION_BITS + above_least.min(0).unsigned_abs();
    let kept = round_off(mantissa, dropped);
    // The leading bit, and any carry from rounding, add themselves to the exponent.
    let bits = ((above_least.max(0) as u64) << FRACTION_BITS) + kept as u64;
    let value = f64::from_bits(bits.min(f64::INFINITY.to_bits()));
    let has_underflowed = above_least < 0 && kept << dropped != mantissa;
    Parsed {
        value,
        is_out_of_range: value.is_infinite() || has_underflowed,
    }
}
