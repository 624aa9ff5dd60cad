//! The `format` built-in: C's `printf`, with every argument given as text.
//!
//! `specification` reads what follows a `%`, and `arguments` reads the values, with `float_parser`.
//! `integer` and `float` turn a value into a `field`, which pads it.

mod arguments;
mod cursor;
mod field;
mod float;
mod float_parser;
mod integer;
mod specification;
#[cfg(test)]
mod tests;

use arguments::Arguments;
use field::Field;
use specification::{Conversion, Specification};
use std::fmt;
use thiserror::Error;

/// The result would be longer than was allowed.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error("formatted text is too long")]
pub struct TooLong;

/// Something wrong with the template or an argument. Formatting goes on after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FormatWarning {
    /// This template has a conversion that is unknown, or that does not take its flags.
    UnrecognizedSpecifier(Vec<u8>),
    /// This argument is not wholly a number.
    NonNumeric(Vec<u8>),
    /// A number is empty.
    EmptyNumber,
    /// A number has white space before it.
    LeadingWhitespace,
    /// A number is too large for its type, or too near zero.
    Overflow,
}

impl FormatWarning {
    /// GNU's words. `Display` gives the same, but cannot quote bytes that are not UTF-8.
    pub fn message(&self) -> Vec<u8> {
        match self {
            Self::UnrecognizedSpecifier(template) => {
                [b"Warning: unrecognized specifier in `", &template[..], b"'"].concat()
            }
            Self::NonNumeric(text) => [b"non-numeric argument ", &text[..]].concat(),
            Self::EmptyNumber => b"empty string treated as 0".into(),
            Self::LeadingWhitespace => b"leading whitespace ignored".into(),
            Self::Overflow => b"numeric overflow detected".into(),
        }
    }
}

impl fmt::Display for FormatWarning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.message()))
    }
}

/// Appends `template` to `out`, with each `%` specification replaced by its argument.
///
/// `max_len` bounds the length of `out`, counting what it held before.
pub fn format(
    template: &[u8],
    arguments: &mut dyn Iterator<Item = &[u8]>,
    out: &mut Vec<u8>,
    max_len: usize,
    warn: &mut dyn FnMut(FormatWarning),
) -> Result<(), TooLong> {
    let mut arguments = Arguments::new(arguments, warn);
    let mut rest = template;
    while let Some(percent) = memchr::memchr(b'%', rest) {
        let is_doubled = rest.get(percent + 1) == Some(&b'%');
        let (text, after) = rest.split_at(percent + usize::from(is_doubled));
        append(text, out, max_len)?;
        rest = &after[1..];
        if is_doubled {
            continue;
        }
        match Specification::parse(&mut rest, &mut arguments) {
            Some(specification) => convert(&specification, &mut arguments, out, max_len)?,
            None => arguments.warn(FormatWarning::UnrecognizedSpecifier(template.into())),
        }
    }
    append(rest, out, max_len)
}

fn append(text: &[u8], out: &mut Vec<u8>, max_len: usize) -> Result<(), TooLong> {
    if out.len() + text.len() > max_len {
        return Err(TooLong);
    }
    out.extend_from_slice(text);
    Ok(())
}

fn convert(
    specification: &Specification,
    arguments: &mut Arguments,
    out: &mut Vec<u8>,
    max_len: usize,
) -> Result<(), TooLong> {
    match specification.conversion {
        Conversion::Character => {
            let byte = arguments.int() as u8;
            let start = out.len();
            Field::text(&[byte]).write(specification, out, max_len)?;
            // GNU holds the field as a C string, which a NUL ends.
            if let Some(nul) = memchr::memchr(0, &out[start..]) {
                out.truncate(start + nul);
            }
            Ok(())
        }
        Conversion::String => {
            let text = arguments.text();
            let len = specification
                .precision
                .unwrap_or(usize::MAX)
                .min(text.len());
            Field::text(&text[..len]).write(specification, out, max_len)
        }
        Conversion::Integer(style) => {
            let value = match specification.bits {
                64 => arguments.long(),
                _ => arguments.int().into(),
            };
            integer::write(value, style, specification, out, max_len)
        }
        Conversion::Float(style) => {
            float::write(arguments.float(), style, specification, out, max_len)
        }
    }
}
