//! Errors, under the codes that the period assemblers printed.

use super::syntax::is_space;
use crate::source::{Diagnostic, Span, one_line};
use nom::error::{ErrorKind, ParseError};
use std::fmt::Display;

/// Assembly stops at this many errors. Warnings beyond it are dropped.
pub const MAX_MESSAGES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorCode {
    Instruction,
    Context,
    OctalOrGroup,
    LabelTwice,
    GlobalName,
    Store,
    TooLarge,
    Character,
    Global,
    Literal,
    Patch,
    Unlocated,
}

impl ErrorCode {
    pub fn error(self, explanation: impl Display, at: Span) -> Diagnostic {
        Diagnostic::error(self.title(explanation)).at(at, "")
    }

    pub fn warning(self, explanation: impl Display, at: Span) -> Diagnostic {
        Diagnostic::warning(self.title(explanation)).at(at, "")
    }

    fn title(self, explanation: impl Display) -> String {
        let code = match self {
            Self::Instruction => "E0",
            Self::Context => "E1",
            Self::OctalOrGroup => "E2",
            Self::LabelTwice => "E3",
            Self::GlobalName => "E4",
            Self::Store => "E5",
            Self::TooLarge => "E6",
            Self::Character => "E8",
            Self::Global => "EG",
            Self::Literal => "EL",
            Self::Patch => "EP",
            Self::Unlocated => "EU",
        };
        format!("{code}: {explanation}")
    }
}

pub type Parsed<'a, T> = nom::IResult<&'a str, T, SyntaxError<'a>>;

/// Text that does not parse.
#[derive(Debug)]
pub struct SyntaxError<'a> {
    /// Empty when the error is at the first character of `rest`.
    pub text: &'a str,
    /// `None` when no alternative matched.
    pub cause: Option<(ErrorCode, &'static str)>,
    /// Parsing resumes at the first space from here.
    pub rest: &'a str,
}

impl<'a> SyntaxError<'a> {
    pub fn fail<T>(
        code: ErrorCode,
        explanation: &'static str,
        text: &'a str,
        rest: &'a str,
    ) -> Parsed<'a, T> {
        Err(nom::Err::Failure(Self {
            text,
            cause: Some((code, explanation)),
            rest,
        }))
    }

    /// An error at the first character of `rest`.
    pub fn fail_at<T>(code: ErrorCode, explanation: &'static str, rest: &'a str) -> Parsed<'a, T> {
        Self::fail(code, explanation, &rest[..0], rest)
    }

    pub fn diagnostic(&self, at: Span) -> Diagnostic {
        let next = self.rest.chars().next().filter(|_| self.text.is_empty());
        let display_name = one_line(&next.unwrap_or_default().to_string());
        match (next, self.cause) {
            (Some(next), _) if !is_sir_character(next) => {
                ErrorCode::Character.error(format!("`{display_name}` has no meaning in SIR"), at)
            }
            (_, Some((code, explanation))) => code.error(explanation, at),
            (_, None) => {
                ErrorCode::Context.error(format!("`{display_name}` cannot stand here"), at)
            }
        }
    }
}

impl<'a> ParseError<&'a str> for SyntaxError<'a> {
    fn from_error_kind(rest: &'a str, _: ErrorKind) -> Self {
        Self {
            text: &rest[..0],
            cause: None,
            rest,
        }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

fn is_sir_character(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || is_space(character)
        || "\"#$%&()*+-./;<=>[\\]^£↑".contains(character)
}
