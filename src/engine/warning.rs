//! What is legal but probably not meant.

use crate::source::Diagnostic;

/// One kind of mistake that a language looks for.
#[derive(Debug, PartialEq, Eq)]
pub struct Lint {
    /// What `--allow` and `:allow` take.
    pub name: &'static str,
    pub summary: &'static str,
}

/// One such mistake, with its place and its cure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub lint: &'static Lint,
    pub diagnostic: Diagnostic,
}
