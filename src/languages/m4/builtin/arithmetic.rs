//! `incr`, `decr` and `eval`, and the arguments of any built-in that are numbers.

use crate::languages::m4::eval::Call;
use crate::languages::m4::expression::{Evaluation, evaluate, write_in_radix};
use crate::languages::m4::message::{Message, Result};
use crate::languages::m4::text::is_space;

const EMPTY_IS_ZERO: &str = "empty string treated as 0 in";

/// A decimal number as C's `strtol` reads it, and then cut to 32 bits.
pub struct Number {
    pub value: i32,
    has_overflowed: bool,
}

impl Number {
    /// `None` if it would draw a warning.
    #[inline]
    pub fn exact(text: &[u8]) -> Option<i32> {
        Some(Self::parse(text).filter(|it| !it.has_overflowed)?.value)
    }

    /// `None` unless it is all of `text`.
    #[inline]
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (sign, digits) = match text {
            [b'-', digits @ ..] => (-1, digits),
            [b'+', digits @ ..] | digits => (1, digits),
        };
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let append = |value: i64, digit: &u8| {
            value
                .checked_mul(10)?
                .checked_add(sign * i64::from(digit - b'0'))
        };
        let value = digits.iter().try_fold(0, append);
        Some(Self {
            value: value.unwrap_or(if sign < 0 { i64::MIN } else { i64::MAX }) as i32,
            has_overflowed: value.is_none(),
        })
    }
}

impl Call<'_, '_> {
    /// `None`, after a warning, if the argument is no number.
    pub(super) fn number(&mut self, argument: usize) -> Result<Option<i32>> {
        let text = self.text(argument);
        let spaces = text.iter().take_while(|&&byte| is_space(byte)).count();
        let (value, complaint) = match Number::parse(&text[spaces..]) {
            None if text.is_empty() => (Some(0), EMPTY_IS_ZERO),
            None => (None, "non-numeric argument to"),
            Some(number) if spaces > 0 => (Some(number.value), "leading whitespace ignored in"),
            Some(number) if number.has_overflowed => {
                (Some(number.value), "numeric overflow detected in")
            }
            Some(number) => return Ok(Some(number.value)),
        };
        self.warn_of_number(complaint).map(|()| value)
    }

    /// The same, for an argument that may be left out.
    pub(super) fn number_or(&mut self, argument: usize, default: i32) -> Result<Option<i32>> {
        match argument <= self.arguments.len() {
            true => self.number(argument),
            false => Ok(Some(default)),
        }
    }

    fn warn_of_number(&mut self, complaint: &str) -> Result {
        self.warn(&[complaint.as_bytes(), b" builtin `", self.name, b"'"])
    }

    pub(super) fn add(&mut self, step: i32) -> Result {
        match self.number(1)? {
            Some(number) => self.give_number(number.wrapping_add(step)),
            None => Ok(()),
        }
    }

    pub(super) fn eval(&mut self) -> Result {
        let radix = if self.text(2).is_empty() {
            Some(10)
        } else {
            self.number(2)?
        };
        let Some(radix) = radix else {
            return Ok(());
        };
        if !(1..=36).contains(&radix) {
            let start = format!("radix {radix} in builtin `");
            return self.warn(&[start.as_bytes(), self.name, b"' out of range"]);
        }
        let Some(width) = self.number_or(3, 1)? else {
            return Ok(());
        };
        let Ok(width) = usize::try_from(width) else {
            return self.warn_of_number("negative width to");
        };
        match self.value_of(self.text(1))? {
            None => Ok(()),
            Some(value) if (radix, width) == (10, 1) => self.give_number(value),
            Some(value) => {
                let tally = if radix == 1 { value.unsigned_abs() } else { 0 };
                self.check_len(width.max(tally as usize))?;
                self.give_made(|_, text| {
                    write_in_radix(value, radix.unsigned_abs(), width, text);
                    Ok(())
                })
            }
        }
    }

    fn value_of(&mut self, expression: &[u8]) -> Result<Option<i32>> {
        if expression.is_empty() {
            return self.warn_of_number(EMPTY_IS_ZERO).map(|()| Some(0));
        }
        let evaluation = evaluate(expression);
        for _ in 0..evaluation.single_equals {
            self.warn(&[Evaluation::SINGLE_EQUALS_WARNING.as_bytes()])?;
        }
        if let Err(error) = evaluation.value {
            let message = Message::new(&[error.to_string().as_bytes(), b": ", expression]);
            match error.fails_the_run() {
                true => self.fail(message)?,
                false => self.m4.warn(message, self.cx)?,
            }
        }
        Ok(evaluation.value.ok())
    }
}
