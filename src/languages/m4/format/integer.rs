//! The conversions `d`, `i`, `u`, `o`, `x` and `X`.

use super::TooLong;
use super::field::Field;
use super::specification::{IntegerStyle, Specification};
use crate::languages::m4::text::{DigitBuffer, digits};

pub fn write(
    value: i64,
    style: IntegerStyle,
    specification: &Specification,
    out: &mut Vec<u8>,
    max_len: usize,
) -> Result<(), TooLong> {
    let unused_bits = i64::BITS - specification.bits;
    let (sign, magnitude) = if style == IntegerStyle::Signed {
        let value = value << unused_bits >> unused_bits;
        (specification.sign(value < 0), value.unsigned_abs())
    } else {
        (
            &b""[..],
            value.cast_unsigned() << unused_bits >> unused_bits,
        )
    };

    let radix = match style {
        IntegerStyle::Signed | IntegerStyle::Unsigned => 10,
        IntegerStyle::Octal => 8,
        IntegerStyle::Hexadecimal => 16,
    };
    let mut buffer: DigitBuffer = [0; _];
    // The precision supplies the `0` of zero.
    let body = digits(magnitude, radix, &mut buffer);
    if specification.is_upper_case {
        body.make_ascii_uppercase();
    }

    let mut field = Field {
        sign,
        leading_zeros: specification
            .precision
            .unwrap_or(1)
            .saturating_sub(body.len()),
        may_pad_with_zeros: specification.precision.is_none(),
        ..Field::text(body)
    };
    if specification.is_alternate {
        if style == IntegerStyle::Octal {
            field.leading_zeros = field.leading_zeros.max(1);
        } else if magnitude != 0 {
            field.prefix = specification.hexadecimal_prefix();
        }
    }
    field.write(specification, out, max_len)
}
