//! m4's classic mistakes. `words` looks at names in their text, and `calls` at a call's arguments.

mod calls;
mod words;

pub use calls::Checker;

use super::M4;
use super::context::Context;
use super::state::{Parameter, Special, Template};
use crate::engine::{Lint, Warning};
use crate::source::Diagnostic;

const WORD_AS_CALL: Lint = Lint {
    name: "word-as-call",
    summary: "a word of prose that m4 takes for a call",
};

const SPACE_BEFORE_BRACKET: Lint = Lint {
    name: "space-before-bracket",
    summary: "a space between an m4 macro's name and its arguments",
};

const UNQUOTED_NAME: Lint = Lint {
    name: "unquoted-name",
    summary: "a name that is expanded before define, undefine or ifdef can see it",
};

const SPLIT_ARGUMENT: Lint = Lint {
    name: "split-argument",
    summary: "an m4 argument that a comma from an expansion cuts in two",
};

const SURPLUS_ARGUMENT: Lint = Lint {
    name: "surplus-argument",
    summary: "an argument that an m4 macro never uses",
};

pub const LINTS: &[&Lint] = &[
    &WORD_AS_CALL,
    &SPACE_BEFORE_BRACKET,
    &UNQUOTED_NAME,
    &SPLIT_ARGUMENT,
    &SURPLUS_ARGUMENT,
];

impl M4 {
    /// What is written in a library is not the user's to mend.
    fn warn_of(&self, lint: &'static Lint, diagnostic: Diagnostic, cx: &mut Context) {
        let Some(place) = diagnostic.position() else {
            return;
        };
        if !self
            .files
            .is_library(cx.host.sources().name(place.source()).as_bytes())
        {
            cx.watcher.warned(Warning { lint, diagnostic });
        }
    }

    /// The last argument that a macro uses, unless it uses them all or counts them.
    fn last_used(&self, template: &Template) -> Option<usize> {
        let mut parts = template.parts(self.settings.is_traditional).iter();
        parts.try_fold(0, |last, part| match part.parameter {
            Parameter::NONE | Parameter::Other(Special::Name) => Some(last),
            Parameter::Argument(number) => Some(last.max(number as usize)),
            Parameter::Other(_) => None,
        })
    }

    /// As it would be typed now.
    fn in_quotes(&self, text: &[u8]) -> String {
        super::text::lossy(&self.syntax.quotes().around(text))
    }
}
