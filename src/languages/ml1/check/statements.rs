//! Mistakes in MCGO and MCALTER, and statements that are not recognised at all.

use super::lints::{LOWER_CASE_OPERATION, UNSAFE_ALTERATION, VARIABLE_AS_TEXT};
use super::{Check, show};
use crate::engine::Warning;
use crate::languages::ml1::environment::{Operation, Relation};
use crate::source::Diagnostic;
use std::ops::Range;

impl Check<'_> {
    pub(super) fn variable_as_text(&self) -> Option<Warning> {
        self.operation().filter(|it| *it == Operation::Go)?;
        let sides = [self.argument(2)?, self.argument(3)?];
        let is_number = |text: &[u8]| !text.is_empty() && text.iter().all(u8::is_ascii_digit);
        let is_variable =
            |text: &&[u8]| matches!(text, [b'P' | b'S' | b'T', rest @ ..] if is_number(rest));
        let variable = sides.into_iter().find(is_variable)?;
        let is_never_equal = Relation::BRANCHES[self.stack.branch(2) as usize]
            == Relation::SameText
            && sides.iter().all(|it| is_variable(it) || is_number(it));
        is_never_equal.then_some(())?;
        self.warn(
            &VARIABLE_AS_TEXT,
            format!(
                "this compares the name {}, and not its value",
                show(variable)
            ),
            "= compares two texts",
            "EN compares two numbers".into(),
        )
    }

    pub(super) fn unsafe_alteration(&self) -> Option<Warning> {
        let call = self.stack.call();
        let (old, new) = (
            self.values.operand(call),
            self.values.earlier_operands(call),
        );
        (old != new && self.scanner.environment.vocabulary.has(new)).then_some(())?;
        self.warn(
            &UNSAFE_ALTERATION,
            format!("{} and {} are now spelled alike", show(old), show(new)),
            "which of them is meant is undefined",
            "choose a spelling that no keyword or delimiter has".into(),
        )
    }

    /// Checks plain text in the newest piece, which is about to be copied.
    pub fn plain_text(&self, range: Range<usize>) -> impl Iterator<Item = Warning> {
        let (text, alphabet) = (self.scanner.text, self.scanner.alphabet);
        let starts_line = move |&at: &usize| at == 0 || text[at - 1] == b'\n';
        range.filter(starts_line).filter_map(move |start| {
            let word = start..alphabet.atom_end(text, start);
            let name = text[word.clone()].to_ascii_uppercase();
            (name != text[word.clone()] && Operation::is_name(&name)).then_some(())?;
            let title = format!("{} is not an operation macro", show(&text[word.clone()]));
            let span = self.stack.text(self.stack.cursor()).span(word);
            let diagnostic =
                Diagnostic::warning(title).at(span, "this line is copied as it stands");
            Some(Warning {
                lint: &LOWER_CASE_OPERATION,
                diagnostic: diagnostic.help(format!("write {}, in capitals", show(&name))),
            })
        })
    }
}
