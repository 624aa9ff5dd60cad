//! Errors, under the codes that the period assemblers printed.

use crate::source::{Diagnostic, Span, one_line};
use nom::error::{ErrorKind, ParseError};
use std::fmt::Display;

/// More messages than this are no use to anyone, and assembly stops.
pub const MOST_MESSAGES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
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

impl Code {
    pub fn error(self, explanation: impl Display, at: Span) -> Diagnostic {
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
        Diagnostic::error(format!("{code}: {explanation}")).at(at, "")
    }

    pub fn warning(self, explanation: impl Display, at: Span) -> Diagnostic {
        Diagnostic {
            is_warning: true,
            ..self.error(explanation, at)
        }
    }
}

pub type Parsed<'a, T> = nom::IResult<&'a str, T, Mistake<'a>>;

/// Text that does not parse.
#[derive(Debug)]
pub struct Mistake<'a> {
    /// Empty when the fault is whatever comes next.
    pub text: &'a str,
    /// `None` when no parser has claimed the text.
    pub verdict: Option<(Code, &'static str)>,
    /// Parsing goes on at the first space from here.
    pub rest: &'a str,
}

impl<'a> Mistake<'a> {
    pub fn fail<T>(
        code: Code,
        explanation: &'static str,
        text: &'a str,
        rest: &'a str,
    ) -> Parsed<'a, T> {
        Err(nom::Err::Failure(Self {
            text,
            verdict: Some((code, explanation)),
            rest,
        }))
    }

    /// Blames whatever `rest` starts with.
    pub fn fail_at<T>(code: Code, explanation: &'static str, rest: &'a str) -> Parsed<'a, T> {
        Self::fail(code, explanation, &rest[..0], rest)
    }

    pub fn diagnostic(&self, at: Span) -> Diagnostic {
        let next = self.rest.chars().next().filter(|_| self.text.is_empty());
        let shown = one_line(&next.unwrap_or_default().to_string());
        match (next, self.verdict) {
            (Some(next), _) if !has_meaning(next) => {
                Code::Character.error(format!("`{shown}` has no meaning in SIR"), at)
            }
            (_, Some((code, explanation))) => code.error(explanation, at),
            (_, None) => Code::Context.error(format!("`{shown}` cannot stand here"), at),
        }
    }
}

impl<'a> ParseError<&'a str> for Mistake<'a> {
    fn from_error_kind(rest: &'a str, _: ErrorKind) -> Self {
        Self {
            text: &rest[..0],
            verdict: None,
            rest,
        }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

fn has_meaning(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || super::parser::is_space(character)
        || "\"#$%&()*+-./;<=>[\\]^£↑".contains(character)
}
