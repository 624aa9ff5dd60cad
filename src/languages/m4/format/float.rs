//! The conversions `f`, `e`, `g` and `a`, and their capitals.

use super::TooLong;
use super::field::Field;
use super::specification::{FloatStyle, Specification};

/// No float has more decimal places than this, so any further digits are zeros.
pub const MAX_DIGITS: usize = 1074;
pub const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// The power of two of the least normal float.
pub const MIN_EXPONENT: i32 = f64::MIN_EXP - 1;

const DEFAULT_PRECISION: usize = 6;

pub fn write(
    value: f64,
    style: FloatStyle,
    specification: &Specification,
    out: &mut Vec<u8>,
    max_len: usize,
) -> Result<(), TooLong> {
    let magnitude = value.abs();
    let precision = specification.precision.unwrap_or(DEFAULT_PRECISION);
    let mut digits = match style {
        _ if value.is_nan() => Digits::plain("nan".into()),
        _ if value.is_infinite() => Digits::plain("inf".into()),
        FloatStyle::Fixed => Digits::fixed(magnitude, precision),
        FloatStyle::Scientific => Digits::scientific(magnitude, precision),
        FloatStyle::General => {
            Digits::general(magnitude, precision.max(1), specification.is_alternate)
        }
        FloatStyle::Hexadecimal => Digits::hexadecimal(magnitude, specification.precision),
    };
    if specification.is_alternate && value.is_finite() && !digits.body.contains('.') {
        digits.body.push('.');
    }
    let mut exponent = match digits.exponent {
        Some(power) if style == FloatStyle::Hexadecimal => format!("p{power:+}"),
        Some(power) => format!("e{power:+03}"),
        None => String::new(),
    };
    if specification.is_upper_case {
        digits.body.make_ascii_uppercase();
        exponent.make_ascii_uppercase();
    }
    let mut field = Field {
        sign: specification.sign(value.is_sign_negative()),
        trailing_zeros: digits.trailing_zeros,
        exponent: exponent.as_bytes(),
        may_pad_with_zeros: value.is_finite(),
        ..Field::text(digits.body.as_bytes())
    };
    if style == FloatStyle::Hexadecimal && value.is_finite() {
        field.prefix = specification.hexadecimal_prefix();
    }
    field.write(specification, out, max_len)
}

/// Drops the low `bits` of `value`, and rounds a tie to even.
pub fn round_off(value: u128, bits: u32) -> u128 {
    let kept = value >> bits;
    let twice_dropped = (value - (kept << bits)) * 2;
    kept + u128::from(twice_dropped + (kept & 1) > 1 << bits)
}

/// A magnitude, rounded and written out.
struct Digits {
    body: String,
    trailing_zeros: usize,
    exponent: Option<i32>,
}

impl Digits {
    fn plain(body: String) -> Self {
        Self {
            body,
            trailing_zeros: 0,
            exponent: None,
        }
    }

    fn fixed(magnitude: f64, precision: usize) -> Self {
        let places = precision.min(MAX_DIGITS);
        Self {
            trailing_zeros: precision - places,
            ..Self::plain(format!("{magnitude:.places$}"))
        }
    }

    fn scientific(magnitude: f64, precision: usize) -> Self {
        let places = precision.min(MAX_DIGITS);
        let mut body = format!("{magnitude:.places$e}");
        let len = body.rfind('e').unwrap_or(body.len());
        let exponent = body.get(len + 1..).and_then(|power| power.parse().ok());
        body.truncate(len);
        Self {
            body,
            trailing_zeros: precision - places,
            exponent,
        }
    }

    fn general(magnitude: f64, significant: usize, keeps_zeros: bool) -> Self {
        let mut digits = Self::scientific(magnitude, significant - 1);
        let exponent = digits.exponent.unwrap_or(0);
        let places = significant.checked_add_signed(-1 - exponent as isize);
        if let (-4.., Some(places)) = (exponent, places) {
            digits = Self::fixed(magnitude, places);
        }
        // GNU drops the zeros in spite of `#` when only rounding made the number too long for `f`.
        let has_outgrown_fixed = || {
            usize::try_from(exponent) == Ok(significant)
                && Self::scientific(magnitude, MAX_DIGITS).exponent != Some(exponent)
        };
        if !keeps_zeros || has_outgrown_fixed() {
            digits.trim_zeros();
        }
        digits
    }

    fn hexadecimal(magnitude: f64, precision: Option<usize>) -> Self {
        const ALL_PLACES: usize = FRACTION_BITS as usize / 4;
        let bits = magnitude.to_bits();
        let fraction = bits & ((1 << FRACTION_BITS) - 1);
        let (mantissa, exponent) = match (bits >> FRACTION_BITS) as i32 {
            0 if fraction == 0 => (0, 0),
            0 => (fraction, MIN_EXPONENT),
            biased => (fraction | 1 << FRACTION_BITS, biased - 1 + MIN_EXPONENT),
        };
        let places = precision.unwrap_or(ALL_PLACES).min(ALL_PLACES);
        let rounded = round_off(mantissa.into(), 4 * (ALL_PLACES - places) as u32);
        let mut body = format!("{rounded:0len$x}", len = places + 1);
        if places > 0 {
            body.insert(1, '.');
        }
        let mut digits = Self {
            exponent: Some(exponent),
            ..Self::plain(body)
        };
        match precision {
            Some(precision) => digits.trailing_zeros = precision - places,
            None => digits.trim_zeros(),
        }
        digits
    }

    /// Removes the zeros that end the fraction, and a point that has nothing after it.
    fn trim_zeros(&mut self) {
        self.trailing_zeros = 0;
        if self.body.contains('.') {
            let len = self.body.trim_end_matches('0').trim_end_matches('.').len();
            self.body.truncate(len);
        }
    }
}
