//! A chain of definitions, as data for display.

use crate::source::Position;

/// How long a definition lasts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scope {
    BuiltIn,
    Library,
    Global,
    /// Until the call at this level of the stack returns.
    Local(usize),
}

/// One definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub name: String,
    pub text: String,
    pub scope: Scope,
    pub defined_at: Option<Position>,
    pub traced: bool,
    /// A newer link has the same name.
    pub hidden: bool,
    /// Whatever else `:show` should say, a line each: UPDATE's room, or a drawing of a delimiter structure.
    pub details: Vec<String>,
}

impl Link {
    pub fn is_users(&self) -> bool {
        matches!(self.scope, Scope::Global | Scope::Local(_))
    }
}
