//! Writing a number in any radix.

use std::iter::repeat_n;

const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

/// Appends `value` in a radix from 1 to 36, with zeros to make `width` digits after any sign.
///
/// The caller checks the radix, and that it has room: radix 1 takes a byte for each unit.
pub fn write_in_radix(value: i32, radix: u32, width: usize, out: &mut Vec<u8>) {
    debug_assert!((1..=36).contains(&radix));
    if value < 0 {
        out.push(b'-');
    }
    let mut magnitude = value.unsigned_abs();
    let mut pad = |len: usize| out.extend(repeat_n(b'0', width.saturating_sub(len)));
    match radix {
        1 => {
            pad(magnitude as usize);
            out.extend(repeat_n(b'1', magnitude as usize));
        }
        10 => {
            let mut buffer = itoa::Buffer::new();
            let digits = buffer.format(magnitude);
            pad(digits.len());
            out.extend_from_slice(digits.as_bytes());
        }
        _ => {
            let mut buffer = [0; u32::BITS as usize];
            let mut start = buffer.len();
            while magnitude != 0 || start == buffer.len() {
                start -= 1;
                buffer[start] = DIGITS[(magnitude % radix) as usize];
                magnitude /= radix;
            }
            pad(buffer.len() - start);
            out.extend_from_slice(&buffer[start..]);
        }
    }
}
