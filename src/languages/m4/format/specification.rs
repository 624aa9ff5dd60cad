//! What follows a `%`: flags, width, precision, size and conversion.

use super::arguments::Arguments;
use super::cursor::{take_prefix, take_while};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversion {
    Character,
    String,
    Integer(IntegerStyle),
    Float(FloatStyle),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IntegerStyle {
    Signed,
    Unsigned,
    Octal,
    Hexadecimal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FloatStyle {
    Fixed,
    Scientific,
    General,
    Hexadecimal,
}

impl Conversion {
    fn from_letter(letter: u8) -> Option<Self> {
        Some(match letter {
            b'c' => Self::Character,
            b's' => Self::String,
            b'd' | b'i' => Self::Integer(IntegerStyle::Signed),
            b'u' => Self::Integer(IntegerStyle::Unsigned),
            b'o' => Self::Integer(IntegerStyle::Octal),
            b'x' | b'X' => Self::Integer(IntegerStyle::Hexadecimal),
            b'f' | b'F' => Self::Float(FloatStyle::Fixed),
            b'e' | b'E' => Self::Float(FloatStyle::Scientific),
            b'g' | b'G' => Self::Float(FloatStyle::General),
            b'a' | b'A' => Self::Float(FloatStyle::Hexadecimal),
            _ => return None,
        })
    }

    /// The flags and sizes that this conversion takes, with `.` for a precision.
    fn options(self) -> &'static [u8] {
        match self {
            Self::Character => b"-",
            Self::String => b"-.",
            Self::Integer(IntegerStyle::Signed) => b"-.0lh+ '",
            Self::Integer(IntegerStyle::Unsigned) => b"-.0lh'",
            Self::Integer(IntegerStyle::Octal | IntegerStyle::Hexadecimal) => b"-.0lh#",
            Self::Float(FloatStyle::Fixed | FloatStyle::General) => b"-.0l+ #'",
            Self::Float(FloatStyle::Scientific | FloatStyle::Hexadecimal) => b"-.0l+ #",
        }
    }
}

pub struct Specification {
    pub conversion: Conversion,
    pub is_upper_case: bool,
    pub is_left_aligned: bool,
    pub is_zero_padded: bool,
    /// The `#` flag.
    pub is_alternate: bool,
    /// What stands before a number that is not negative.
    positive_sign: &'static [u8],
    pub width: usize,
    pub precision: Option<usize>,
    /// The size of an integer.
    pub bits: u32,
}

impl Specification {
    /// Reads one from `rest`. Even a bad one uses up its text, and an argument for each `*`.
    pub fn parse(rest: &mut &[u8], arguments: &mut Arguments) -> Option<Self> {
        let flags = take_while(rest, |byte| b"-+ 0#'".contains(&byte));
        let width = count(rest, arguments);
        let precision = take_prefix(rest, b".").then(|| count(rest, arguments));
        let (size, bits) = [(&b"l"[..], 64), (b"hh", 8), (b"h", 16)]
            .into_iter()
            .find(|(size, _)| take_prefix(rest, size))
            .unwrap_or((b"", 32));
        let letter = *rest.split_off_first()?;
        let conversion = Conversion::from_letter(letter)?;

        let mut options = flags.iter().chain(size).chain(precision.map(|_| &b'.'));
        let has = |flag| flags.contains(&flag);
        options
            .all(|option| conversion.options().contains(option))
            .then(|| Self {
                conversion,
                is_upper_case: letter.is_ascii_uppercase(),
                is_left_aligned: has(b'-') || width < 0,
                is_zero_padded: has(b'0'),
                is_alternate: has(b'#'),
                positive_sign: match (has(b'+'), has(b' ')) {
                    (true, _) => b"+",
                    (false, true) => b" ",
                    (false, false) => b"",
                },
                width: width.unsigned_abs() as usize,
                precision: precision.and_then(|precision| precision.try_into().ok()),
                bits,
            })
    }

    pub fn sign(&self, is_negative: bool) -> &'static [u8] {
        if is_negative {
            b"-"
        } else {
            self.positive_sign
        }
    }

    pub fn hexadecimal_prefix(&self) -> &'static [u8] {
        if self.is_upper_case { b"0X" } else { b"0x" }
    }
}

/// Reads a width or a precision, which wraps at 32 bits as GNU's does.
fn count(rest: &mut &[u8], arguments: &mut Arguments) -> i32 {
    if take_prefix(rest, b"*") {
        return arguments.int();
    }
    take_while(rest, |byte| byte.is_ascii_digit())
        .iter()
        .fold(0, |count, digit| {
            count.wrapping_mul(10).wrapping_add(i32::from(digit - b'0'))
        })
}
