//! A converted value, and its padding.

use super::TooLong;
use super::specification::Specification;
use std::iter::repeat_n;

/// The parts, in the order that they are written. Zeros are counted, so that a field that is too
/// long is never built.
#[derive(Default)]
pub struct Field<'a> {
    pub sign: &'a [u8],
    pub prefix: &'a [u8],
    pub leading_zeros: usize,
    pub body: &'a [u8],
    pub trailing_zeros: usize,
    pub exponent: &'a [u8],
    /// Whether the `0` flag applies.
    pub may_pad_with_zeros: bool,
}

impl<'a> Field<'a> {
    pub fn text(body: &'a [u8]) -> Self {
        Self {
            body,
            ..Self::default()
        }
    }

    #[inline]
    pub fn write(
        &self,
        specification: &Specification,
        out: &mut Vec<u8>,
        max_len: usize,
    ) -> Result<(), TooLong> {
        let len = self.sign.len()
            + self.prefix.len()
            + self.leading_zeros
            + self.body.len()
            + self.trailing_zeros
            + self.exponent.len();
        let padding = specification.width.saturating_sub(len);
        if len + padding > max_len.saturating_sub(out.len()) {
            return Err(TooLong);
        }
        let (before, zeros, after) = if specification.is_left_aligned {
            (0, 0, padding)
        } else if specification.is_zero_padded && self.may_pad_with_zeros {
            (0, padding, 0)
        } else {
            (padding, 0, 0)
        };
        out.extend(repeat_n(b' ', before));
        out.extend_from_slice(self.sign);
        out.extend_from_slice(self.prefix);
        out.extend(repeat_n(b'0', zeros + self.leading_zeros));
        out.extend_from_slice(self.body);
        out.extend(repeat_n(b'0', self.trailing_zeros));
        out.extend_from_slice(self.exponent);
        out.extend(repeat_n(b' ', after));
        Ok(())
    }
}
