//! The tokens of an expression.

use super::operator::{Binary, Unary};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Number(i32),
    /// Includes `+` and `-`, which are signs where an operand is due.
    Binary(Binary),
    Unary(Unary),
    Open,
    Close,
    /// One of C's operators that assign.
    Assignment,
    Unknown,
    End,
}

pub struct Lexer<'a> {
    rest: &'a [u8],
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { rest: text }
    }

    #[inline(always)]
    pub fn next_token(&mut self) -> Token {
        while let [b' ' | b'\t'..=b'\r', rest @ ..] = self.rest {
            self.rest = rest;
        }
        match self.rest {
            [] => Token::End,
            [b'1'..=b'9', ..] => self.digits(10),
            _ => self.other_token(),
        }
    }

    #[inline(never)]
    fn other_token(&mut self) -> Token {
        let binary = Token::Binary;
        let (token, len) = match self.rest {
            [b'0', ..] => return self.prefixed_number(),
            [b'(', ..] => (Token::Open, 1),
            [b')', ..] => (Token::Close, 1),
            [b'+', b'+', ..]
            | [b'-', b'-', ..]
            | [
                b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^',
                b'=',
                ..,
            ] => (Token::Assignment, 2),
            [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => (Token::Assignment, 3),
            [b'*', b'*', ..] => (binary(Binary::Power), 2),
            [b'|', b'|', ..] => (binary(Binary::Or), 2),
            [b'&', b'&', ..] => (binary(Binary::And), 2),
            [b'=', b'=', ..] => (binary(Binary::Equal), 2),
            [b'!', b'=', ..] => (binary(Binary::NotEqual), 2),
            [b'<', b'=', ..] => (binary(Binary::LessOrEqual), 2),
            [b'>', b'=', ..] => (binary(Binary::GreaterOrEqual), 2),
            [b'<', b'<', ..] => (binary(Binary::ShiftLeft), 2),
            [b'>', b'>', ..] => (binary(Binary::ShiftRight), 2),
            [b'+', ..] => (binary(Binary::Add), 1),
            [b'-', ..] => (binary(Binary::Subtract), 1),
            [b'*', ..] => (binary(Binary::Multiply), 1),
            [b'/', ..] => (binary(Binary::Divide), 1),
            [b'%', ..] => (binary(Binary::Modulo), 1),
            [b'|', ..] => (binary(Binary::BitOr), 1),
            [b'^', ..] => (binary(Binary::BitXor), 1),
            [b'&', ..] => (binary(Binary::BitAnd), 1),
            [b'=', ..] => (binary(Binary::SingleEqual), 1),
            [b'<', ..] => (binary(Binary::Less), 1),
            [b'>', ..] => (binary(Binary::Greater), 1),
            [b'~', ..] => (Token::Unary(Unary::Complement), 1),
            [b'!', ..] => (Token::Unary(Unary::Not), 1),
            _ => (Token::Unknown, 1),
        };
        self.rest = &self.rest[len..];
        token
    }

    /// Reads a number that starts with `0`.
    #[inline(never)]
    fn prefixed_number(&mut self) -> Token {
        let (radix, rest) = match self.rest {
            [_, b'x' | b'X', rest @ ..] => (16, rest),
            [_, b'b' | b'B', rest @ ..] => (2, rest),
            [_, b'r' | b'R', rest @ ..] => {
                self.rest = rest;
                return self.number_after_radix();
            }
            rest => (8, rest),
        };
        self.rest = rest;
        self.digits(radix)
    }

    /// Reads what follows `0r`: a radix, a colon and digits.
    fn number_after_radix(&mut self) -> Token {
        let mut radix = 0_u32;
        while let Some(digit) = self.digit(10) {
            radix = radix.saturating_mul(10).saturating_add(digit);
        }
        let (1..=36, [b':', rest @ ..]) = (radix, self.rest) else {
            return Token::Unknown;
        };
        self.rest = rest;
        if radix == 1 {
            self.tally()
        } else {
            self.digits(radix)
        }
    }

    /// Reads a number in radix 1: any zeros, then ones.
    fn tally(&mut self) -> Token {
        while let [b'0', rest @ ..] = self.rest {
            self.rest = rest;
        }
        let ones = self.rest.iter().take_while(|&&byte| byte == b'1').count();
        self.rest = &self.rest[ones..];
        Token::Number(ones as i32)
    }

    #[inline(always)]
    fn digits(&mut self, radix: u32) -> Token {
        let mut value = 0_u32;
        while let Some(digit) = self.digit(radix) {
            value = value.wrapping_mul(radix).wrapping_add(digit);
        }
        Token::Number(value.cast_signed())
    }

    #[inline(always)]
    fn digit(&mut self, radix: u32) -> Option<u32> {
        let (&byte, rest) = self.rest.split_first()?;
        let digit = char::from(byte).to_digit(radix)?;
        self.rest = rest;
        Some(digit)
    }
}
