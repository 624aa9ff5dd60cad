//! The options of `*N`, whose meanings differ between the one-pass and two-pass assemblers.

use crate::source::{Diagnostic, Span};

const CLEAR_SKIPS: i32 = 4;
const START_SECOND_MODULE: i32 = 8;
const START_FIRST_MODULE: i32 = 16;

/// To the one-pass assembler, "load and go" and "check only". The other has no common use for either.
const ONE_PASS: i32 = 2 | 64;

/// Only the two-pass assembler has options from here up.
const CLEAR_STORE: i32 = 8192;

/// A sum of options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options(pub i32);

impl Default for Options {
    fn default() -> Self {
        Self(CLEAR_SKIPS | START_FIRST_MODULE)
    }
}

impl Options {
    pub fn clears_skips(self) -> bool {
        self.has(CLEAR_SKIPS)
    }

    pub fn starts_first_module(self) -> bool {
        self.has(START_FIRST_MODULE)
    }

    pub fn starts_second_module(self) -> bool {
        self.has(START_SECOND_MODULE)
    }

    /// A warning, if these were written for the one-pass assembler.
    pub fn one_pass_warning(self, span: Span) -> Option<Diagnostic> {
        if !self.has(ONE_PASS) || !(0..CLEAR_STORE).contains(&self.0) {
            return None;
        }
        let help = if self.starts_second_module() {
            "there 8 punches a loader, but here it places words from 8192"
        } else if self.starts_first_module() {
            "there 16 places words from 32, but here from 8; add `^32` to keep the addresses"
        } else {
            "here only 4, 8 and 16 act, so the line can be left out"
        };
        let title = format!("*{} looks like options for the one-pass assembler", self.0);
        Some(
            Diagnostic::warning(title)
                .at(span, "")
                .help(help.to_owned()),
        )
    }

    fn has(self, options: i32) -> bool {
        self.0 & options != 0
    }
}
