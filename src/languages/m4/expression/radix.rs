//! Writing a number in any radix.

use crate::languages::m4::text::{DigitBuffer, digits};
use std::iter::repeat_n;

/// Appends `value` in a radix from 1 to 36, with zeros to make `width` digits after any sign.
///
/// The caller checks the radix, and that it has room: radix 1 takes a byte for each unit.
pub fn write_in_radix(value: i32, radix: u32, width: usize, out: &mut Vec<u8>) {
    debug_assert!((1..=36).contains(&radix));
    if value < 0 {
        out.push(b'-');
    }
    let (magnitude, mut buffer): (_, DigitBuffer) = (value.unsigned_abs(), [0; _]);
    if radix == 1 {
        out.extend(repeat_n(b'0', width.saturating_sub(magnitude as usize)));
        out.extend(repeat_n(b'1', magnitude as usize));
    } else {
        let digits = digits(magnitude.into(), radix.into(), &mut buffer);
        out.extend(repeat_n(b'0', width.max(1).saturating_sub(digits.len())));
        out.extend_from_slice(digits);
    }
}
