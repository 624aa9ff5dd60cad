//! A separator that splits an item, though it was not written in the call.

use super::Check;
use crate::engine::Lint;
use crate::languages::gpm::stack::{Author, Body};
use crate::languages::gpm::syntax::Builtin;
use crate::languages::gpm::text::{MarkKind, mark};
use crate::source::{Diagnostic, Span};

pub const SPLIT_ITEM: Lint = Lint {
    name: "split-item",
    summary: "an item split by a separator from a file, a macro's text or a second evaluation",
};

/// How a separator came to be evaluated.
#[derive(Clone, Copy)]
pub(super) enum Route<'a> {
    File,
    MacroText,
    /// By this macro, in one of its items.
    SecondEvaluation(&'a [u8]),
}

impl<'a> Check<'a> {
    /// Checks a separator in the top frame's text that no call of that text takes.
    pub(super) fn loose_separator(&mut self, at: usize) {
        let (collecting, entered) = (&self.stacks.collecting, &self.stacks.entered);
        let outside = entered.top.calls_outside as usize;
        if outside <= collecting.calls_outside_import()
            || collecting.calls[outside - 1].from_library
        {
            return;
        }
        let text = self.text();
        let route = match self.second_evaluator(entered.depth()) {
            // A branch that starts or ends with one is there to add items.
            Some(_) if text[at - 1] == mark::SEPARATOR || at + 1 == text.len() => return,
            Some(name) => Route::SecondEvaluation(name),
            None if matches!(entered.author_of(&entered.top), Some(Author::User)) => Route::File,
            None => return,
        };
        let name = collecting.items(outside - 1).next().unwrap_or_default();
        if let Some(separator) = self.span(at..at + 1) {
            self.warn_of_split(separator, route, name, self.open_call_span(outside - 1));
        }
    }

    /// Checks a call that a branch has made, for a separator that a parameter brought into it.
    pub(super) fn substituted_separator(&mut self) {
        let entered = &self.stacks.entered;
        let Some((evaluator, call)) = self
            .second_evaluator(entered.depth() - 1)
            .zip(self.call_span())
        else {
            return;
        };
        let is_foreign = |&origin: &_| call.len > 1 && !call.contains(origin);
        if let Some(origin) = self.own_separators().into_iter().find(is_foreign) {
            let route = Route::SecondEvaluation(evaluator);
            self.warn_of_split(Span::at(origin), route, entered.item(0), Some(call));
        }
    }

    pub(super) fn warn_of_split(
        &mut self,
        separator: Span,
        route: Route,
        name: &[u8],
        call: Option<Span>,
    ) {
        let marks = self.marks_at(separator);
        let spell = |text| marks.respell(text);
        let (label, help) = match route {
            Route::File => (
                "this is a separator, since the file is evaluated".into(),
                format!("read the file with VERBATIM, or write {}", spell("<,>")),
            ),
            Route::MacroText => (
                "this is a separator, since the macro's text is evaluated".into(),
                format!("write {}, or fetch the text with VAL", spell("<,>")),
            ),
            Route::SecondEvaluation(by) => (
                format!("{} evaluates this a second time", self.show(by, separator)),
                format!(
                    "quote the text once more: {}, or {} for a parameter",
                    spell("<<a,b>>"),
                    spell("$QUOTE,?1;")
                ),
            ),
        };
        let title = format!(
            "`{}` splits an item of {}",
            marks.character(MarkKind::Separator),
            self.show(name, separator)
        );
        let call = call.filter(|it| !self.environment.is_in_library(it.start));
        let warning = Diagnostic::warning(title).at(separator, label).help(help);
        let warning = call
            .into_iter()
            .fold(warning, |it, call| it.at(call, "in this call"));
        self.warn(&SPLIT_ITEM, warning);
    }

    /// The name of the choice or loop for which frame `index` evaluates the user's text again. EVAL is asked to.
    fn second_evaluator(&self, index: usize) -> Option<&'a [u8]> {
        let entered = &self.stacks.entered;
        let is_choice = |name: &[u8]| {
            let names = [Builtin::Cond, Builtin::Leg].map(|it| self.dialect.name_of(it));
            names.contains(&str::from_utf8(name).ok())
        };
        let frame = entered.frame(index);
        match frame.body {
            Body::Item if !frame.call.from_library => {
                Some(entered.items(index).bytes(0)).filter(|name| is_choice(name))
            }
            Body::Isolated => Some(entered.items(entered.user_call(index)).bytes(0)),
            _ => None,
        }
    }

    /// Where the mark of an open call was written.
    fn open_call_span(&self, call: usize) -> Option<Span> {
        let entered = &self.stacks.entered;
        let mut frames = (0..entered.depth()).rev().map(|index| entered.frame(index));
        let opener = frames.find(|frame| frame.calls_outside as usize <= call)?;
        let mark_at = self.stacks.collecting.calls[call].mark_at as usize;
        entered.span(opener, mark_at..mark_at + 1)
    }
}
