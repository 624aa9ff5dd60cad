//! The faults that end a run, and their messages.

use super::body::Body;
use super::introduction::Introduction;
use super::layout::Deletion;
use super::syntax_error::{SyntaxError, quoted};
use crate::engine::Limits;
use crate::source::{Diagnostic, SourceId, Sources, Span, count};
use std::rc::Rc;

#[derive(Debug)]
pub enum FaultKind {
    StackOverflow,
    StepLimit,
    Syntax(SyntaxError),
    WrongCount {
        at: Span,
        introduction: Rc<Introduction>,
        body: Rc<Body>,
        given: usize,
    },
    Missing {
        name: String,
        at: Span,
        reason: MissingReason,
    },
}

/// Why a source has no text to give.
#[derive(Debug)]
pub enum MissingReason {
    NoTape,
    NotOnTape {
        tape: SourceId,
        near: Option<String>,
    },
    NoTypewriter,
    NotTyped,
}

pub type Exit = crate::engine::Exit<FaultKind>;

impl From<FaultKind> for Exit {
    fn from(kind: FaultKind) -> Self {
        Self::Fault(kind)
    }
}

impl From<SyntaxError> for Exit {
    fn from(error: SyntaxError) -> Self {
        Self::Fault(FaultKind::Syntax(error))
    }
}

impl FaultKind {
    /// `here` is where the run stopped.
    pub fn diagnostic(self, here: Option<Span>, limits: &Limits, sources: &Sources) -> Diagnostic {
        match self {
            Self::StackOverflow => {
                let size = limits.stack_size();
                Diagnostic::error("STACK OVERFLOW")
                    .at(
                        here,
                        format!("{size} is used up by texts, calls and parameters"),
                    )
                    .help("--stack gives more room".to_owned())
            }
            Self::StepLimit => limits.out_of_steps(here),
            Self::Syntax(error) => error.diagnostic(),
            Self::WrongCount {
                at,
                introduction,
                body,
                given,
            } => {
                let name = quoted(&introduction.identifier);
                let expected = count(body.formals.len(), "parameter");
                let label = match introduction.deletes {
                    Some(_) => format!(
                        "a label gives no parameters, but the text for {name} has {expected}"
                    ),
                    None => format!("{name} takes {expected}, but was given {given}"),
                };
                Diagnostic::error("WRONG NUMBER OF PARAMETERS")
                    .at(at, label)
                    .at(Span::at(body.written.span().start), "its text is here")
            }
            Self::Missing { name, at, reason } => missing(&quoted(&name), at, reason, sources),
        }
    }
}

fn missing(name: &str, at: Span, reason: MissingReason, sources: &Sources) -> Diagnostic {
    let (label, help) = match reason {
        MissingReason::NoTape => (
            format!("{name} is to come from the reader, which has no tape"),
            Some(
                "name a library tape with --reader FILE, or at the prompt with :reader FILE".into(),
            ),
        ),
        MissingReason::NotOnTape { tape, near } => (
            format!("{} has no text for {name}", sources.name(tape)),
            near.map(|near| format!("did you mean `{}`?", quoted(&near))),
        ),
        MissingReason::NoTypewriter => (
            format!("{name} is to be typed, but standard input is not free for that"),
            Some("give the program to `gpm903 sap` as a file".into()),
        ),
        MissingReason::NotTyped => (
            format!("the input ended before a text for {name} was typed"),
            None,
        ),
    };
    Diagnostic::error("TEXT NOT FOUND").at(at, label).help(help)
}

/// The program has ended before a modification deleted all that it should.
pub fn too_few_instructions(deletion: &Deletion) -> Diagnostic {
    let left = count(deletion.left, "instruction");
    Diagnostic::error("TOO FEW INSTRUCTIONS")
        .at(
            deletion.label,
            format!("the program ends with {left} still to delete"),
        )
        .at(
            deletion.introduction.identifier.span(),
            "the modification is introduced here",
        )
}

/// The program has ended before the label of a modification.
pub fn label_not_found(modification: &Introduction) -> Diagnostic {
    let label = &modification.identifier;
    Diagnostic::error("LABEL NOT FOUND")
        .at(
            label.span(),
            format!("no instruction after this is labelled {})", quoted(label)),
        )
        .help("a modification comes before its label, which another must not delete".to_owned())
}
