//! What can go wrong, and how it is put to the user.

use super::Sap;
use super::body::Body;
use super::introduction::Introduction;
use super::text::Text;
use crate::engine::Fault;
use crate::source::{Diagnostic, SourceId, Sources, Span, count, shorten};
use std::rc::Rc;

const LONGEST_QUOTED: usize = 40;

#[derive(Debug)]
pub enum Mistake {
    StackOverflow,
    StepLimit,
    Unclosed {
        bracket: char,
        at: Span,
    },
    /// `found` is empty at the end of the text.
    Expected {
        what: &'static str,
        found: Text,
    },
    /// A list of introductions neither ends nor goes on.
    Unended {
        after: Span,
        is_cut_short: bool,
    },
    NoSemicolon(Span),
    RepeatedFormal(Text),
    BadActual(Text),
    WrongCount {
        at: Span,
        by: Rc<Introduction>,
        body: Rc<Body>,
        given: usize,
    },
    Missing {
        name: String,
        at: Span,
        absence: Absence,
    },
}

/// Why a source has no text to give.
#[derive(Debug)]
pub enum Absence {
    NoTape,
    NotOnTape {
        tape: SourceId,
        near: Option<String>,
    },
    NoTypewriter,
    NotTyped,
}

pub type Exit = crate::engine::Exit<Mistake>;

impl From<Mistake> for Exit {
    fn from(mistake: Mistake) -> Self {
        Self::Fault(mistake)
    }
}

impl Mistake {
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
    pub fn is_cut_short(&self) -> bool {
        match self {
            Self::Expected { found, .. } => found.is_empty(),
            Self::Unended { is_cut_short, .. } => *is_cut_short,
            _ => matches!(self, Self::Unclosed { .. }),
        }
    }
}

fn quoted(text: &str) -> String {
    shorten(text, LONGEST_QUOTED)
}

impl Sap {
    pub(super) fn diagnose(&self, mistake: Mistake, sources: &Sources) -> Diagnostic {
        let in_hand = self
            .stack
            .cursors
            .last()
            .map(|cursor| Span::at(cursor.rest.span().start));
        let here = self
            .stack
            .calls
            .last()
            .map(|call| call.called_at)
            .or(in_hand);
        match mistake {
            Mistake::StackOverflow => Diagnostic::error("STACK OVERFLOW")
                .at(
                    here,
                    format!(
                        "{} is used up by texts, calls and parameters",
                        self.limits.stack_size()
                    ),
                )
                .help("--stack gives more room".to_owned()),
            Mistake::StepLimit => self.limits.out_of_steps(here),
            Mistake::Unclosed { bracket, at } => {
                let partner = if bracket == '<' { '>' } else { ')' };
                Diagnostic::error("UNCLOSED BRACKET")
                    .at(at, format!("this `{bracket}` has no `{partner}`"))
            }
            Mistake::Expected { what, found } => {
                let instead = if found.is_empty() {
                    "the end".into()
                } else {
                    format!("`{}`", quoted(&found))
                };
                Diagnostic::error("BAD INTRODUCTION").at(
                    found.span(),
                    format!("expected {what}, but found {instead}"),
                )
            }
            Mistake::Unended { after, .. } => Diagnostic::error("BAD INTRODUCTION").at(
                Span::at(after.start),
                "expected `;` to end the list, or `,` and another identifier",
            ),
            Mistake::NoSemicolon(at) => Diagnostic::error("BAD INTRODUCTION")
                .at(
                    at,
                    "a text starts with its formal parameters and a semicolon",
                )
                .help("with no parameters the semicolon is still needed: <;30 A>".to_owned()),
            Mistake::RepeatedFormal(formal) => Diagnostic::error("BAD INTRODUCTION").at(
                formal.span(),
                format!("{} is already a parameter of this text", quoted(&formal)),
            ),
            Mistake::BadActual(actual) => Diagnostic::error("BAD PARAMETER").at(
                actual.span(),
                "a parameter is an integer, an identifier, or a constant in diamond brackets",
            ),
            Mistake::WrongCount {
                at,
                by,
                body,
                given,
            } => {
                let (name, wanted) = (
                    quoted(&by.identifier),
                    count(body.formals.len(), "parameter"),
                );
                let label = match by.deletes {
                    Some(_) => {
                        format!("a label gives no parameters, but the text for {name} has {wanted}")
                    }
                    None => format!("{name} takes {wanted}, but was given {given}"),
                };
                let text = Span::at(body.written.span().start);
                Diagnostic::error("WRONG NUMBER OF PARAMETERS")
                    .at(at, label)
                    .at(text, "its text is here")
            }
            Mistake::Missing { name, at, absence } => missing(&quoted(&name), at, absence, sources),
        }
    }

    /// Declares the program complete, so that a modification with work left to do is a fault.
    pub fn end_program(&self) -> Result<(), Box<Fault>> {
        let unused = self
            .chain
            .oldest_first()
            .into_iter()
            .filter(|entry| !entry.has_applied);
        let mut awaited = unused
            .map(|entry| &entry.introduction)
            .filter(|entry| entry.deletes.is_some());
        let diagnostic = match (&self.page.deletion, awaited.next()) {
            (Some(deletion), _) => Diagnostic::error("TOO FEW INSTRUCTIONS")
                .at(
                    deletion.label,
                    format!(
                        "the program ends with {} still to delete",
                        count(deletion.left, "instruction")
                    ),
                )
                .at(
                    deletion.by.identifier.span(),
                    "the modification is introduced here",
                ),
            (None, Some(by)) => Diagnostic::error("LABEL NOT FOUND")
                .at(
                    by.identifier.span(),
                    format!(
                        "no instruction after this is labelled {})",
                        quoted(&by.identifier)
                    ),
                )
                .help(
                    "a modification comes before its label, which another must not delete"
                        .to_owned(),
                ),
            (None, None) => return Ok(()),
        };
        Err(Box::new(Fault::new(diagnostic, self)))
    }
}

fn missing(name: &str, at: Span, absence: Absence, sources: &Sources) -> Diagnostic {
    let (label, help) = match absence {
        Absence::NoTape => (
            format!("{name} is to come from the reader, which has no tape"),
            Some(
                "name a library tape with --reader FILE, or at the prompt with :reader FILE".into(),
            ),
        ),
        Absence::NotOnTape { tape, near } => (
            format!("{} has no text for {name}", sources.name(tape)),
            near.map(|near| format!("did you mean `{}`?", quoted(&near))),
        ),
        Absence::NoTypewriter => (
            format!("{name} is to be typed, but standard input is not free for that"),
            Some("give the program to `gpm903 sap` as a file".into()),
        ),
        Absence::NotTyped => (
            format!("the input ended before a text for {name} was typed"),
            None,
        ),
    };
    Diagnostic::error("TEXT NOT FOUND").at(at, label).help(help)
}
