//! The digits of a number, in any radix.

const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

/// Room for 64 bits in binary.
pub type DigitBuffer = [u8; u64::BITS as usize];

/// The radix is from 2 to 36. Zero has no digits.
#[inline]
pub fn digits(mut number: u64, radix: u64, buffer: &mut DigitBuffer) -> &mut [u8] {
    let mut start = buffer.len();
    while number != 0 {
        start -= 1;
        buffer[start] = DIGITS[(number % radix) as usize];
        number /= radix;
    }
    &mut buffer[start..]
}
