//! The arguments, each read as the type that its conversion asks for.

use super::FormatWarning;
use super::cursor::{Parsed, take_integer, take_while};
use super::float_parser::take_float;
use crate::languages::m4::text::is_space;

/// One that is missing is empty or zero, and draws no warning.
pub struct Arguments<'a, 'text> {
    texts: &'a mut dyn Iterator<Item = &'text [u8]>,
    warn: &'a mut dyn FnMut(FormatWarning),
}

impl<'a, 'text> Arguments<'a, 'text> {
    pub fn new(
        texts: &'a mut dyn Iterator<Item = &'text [u8]>,
        warn: &'a mut dyn FnMut(FormatWarning),
    ) -> Self {
        Self { texts, warn }
    }

    pub fn warn(&mut self, warning: FormatWarning) {
        (self.warn)(warning);
    }

    pub fn text(&mut self) -> &'text [u8] {
        self.texts.next().unwrap_or_default()
    }

    pub fn int(&mut self) -> i32 {
        self.number(|rest| {
            take_long(rest).map(|long| Parsed {
                value: long.value as i32,
                is_out_of_range: i32::try_from(long.value).is_err(),
            })
        })
    }

    pub fn long(&mut self) -> i64 {
        self.number(take_long)
    }

    pub fn float(&mut self) -> f64 {
        self.number(take_float)
    }

    /// Reads as much of the next argument as is a number, with one warning at most.
    fn number<T: Default>(&mut self, take: impl Fn(&mut &[u8]) -> Option<Parsed<T>>) -> T {
        let Some(text) = self.texts.next() else {
            return T::default();
        };
        let mut rest = text;
        let blanks = take_while(&mut rest, is_space);
        let parsed = take(&mut rest);
        let is_numeric = parsed.is_some() && rest.is_empty();
        let parsed = parsed.unwrap_or_default();
        if text.is_empty() {
            self.warn(FormatWarning::EmptyNumber);
        } else if !is_numeric {
            self.warn(FormatWarning::NonNumeric(text.into()));
        } else if !blanks.is_empty() {
            self.warn(FormatWarning::LeadingWhitespace);
        } else if parsed.is_out_of_range {
            self.warn(FormatWarning::Overflow);
        }
        parsed.value
    }
}

fn take_long(rest: &mut &[u8]) -> Option<Parsed<i64>> {
    let exact = take_integer(rest)?;
    let value = exact.clamp(i64::MIN.into(), i64::MAX.into());
    Some(Parsed {
        value: value as i64,
        is_out_of_range: value != exact,
    })
}
