//! Putting a fault into words.

use super::hints;
use crate::engine::Limits;
use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::expression::{ExpressionError, MAX_DEPTH};
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::library::LIBRARIES;
use crate::languages::gpm::number::{ArithmeticError, NumberError};
use crate::languages::gpm::stack::{Body, Stacks};
use crate::languages::gpm::syntax::{Builtin, Dialect, Marks, Parameters};
use crate::languages::gpm::text::{MarkKind, mark};
use crate::source::{Diagnostic, Span, count, nearest, shorten};

const INVALID: &str = "INVALID CALL";

/// A run that has just stopped at a fault.
pub struct Diagnosis<'a> {
    stacks: &'a Stacks,
    environment: &'a Environment,
    dialect: &'a Dialect,
    marks: &'a Marks,
    limits: Limits,
}

impl<'a> Diagnosis<'a> {
    pub fn new(
        stacks: &'a Stacks,
        environment: &'a Environment,
        dialect: &'a Dialect,
        marks: &'a Marks,
        limits: Limits,
    ) -> Self {
        Self {
            stacks,
            environment,
            dialect,
            marks,
            limits,
        }
    }

    /// The fault under its name in section 2.10 of the report, where it has one.
    #[cold]
    pub fn describe(&self, kind: FaultKind) -> Diagnostic {
        let at_call =
            |title: &str, label: String| Diagnostic::error(title).at(self.user_span(None), label);
        let at_mark = |title: &str, len: usize, label: String| {
            Diagnostic::error(title).at(self.user_span(self.mark_span(len)), label)
        };
        let item = |number| self.shortened(self.stacks.entered.item(number));
        let respell = |text: &str| self.marks.respell(text);
        match kind {
            FaultKind::StackOverflow => self.overflow(),
            FaultKind::StepLimit => self.limits.out_of_steps(self.user_span(None)),
            FaultKind::UnmatchedEnd => at_mark(
                "UNMATCHED ;",
                0,
                format!("this ends no call begun in {}", self.text_name()),
            )
            .help(format!(
                "to mean the character itself, quote it once more: {}",
                respell("<;>")
            )),
            FaultKind::UnmatchedClose => at_mark("UNMATCHED >", 0, "no quote is open here".into())
                .help(self.dialect.name_of(Builtin::Char).map(|_| {
                    let code = self.marks.character(MarkKind::CloseQuote) as u32;
                    format!(
                        "the character itself is {}",
                        respell(&format!("$CHAR,{code};"))
                    )
                })),
            FaultKind::UnmatchedOpen(span) => Diagnostic::error("UNMATCHED <")
                .at(self.user_span(span), "this quote is never closed"),
            FaultKind::IncompleteCall => self.incomplete_call(),
            FaultKind::UnquotedParameter => at_mark(
                "UNQUOTED ?",
                0,
                "no macro is running, so there are no parameters".into(),
            )
            .help(format!(
                "quote a macro's text to put off its evaluation: {}",
                respell("<?1>")
            )),
            FaultKind::BadArgumentNumber => {
                at_mark("BAD ARGUMENT NUMBER", 0, self.parameter_form().into())
            }
            FaultKind::NoParameter { number, len } => self.no_parameter(number, len),
            FaultKind::DefinitionInItem { number, len } => at_mark(
                INVALID,
                len,
                format!("a definition was made in item {number}, so it cannot be substituted"),
            )
            .help(
                "make the definition in an item of its own, after those that are used".to_owned(),
            ),
            FaultKind::OutsideMacro => at_call(
                INVALID,
                format!("{} is not in the text of a macro", item(0)),
            )
            .help(format!(
                "quote a macro's text to put off its evaluation: {}",
                respell("$DEF,F,<$ARGC;>;")
            )),
            FaultKind::NoItemOrDefault { frame, number } => {
                at_call(&format!("NO ARGUMENT {number}"), self.items_given(frame)).help(format!(
                    "give a default: {}",
                    respell(&format!("$ARG,{number},…;"))
                ))
            }
            FaultKind::TooFewItems(builtin) => {
                let entered = &self.stacks.entered;
                at_call(
                    &format!("NO ARGUMENT {}", entered.top_items().len()),
                    self.items_given(entered.depth()),
                )
                .help(hints::usage(&item(0), builtin.description().0, self.marks))
            }
            FaultKind::Undefined { item: number } => at_call(
                "UNDEFINED MACRO",
                format!("no macro is called `{}`", item(number)),
            )
            .help(hints::undefined(
                self.stacks.entered.item(number),
                self.environment.chain(),
                self.dialect,
                self.marks,
            )),
            FaultKind::UpdateTooLong { room } => {
                let length = mark::length(self.stacks.entered.item(2));
                at_call(
                    "UPDATE TOO LONG",
                    format!(
                        "{} has room for {}, not {length}",
                        item(1),
                        count(room, "character")
                    ),
                )
                .help(
                    self.dialect
                        .name_of(Builtin::Set)
                        .map(|set| format!("{set} has no limit on length")),
                )
            }
            FaultKind::UpdatingEntered => at_call(
                "UPDATING ENTERED MACRO",
                format!("the text of {} is still being evaluated", item(1)),
            ),
            FaultKind::BuiltinHasNoText => {
                at_call(INVALID, format!("{} is built in, and has no text", item(1)))
            }
            FaultKind::KeyWithoutResult => {
                let key = item(self.stacks.entered.top_items().len() - 2);
                at_call(
                    INVALID,
                    format!(
                        "the last item is the default, which leaves the key `{key}` with no result"
                    ),
                )
            }
            FaultKind::BadNumber {
                item: number,
                error,
            } => {
                let complaint = match error {
                    NumberError::Malformed => "is not a number",
                    NumberError::TooLarge => "does not fit in 64 bits",
                    NumberError::NotBinary => "is not a value made by BIN",
                };
                at_call(
                    "BAD NUMBER",
                    format!("item {number}, `{}`, {complaint}", item(number)),
                )
            }
            FaultKind::NumberTooSmall { item: number, min } => at_call(
                INVALID,
                format!("item {number}, `{}`, must be at least {min}", item(number)),
            ),
            FaultKind::BadOperator => {
                let times = if self.dialect.multiplies_with_dot {
                    '.'
                } else {
                    '*'
                };
                at_call(
                    INVALID,
                    format!("`{}` is not one of + - {times} / R", item(1)),
                )
            }
            FaultKind::Arithmetic(error)
            | FaultKind::BadExpression(ExpressionError::Arithmetic(error)) => match error {
                ArithmeticError::DivisionByZero => at_call(INVALID, "division by zero".into()),
                ArithmeticError::Overflow => at_call(
                    INVALID,
                    "overflow: the result does not fit in 64 bits".into(),
                ),
            },
            FaultKind::BadExpression(ExpressionError::TooDeep) => at_call(
                "BAD EXPRESSION",
                format!("brackets may nest only {MAX_DEPTH} deep"),
            ),
            FaultKind::BadExpression(ExpressionError::Syntax { unread }) => {
                let text = self.marks.external(self.stacks.entered.item(1));
                let place = if unread == 0 {
                    "its end".into()
                } else {
                    format!("`{}`", shorten(&text[text.len() - unread..], 12))
                };
                at_call(
                    "BAD EXPRESSION",
                    format!("`{}` goes wrong at {place}", item(1)),
                )
            }
            FaultKind::NoCharacter => {
                at_call(INVALID, "the item is empty, so it has no code".into())
            }
            FaultKind::NoSuchCode => {
                at_call(INVALID, format!("no character has the code {}", item(1)))
            }
            FaultKind::NoSuchLibrary => {
                at_call(INVALID, format!("no library is called `{}`", item(1))).help(format!(
                    "the libraries are {}",
                    LIBRARIES.each_ref().map(|library| library.name).join(", ")
                ))
            }
            FaultKind::NoSuchChain => {
                let names = self
                    .environment
                    .captured_names()
                    .map(|name| self.shortened(name));
                at_call(
                    INVALID,
                    format!("no chain has been captured as `{}`", item(1)),
                )
                .help(nearest(&item(1), names).map(|name| format!("did you mean `{name}`?")))
            }
            FaultKind::CannotInclude(error) => at_call("CANNOT INCLUDE", error.to_string()),
            FaultKind::IncludesItself => {
                at_call("CANNOT INCLUDE", format!("{} includes itself", item(1)))
            }
            FaultKind::NoMachine => at_call("NO MACHINE", "there is no 903 here to read".into())
                .help("load a program at the prompt, or give this file to --dump".to_owned()),
            FaultKind::CannotReadMachine(cause) => at_call("CANNOT READ MACHINE", cause.into()),
            FaultKind::BadMarks(cause) => {
                Diagnostic::error("BAD MARKS").at(cause.0, cause.1.to_string())
            }
            FaultKind::Failed => at_call(
                &format!(
                    "FAIL: {}",
                    shorten(&self.marks.excerpt(self.stacks.entered.item(1)), 500)
                ),
                String::new(),
            ),
        }
    }

    fn shortened(&self, text: &[u8]) -> String {
        shorten(&self.marks.excerpt(text), 40)
    }

    fn items_given(&self, frame: usize) -> String {
        let items = self.stacks.entered.items(frame);
        let name = self.shortened(items.bytes(0));
        format!("{name} was given {}", count(items.len() - 1, "item"))
    }

    /// The place to underline: `mark` if it is known, else the innermost call. Neither is ever inside a library.
    fn user_span(&self, mark: Option<Span>) -> Option<Span> {
        let calls = (1..=self.stacks.entered.depth())
            .rev()
            .filter_map(|index| self.stacks.entered.called_at(index));
        let mut places = mark.into_iter().chain(calls);
        places.find(|span| !self.environment.is_in_library(span.start))
    }

    /// The mark that has just been read, with the `len` bytes of its number if they were written beside it.
    fn mark_span(&self, len: usize) -> Option<Span> {
        let (top, at) = (
            &self.stacks.entered.top,
            self.stacks.entered.top.at as usize,
        );
        let together = self.marks.character(MarkKind::Parameter).len_utf8() + len;
        let whole = self
            .stacks
            .entered
            .span(top, at.checked_sub(1)?..at + len)?;
        Some(if whole.len as usize == together {
            whole
        } else {
            Span::at(whole.start)
        })
    }

    fn open_call_span(&self) -> Option<Span> {
        let top = &self.stacks.entered.top;
        let mark_at = self.stacks.open_calls().last()?.mark_at as usize;
        self.stacks.entered.span(top, mark_at..mark_at + 1)
    }

    fn overflow(&self) -> Diagnostic {
        let depth = self.stacks.depth();
        let definitions = self.environment.chain().len() - self.dialect.builtins.len();
        let label = format!(
            "{} is used up by {} and {}",
            self.limits.stack_size(),
            count(depth, "frame"),
            count(definitions, "definition")
        );
        Diagnostic::error("STACK OVERFLOW")
            .at(self.user_span(self.open_call_span()), label)
            .help("look for a recursion that never ends, or give more room with --stack".to_owned())
    }

    /// What a message calls the text that the top frame is evaluating.
    fn text_name(&self) -> String {
        let entered = &self.stacks.entered;
        match entered.top.body {
            Body::Input(_) => "the input".into(),
            Body::Isolated => {
                let indexes = (1..entered.depth()).rev();
                let mut visible = indexes.filter(|&index| !entered.is_hidden(index));
                let name = visible
                    .next()
                    .map_or(entered.item(0), |index| entered.shown_name(index));
                format!("the text given to {}", self.shortened(name))
            }
            _ => format!("the text of {}", self.shortened(entered.item(0))),
        }
    }

    fn no_parameter(&self, number: usize, len: usize) -> Diagnostic {
        let entered = &self.stacks.entered;
        let at = entered.top.at as usize;
        let mut written = self.shortened(&entered.text_of(&entered.top).bytes[at..at + len]);
        if !written.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            written = number.to_string();
        }
        let name = self.shortened(entered.item(0));
        let given = self.items_given(entered.depth());
        let step_out = |owner| Some(hints::step_out_of_quotes(owner, self.marks));
        let (label, help) = match entered.top.body {
            Body::Isolated => (
                format!("{} has no parameters", self.text_name()),
                step_out(None),
            ),
            Body::Item | Body::Within => (given, step_out(Some(&name))),
            _ => (given, None),
        };
        Diagnostic::error(format!("NO ARGUMENT {written}"))
            .at(self.user_span(self.mark_span(len)), label)
            .help(help)
    }

    fn incomplete_call(&self) -> Diagnostic {
        let label = format!(
            "{} ends before this call has its {}",
            self.text_name(),
            self.marks.character(MarkKind::End)
        );
        Diagnostic::error("INCOMPLETE CALL").at(self.user_span(self.open_call_span()), label)
    }

    fn parameter_form(&self) -> &'static str {
        match self.dialect.parameters {
            Parameters::Digit | Parameters::Decimal => "a digit must follow this mark",
            Parameters::DigitOrCapital => "a digit or a capital letter must follow this mark",
            Parameters::CharacterCode => {
                "a digit, or a character with a higher code, must follow this mark"
            }
        }
    }
}
