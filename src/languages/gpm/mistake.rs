//! What can go wrong in an expansion, and how it is put to the user.

use super::Gpm;
use super::builtin::Builtin;
use super::chain::Kind;
use super::dialect::Parameters;
use super::expression::{DEEPEST, ExpressionError};
use super::library::LIBRARIES;
use super::number::{ArithmeticError, NumberError};
use super::role::{self, Role};
use super::stack::Body;
use crate::source::{Diagnostic, ReadError, Sources, Span, count, nearest, shorten};

/// A fault, with only those facts that the stack, left as it was, does not hold.
#[derive(Debug)]
pub enum Mistake {
    StackOverflow,
    StepLimit,
    UnmatchedEnd,
    UnmatchedClose,
    UnmatchedOpen(Option<Span>),
    IncompleteCall,
    UnquotedParameter,
    BadArgumentNumber,
    /// `len` is the length of the number as written.
    NoParameter {
        number: usize,
        len: usize,
    },
    DefinitionInItem {
        number: usize,
        len: usize,
    },
    TooFewItems(Builtin),
    Undefined {
        item: usize,
    },
    UpdateTooLong {
        room: usize,
    },
    UpdatingEntered,
    BuiltinHasNoText,
    KeyWithoutResult,
    BadNumber {
        item: usize,
        error: NumberError,
    },
    NumberTooSmall {
        item: usize,
        least: i64,
    },
    BadOperator,
    Arithmetic(ArithmeticError),
    BadExpression(ExpressionError),
    NoCharacter,
    NoSuchCode,
    NoSuchLibrary,
    NoSuchChain,
    CannotInclude(Box<ReadError>),
    IncludesItself,
    Failed,
}

const INVALID: &str = "INVALID CALL";

impl Gpm {
    /// The fault under its name in section 2.10 of the report, where it has one.
    #[cold]
    pub(super) fn diagnose(&self, mistake: Mistake, sources: &Sources) -> Diagnostic {
        let at_call = |title: &str, label: String| {
            Diagnostic::error(title).at(self.blame(sources, None), label)
        };
        let at_mark = |title: &str, len: usize, label: String| {
            Diagnostic::error(title).at(self.blame(sources, self.mark_span(len)), label)
        };
        let item = |number| self.shown(self.item(number));
        let spell = |text: &str| self.marks.respell(text);
        match mistake {
            Mistake::StackOverflow => self.overflow(sources),
            Mistake::StepLimit => self.limits.out_of_steps(self.blame(sources, None)),
            Mistake::UnmatchedEnd => at_mark(
                "UNMATCHED ;",
                0,
                format!("this ends no call begun in the text of {}", item(0)),
            )
            .help(format!(
                "to mean the character itself, quote it once more: {}",
                spell("<;>")
            )),
            Mistake::UnmatchedClose => at_mark("UNMATCHED >", 0, "no quote is open here".into())
                .help(self.dialect.name_of(Builtin::Char).map(|_| {
                    let code = self.marks.character(Role::CloseQuote) as u32;
                    format!(
                        "the character itself is {}",
                        spell(&format!("$CHAR,{code};"))
                    )
                })),
            Mistake::UnmatchedOpen(span) => Diagnostic::error("UNMATCHED <")
                .at(self.blame(sources, span), "this quote is never closed"),
            Mistake::IncompleteCall => self.incomplete_call(sources),
            Mistake::UnquotedParameter => at_mark(
                "UNQUOTED ?",
                0,
                "no macro is running, so there are no parameters".into(),
            )
            .help(format!(
                "quote a macro's text to put off its evaluation: {}",
                spell("<?1>")
            )),
            Mistake::BadArgumentNumber => {
                at_mark("BAD ARGUMENT NUMBER", 0, self.parameter_form().into())
            }
            Mistake::NoParameter { number, len } => {
                let at = self.entered.top.at as usize;
                let written =
                    self.shown(&self.entered.text_of(&self.entered.top).bytes[at..at + len]);
                let given = count(self.entered.top_items().len() - 1, "item");
                let name = if written.starts_with(|c: char| c.is_ascii_alphanumeric()) {
                    written
                } else {
                    number.to_string()
                };
                at_mark(
                    &format!("NO ARGUMENT {name}"),
                    len,
                    format!("{} was given {given}", item(0)),
                )
                .help(self.own_items_hint())
            }
            Mistake::DefinitionInItem { number, len } => at_mark(
                INVALID,
                len,
                format!("a definition was made in item {number}, so it cannot be substituted"),
            )
            .help(
                "make the definition in an item of its own, after those that are used".to_owned(),
            ),
            Mistake::TooFewItems(builtin) => {
                let given = self.entered.top_items().len() - 1;
                at_call(
                    &format!("NO ARGUMENT {}", given + 1),
                    format!("{} was given {}", item(0), count(given, "item")),
                )
                .help(format!(
                    "it is called as {}",
                    spell(&format!("${},{};", item(0), builtin.description().0))
                ))
            }
            Mistake::Undefined { item: number } => at_call(
                "UNDEFINED MACRO",
                format!("no macro is called `{}`", item(number)),
            )
            .help(self.near_name(number)),
            Mistake::UpdateTooLong { room } => {
                let length = role::length(self.item(2));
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
            Mistake::UpdatingEntered => at_call(
                "UPDATING ENTERED MACRO",
                format!("the text of {} is still being evaluated", item(1)),
            ),
            Mistake::BuiltinHasNoText => {
                at_call(INVALID, format!("{} is built in, and has no text", item(1)))
            }
            Mistake::KeyWithoutResult => {
                let key = item(self.entered.top_items().len() - 2);
                at_call(
                    INVALID,
                    format!(
                        "the last item is the default, which leaves the key `{key}` with no result"
                    ),
                )
            }
            Mistake::BadNumber {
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
            Mistake::NumberTooSmall {
                item: number,
                least,
            } => at_call(
                INVALID,
                format!(
                    "item {number}, `{}`, must be at least {least}",
                    item(number)
                ),
            ),
            Mistake::BadOperator => {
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
            Mistake::Arithmetic(error)
            | Mistake::BadExpression(ExpressionError::Arithmetic(error)) => match error {
                ArithmeticError::DivisionByZero => at_call(INVALID, "division by zero".into()),
                ArithmeticError::Overflow => at_call(
                    INVALID,
                    "overflow: the result does not fit in 64 bits".into(),
                ),
            },
            Mistake::BadExpression(ExpressionError::TooDeep) => at_call(
                "BAD EXPRESSION",
                format!("brackets may nest only {DEEPEST} deep"),
            ),
            Mistake::BadExpression(ExpressionError::Syntax { unread }) => {
                let text = self.marks.external(self.item(1));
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
            Mistake::NoCharacter => at_call(INVALID, "the item is empty, so it has no code".into()),
            Mistake::NoSuchCode => {
                at_call(INVALID, format!("no character has the code {}", item(1)))
            }
            Mistake::NoSuchLibrary => {
                at_call(INVALID, format!("no library is called `{}`", item(1))).help(format!(
                    "the libraries are {}",
                    LIBRARIES.each_ref().map(|library| library.name).join(", ")
                ))
            }
            Mistake::NoSuchChain => {
                let names = self.captured.keys().map(|name| self.shown(name));
                at_call(
                    INVALID,
                    format!("no chain has been captured as `{}`", item(1)),
                )
                .help(nearest(&item(1), names).map(|name| format!("did you mean `{name}`?")))
            }
            Mistake::CannotInclude(error) => at_call("CANNOT INCLUDE", error.to_string()),
            Mistake::IncludesItself => {
                at_call("CANNOT INCLUDE", format!("{} includes itself", item(1)))
            }
            Mistake::Failed => at_call(
                &format!("FAIL: {}", shorten(&self.excerpt(self.item(1)), 500)),
                String::new(),
            ),
        }
    }

    fn shown(&self, text: &[u8]) -> String {
        shorten(&self.excerpt(text), 40)
    }

    /// The place to underline: `mark` if it is known, else the innermost call. Neither is ever inside a library.
    fn blame(&self, sources: &Sources, mark: Option<Span>) -> Option<Span> {
        let calls = (1..=self.entered.outer.len())
            .rev()
            .filter_map(|index| self.entered.called_at(index));
        let mut places = mark.into_iter().chain(calls);
        places.find(|span| !sources.is_built_in(span.start.source()))
    }

    /// The mark that has just been read, with the `len` bytes of its number if they were written beside it.
    fn mark_span(&self, len: usize) -> Option<Span> {
        let (top, at) = (&self.entered.top, self.entered.top.at as usize);
        let together = self.marks.character(Role::Parameter).len_utf8() + len;
        let whole = self.entered.span(top, at - 1..at + len)?;
        Some(if whole.len as usize == together {
            whole
        } else {
            Span::at(whole.start)
        })
    }

    fn open_call_span(&self) -> Option<Span> {
        let top = &self.entered.top;
        let mark_at = self.collecting.calls[top.calls_outside as usize..]
            .last()?
            .mark_at as usize;
        self.entered.span(top, mark_at..mark_at + 1)
    }

    fn overflow(&self, sources: &Sources) -> Diagnostic {
        let depth = self.entered.outer.len() + self.collecting.calls.len();
        let label = format!(
            "{} is used up by {} and {}",
            self.limits.stack_size(),
            count(depth, "frame"),
            { count(self.chain.len() - self.dialect.builtins.len(), "definition") }
        );
        Diagnostic::error("STACK OVERFLOW")
            .at(self.blame(sources, self.open_call_span()), label)
            .help("look for a recursion that never ends, or give more room with --stack".to_owned())
    }

    fn incomplete_call(&self, sources: &Sources) -> Diagnostic {
        let place = match self.entered.top.body {
            Body::Input(_) => "the input".into(),
            _ => format!("the text of {}", self.shown(self.item(0))),
        };
        let label = format!(
            "{place} ends before this call has its {}",
            self.marks.character(Role::End)
        );
        Diagnostic::error("INCOMPLETE CALL").at(self.blame(sources, self.open_call_span()), label)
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

    /// The commonest surprise in GPM: a parameter in a quoted branch belongs to the built-in that evaluates it.
    fn own_items_hint(&self) -> Option<String> {
        matches!(self.entered.top.body, Body::Item | Body::Within).then(|| {
            let (name, unquoted) = (self.shown(self.item(0)), self.marks.respell("<…>?1<…>"));
            format!("here a parameter is one of {name}'s own; for the caller's, step out of the quotes: {unquoted}")
        })
    }

    fn near_name(&self, item: usize) -> Option<String> {
        let wanted = self.excerpt(self.item(item));
        let unloaded = LIBRARIES
            .iter()
            .filter(|library| !self.chain.libraries.contains(&library.name));
        let mut offering =
            unloaded.filter(|library| library.entries().iter().any(|entry| entry.name == wanted));
        if let Some(library) = offering.next().filter(|_| self.dialect.has_libraries()) {
            return Some(format!(
                "the library {0} has it: {1}",
                library.name,
                self.marks.respell(&format!("$USE,{};", library.name))
            ));
        }
        let links = self.chain.links().into_iter().map(|id| &self.chain[id]);
        let public = links
            .filter(|link| link.kind != Kind::Library || !link.definition.name().contains(&b'.'));
        let name = nearest(
            &wanted,
            public.map(|link| self.excerpt(link.definition.name())),
        )?;
        let spaces = if name.trim() == wanted.trim() {
            " Spaces and newlines are part of a name."
        } else {
            ""
        };
        Some(format!("did you mean `{}`?{spaces}", shorten(&name, 40)))
    }
}
