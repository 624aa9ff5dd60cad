//! Errors in the form of a statement, a text or a call.

use super::text::Text;
use crate::source::{Diagnostic, Span, shorten};

const MAX_QUOTED_CHARS: usize = 40;

#[derive(Debug)]
pub enum SyntaxError {
    Unclosed {
        bracket: char,
        at: Span,
    },
    /// `found` is empty at the end of the text.
    Expected {
        what: &'static str,
        found: Text,
    },
    /// An entry in a list of introductions is followed by neither `,` nor `;`.
    UnterminatedList {
        after: Span,
        is_incomplete: bool,
    },
    NoSemicolon(Span),
    RepeatedFormal(Text),
    BadActual(Text),
}

impl SyntaxError {
    /// `rest` starts with the bracket.
    pub fn unclosed(bracket: char, rest: &Text) -> Self {
        Self::Unclosed {
            bracket,
            at: Span::at(rest.span().start),
        }
    }

    /// `rest` starts with what came instead.
    pub fn expected(what: &'static str, rest: &Text) -> Self {
        let mut rest = rest.clone();
        let word = rest.take_while(char::is_alphanumeric);
        let found = if word.is_empty() {
            rest.take(rest.chars().next().map_or(0, char::len_utf8))
        } else {
            word
        };
        Self::Expected { what, found }
    }

    /// Whether more text could mend it.
    pub fn is_incomplete(&self) -> bool {
        match self {
            Self::Expected { found, .. } => found.is_empty(),
            Self::UnterminatedList { is_incomplete, .. } => *is_incomplete,
            _ => matches!(self, Self::Unclosed { .. }),
        }
    }

    pub fn diagnostic(self) -> Diagnostic {
        let bad_introduction = Diagnostic::error("BAD INTRODUCTION");
        match self {
            Self::Unclosed { bracket, at } => {
                let partner = if bracket == '<' { '>' } else { ')' };
                Diagnostic::error("UNCLOSED BRACKET")
                    .at(at, format!("this `{bracket}` has no `{partner}`"))
            }
            Self::Expected { what, found } => {
                let instead = if found.is_empty() {
                    "the end".into()
                } else {
                    format!("`{}`", quoted(&found))
                };
                bad_introduction.at(
                    found.span(),
                    format!("expected {what}, but found {instead}"),
                )
            }
            Self::UnterminatedList { after, .. } => bad_introduction.at(
                Span::at(after.start),
                "expected `;` to end the list, or `,` and another identifier",
            ),
            Self::NoSemicolon(at) => bad_introduction
                .at(
                    at,
                    "a text starts with its formal parameters and a semicolon",
                )
                .help("with no parameters the semicolon is still needed: <;30 A>".to_owned()),
            Self::RepeatedFormal(formal) => bad_introduction.at(
                formal.span(),
                format!("{} is already a parameter of this text", quoted(&formal)),
            ),
            Self::BadActual(actual) => Diagnostic::error("BAD PARAMETER").at(
                actual.span(),
                "a parameter is an integer, an identifier, or a constant in diamond brackets",
            ),
        }
    }
}

/// Text as a message shows it.
pub fn quoted(text: &str) -> String {
    shorten(text, MAX_QUOTED_CHARS)
}
