//! Taking text from the front of a slice.

/// A number as it was read.
#[derive(Default)]
pub struct Parsed<T> {
    pub value: T,
    pub is_out_of_range: bool,
}

pub fn take_while<'a>(rest: &mut &'a [u8], is_wanted: impl Fn(u8) -> bool) -> &'a [u8] {
    let len = rest.iter().take_while(|&&byte| is_wanted(byte)).count();
    let (taken, after) = rest.split_at(len);
    *rest = after;
    taken
}

/// Takes `prefix`, if it is there.
#[inline]
pub fn take_prefix(rest: &mut &[u8], prefix: &[u8]) -> bool {
    rest.strip_prefix(prefix)
        .map(|after| *rest = after)
        .is_some()
}

/// Takes `word`, if it is there in either case.
#[inline]
pub fn take_word(rest: &mut &[u8], word: &[u8]) -> bool {
    rest.split_at_checked(word.len())
        .filter(|(front, _)| front.eq_ignore_ascii_case(word))
        .map(|(_, after)| *rest = after)
        .is_some()
}

/// Takes any sign, and tells whether it was a minus.
pub fn take_sign(rest: &mut &[u8]) -> bool {
    !take_prefix(rest, b"+") && take_prefix(rest, b"-")
}

/// Takes a decimal integer with any sign. One too large for 64 bits may come back smaller, but
/// still too large.
pub fn take_integer(rest: &mut &[u8]) -> Option<i128> {
    let mut after = *rest;
    let is_negative = take_sign(&mut after);
    let digits = take_while(&mut after, |byte| byte.is_ascii_digit());
    if digits.is_empty() {
        return None;
    }
    *rest = after;
    let magnitude = i128::from(digits.iter().fold(0_u64, |value, digit| {
        value
            .saturating_mul(10)
            .saturating_add(u64::from(digit - b'0'))
    }));
    Some(if is_negative { -magnitude } else { magnitude })
}
