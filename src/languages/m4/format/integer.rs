//! The conversions `d`, `i`, `u`, `o`, `x` and `X`.

use super::TooLong;
use super::field::Field;
use super::specification::{IntegerStyle, Specification};

/// Room for 64 bits in octal.
type Buffer = [u8; 22];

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

    let mut buffer = Buffer::default();
    let body = match style {
        IntegerStyle::Signed | IntegerStyle::Unsigned => digits::<10>(magnitude, &mut buffer),
        IntegerStyle::Octal => digits::<8>(magnitude, &mut buffer),
        IntegerStyle::Hexadecimal => digits::<16>(magnitude, &mut buffer),
    };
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

/// Zero has no digits: the precision supplies its `0`.
fn digits<const RADIX: u64>(mut magnitude: u64, buffer: &mut Buffer) -> &mut [u8] {
    let mut start = buffer.len();
    while magnitude != 0 {
        start -= 1;
        buffer[start] = b"0123456789abcdef"[(magnitude % RADIX) as usize];
        magnitude /= RADIX;
    }
    &mut buffer[start..]
}
