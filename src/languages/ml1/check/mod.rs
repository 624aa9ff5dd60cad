//! Looking for the mistakes that the User's Manual warns of. It only reads, so it cannot change a run.

mod definitions;
mod lints;
mod statements;

pub use lints::LINTS;

use super::environment::{Operation, Semantics};
use super::lexical::display_text;
use super::recognition::Scanner;
use super::state::{EditStage, Stack, Stage, Values};
use crate::engine::{Lint, Warning};
use crate::source::{Diagnostic, shorten};

/// One look at a process. Each method gives a warning, if there is one.
pub struct Check<'a> {
    pub stack: &'a Stack,
    pub values: &'a Values,
    /// Of the newest piece of text.
    pub scanner: Scanner<'a>,
}

impl Check<'_> {
    /// Checks the call that has just been entered.
    pub fn entry(&self) -> Option<Warning> {
        self.call_in_definition()
            .or_else(|| self.variable_as_text())
    }

    /// Checks the argument that the newest call has just evaluated.
    pub fn operand(&self) -> Option<Warning> {
        match self.stack.call().stage {
            Stage::Edit(EditStage::Structure(..)) => self.name_clash(),
            Stage::Edit(EditStage::OldSpelling) => self.unsafe_alteration(),
            _ => None,
        }
    }

    /// Checks the call that is about to return.
    pub fn exit(&self) -> Option<Warning> {
        self.unused_definition()
    }

    fn operation(&self) -> Option<Operation> {
        match self.stack.call().definition.semantics {
            Semantics::Operation(operation) => Some(operation),
            _ => None,
        }
    }

    /// An argument of the newest call, as it is written.
    fn argument(&self, number: usize) -> Option<&[u8]> {
        let top = self.stack.top();
        Some(&self.stack.text_at(top).bytes[self.stack.trimmed_argument(top, number)?])
    }

    /// A warning that underlines the newest call.
    fn warn(
        &self,
        lint: &'static Lint,
        title: String,
        label: &str,
        help: String,
    ) -> Option<Warning> {
        let diagnostic = Diagnostic::warning(title).at(self.stack.span(self.stack.top()), label);
        Some(Warning {
            lint,
            diagnostic: diagnostic.help(help),
        })
    }
}

fn show(text: &[u8]) -> String {
    shorten(&display_text(text), 40)
}
