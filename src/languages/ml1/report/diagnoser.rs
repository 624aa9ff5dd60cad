//! Words the errors that depend on the stack. Titles are in the manual's words.

use super::context_printer::{ContextPrinter, quoted};
use crate::engine::Limits;
use crate::languages::ml1::environment::{Kind, MAX_NAME_CHARS, VariableId, VariableStore};
use crate::languages::ml1::lexical::skip_spaces;
use crate::languages::ml1::recognition::{DelimiterMatch, OpenConstruction};
use crate::languages::ml1::state::{FaultKind, PieceKind, Stack, Values, max_forwarding_depth};
use crate::source::{Diagnostic, Span, count, shorten};
use std::ops::Range;

/// The unmatched constructions, or alternative delimiters, that one message lists.
const MAX_LISTED: usize = 20;

const OUT_OF_STORAGE: &str = "Process aborted for lack of storage";

pub struct Diagnoser<'a> {
    stack: &'a Stack,
    /// The constructions whose delimiters are being searched for, outermost first.
    open: &'a [OpenConstruction],
    variables: &'a VariableStore,
    limits: &'a Limits,
}

impl<'a> Diagnoser<'a> {
    pub fn new(
        stack: &'a Stack,
        open: &'a [OpenConstruction],
        variables: &'a VariableStore,
        limits: &'a Limits,
    ) -> Self {
        Self {
            stack,
            open,
            variables,
            limits,
        }
    }

    /// A fault in the newest call, whose operands are in `values`.
    pub fn call_fault(&self, kind: FaultKind, values: &Values) -> Diagnostic {
        let (top, call) = (self.stack.top(), self.stack.call());
        let argument = if kind == FaultKind::IllegalAlteration {
            2
        } else {
            call.argument
        };
        let illegal = |value| {
            format!(
                "Argument {argument} has illegal value, viz \"{}\"",
                quoted(value)
            )
        };
        let (title, help) = match kind {
            FaultKind::IllegalValue(expected) => {
                (illegal(values.operand(call)), expected.help().into())
            }
            FaultKind::IllegalStructure(rule) => (illegal(values.operand(call)), rule.into()),
            FaultKind::IllegalAlteration => {
                let rule = "a new spelling is no longer than the standard one, \
                            and a node flag is a letter or digit";
                (illegal(values.earlier_operands(call)), rule.into())
            }
            FaultKind::IllegalElement(element) => (
                format!("{element} is illegal macro element"),
                self.valid_elements(element),
            ),
            FaultKind::Overflow => (
                "Arithmetic overflow".into(),
                "integers have 64 bits, and none is divided by zero".into(),
            ),
            FaultKind::DuplicateLabel(label) => (
                format!("Label {label} is multiply-defined"),
                "the first one stands".into(),
            ),
            FaultKind::OutOfStorage => return self.out_of_storage(),
            FaultKind::ForwardedTooDeep => return self.forwarded_too_deep(),
        };
        let range = self
            .stack
            .trimmed_argument(top, argument.into())
            .filter(|range| !range.is_empty());
        let span = range
            .and_then(|range| self.span(range))
            .or(self.stack.span(top));
        Diagnostic::error(title).at(span, "").help(help)
    }

    /// The note that the newest call gives no value.
    pub fn call_aborted(&self) -> String {
        capitalise(&self.stack.describe_call(self.stack.top())) + " aborted due to above error"
    }

    pub fn stray_marker(&self, marker: Range<usize>) -> Diagnostic {
        let cursor = self.stack.cursor();
        let text = &self.stack.text(cursor).bytes[..cursor.end];
        let rest = &text[skip_spaces(text, marker.end)..];
        let atom = self
            .variables
            .alphabet()
            .atoms(rest)
            .next()
            .unwrap_or_default();
        Diagnostic::error(format!(
            "Illegal macro name after warning, viz \"{}\"",
            quoted(atom)
        ))
        .at(
            self.span(marker),
            "no macro name follows this warning marker",
        )
        .help("with S3 set to 1, such a marker is plain text".to_owned())
    }

    /// Every search in progress, for delimiters or for a label, has failed at the point of scan.
    pub fn unmatched(&self) -> Diagnostic {
        let (mut searches, cursor) = (self.searches(), self.stack.cursor());
        let innermost = Diagnostic::error(searches.remove(0));
        let diagnostic = self.with_search_spans(Diagnostic {
            notes: searches,
            ..innermost
        });
        if cursor.at < cursor.end {
            diagnostic.at(
                self.span(cursor.at..cursor.at + 1),
                "this stop marker ended the search",
            )
        } else {
            diagnostic
        }
    }

    pub fn endless_skip(&self, name: DelimiterMatch) -> Diagnostic {
        Diagnostic::error("Process aborted in an endless skip").at(
            self.span(name.range()),
            "this name is an exclusive delimiter, so the scan can never pass it",
        )
    }

    pub fn out_of_storage(&self) -> Diagnostic {
        let cause = if self.open.is_empty() {
            "a recursion that never ends"
        } else {
            "a missing delimiter"
        };
        let size = self.limits.stack_size();
        let help = format!("the stack holds {size}; look for {cause}, or allow more with --stack");
        let diagnostic = Diagnostic {
            notes: self.searches(),
            ..Diagnostic::error(OUT_OF_STORAGE)
        };
        self.with_search_spans(diagnostic.help(help))
    }

    fn forwarded_too_deep(&self) -> Diagnostic {
        let depth = max_forwarding_depth(self.limits);
        Diagnostic::error(OUT_OF_STORAGE)
            .note(format!(
                "an argument was handed down, unevaluated, through more than {depth} calls"
            ))
            .help("look for a recursion that never ends, or allow more with --stack".to_owned())
    }

    /// Says which elements exist with the flag of one that does not.
    fn valid_elements(&self, element: VariableId) -> String {
        const LABELS: &str =
            "labels count from 1; MCGO L0 returns, from any text but the source text";
        const NO_MACRO: &str = "this text is no macro's; to put off an insert until a call, \
                                put it in literal brackets";
        let flag = char::from(element.flag);
        let range = |len: usize| match len {
            0 => format!("there are no {flag} variables yet"),
            _ => format!("there are {flag}1 to {flag}{len}"),
        };
        let level = self.stack.cursor().scope_level.map(|level| level as usize);
        match (flag, level) {
            ('P', _) => range(self.variables.permanent.len()) + "; MCPVAR makes more",
            ('C', _) => range(self.variables.character.len()) + "; MCCVAR makes more",
            ('S', _) => range(self.variables.system.len()),
            ('L', _) => LABELS.into(),
            (_, None) => NO_MACRO.into(),
            ('T', Some(level)) => {
                range(self.stack.temporaries_of(level).len())
                    + "; MCDEF 9 VARS … gives a macro nine"
            }
            (_, Some(level)) => {
                let arguments = count(self.stack.delimiters(level).len() - 1, "argument");
                let name = self.stack.describe_call(level);
                format!("this call of {name} has {arguments}")
            }
        }
    }

    /// What is being searched for, innermost first.
    fn searches(&self) -> Vec<String> {
        let line = |offset| {
            ContextPrinter::new(self.stack, self.variables)
                .line_number(self.stack.cursors.len() - 1, offset)
        };
        let unmatched = |open: &OpenConstruction| {
            let delimiters = open.definition.structure.delimiters(open.expects);
            let delimiters = alternatives(
                delimiters
                    .iter()
                    .map(|delimiter| delimiter.pattern.spelling()),
            );
            let (name, line) = (
                open.definition.describe(open.name.branch),
                line(open.name.start),
            );
            format!("Delimiter {delimiters} of {name} in line {line} of current text not found")
        };
        let mut searches: Vec<String> = self
            .open
            .iter()
            .rev()
            .take(MAX_LISTED)
            .map(unmatched)
            .collect();
        let unlisted = self.open.len() - searches.len();
        searches.extend(
            (unlisted > 0)
                .then(|| format!("… and {}", count(unlisted, "more unmatched construction"))),
        );
        searches.extend(self.stack.cursor().label_search.map(|search| {
            format!(
                "Label {} referenced in line {} of current text not found",
                search.label,
                line(search.from)
            )
        }));
        searches
    }

    /// Points at the innermost and outermost open constructions or, with none, at the MCGO.
    fn with_search_spans(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let (all, cursor) = (self.open, self.stack.cursor());
        for open in all
            .last()
            .into_iter()
            .chain(all.first().filter(|_| all.len() > 1))
        {
            let (kind, closers) = (
                open.definition.semantics.kind(),
                open.definition.structure.closers(open.expects),
            );
            let noun = if kind == Kind::Macro {
                "call"
            } else {
                kind.noun()
            };
            let label = match alternatives(closers.into_iter()) {
                closers if closers.is_empty() => {
                    format!("this {noun} begins here, and nothing can close it")
                }
                closers => format!("this {noun} begins here, and would end at {closers}"),
            };
            diagnostic = diagnostic.at(self.span(open.name.range()), label);
        }
        let Some(search) = cursor.label_search.filter(|_| all.is_empty()) else {
            return diagnostic;
        };
        let help = match cursor.kind {
            PieceKind::Source => "in the source text a jump goes only forwards",
            _ => "a label belongs to one piece of text, and is not seen inside a call or a skip",
        };
        let jump = self.span(search.from..search.from + "MCGO".len());
        diagnostic.at(jump, "").help(help.to_owned())
    }

    /// Where part of the newest piece of text was written.
    fn span(&self, range: Range<usize>) -> Option<Span> {
        self.stack.text(self.stack.cursor()).span(range)
    }
}

fn alternatives(delimiters: impl ExactSizeIterator<Item = String>) -> String {
    let more = (delimiters.len() > MAX_LISTED).then(|| "…".to_owned());
    let listed = delimiters
        .take(MAX_LISTED)
        .map(|delimiter| shorten(&delimiter, MAX_NAME_CHARS));
    listed.chain(more).collect::<Vec<_>>().join(" or ")
}

fn capitalise(words: &str) -> String {
    words[..1].to_uppercase() + &words[1..]
}
