//! The General Purpose Macrogenerator: one engine for six dialects.
//!
//! Imports point only down this table.
//!
//! | Modules | Job |
//! |---|---|
//! | `engine_impl`, `setup` | The traits and methods by which [`Gpm`] is driven |
//! | `run` | The main loop, which enters and leaves calls |
//! | `state` | The parts of a [`Gpm`] |
//! | `eval`, `builtin`, `inspect`, `check`, `saved_chain` | Evaluating text; the built-ins; frames and faults for display; warnings; `:env write` |
//! | `output`, `stack` | The two stacks, and the output below them |
//! | `environment`, `chain` | Definitions |
//! | `plan`, `library`, `spelling`, `fault_kind` | Compiled macros; the prelude; each file's marks; what can go wrong |
//! | `description` | What a library says of its macros |
//! | `syntax`, `expression`, `number` | Dialects and marks; arithmetic |
//! | `text`, `signature` | Text in internal form; the items that a library's macro takes |

mod builtin;
mod chain;
mod check;
mod description;
mod engine_impl;
mod environment;
mod eval;
mod expression;
mod fault_kind;
mod inspect;
mod library;
mod number;
mod output;
mod plan;
mod run;
mod saved_chain;
mod setup;
mod signature;
mod spelling;
mod stack;
mod state;
mod syntax;
#[cfg(test)]
mod tests;
mod text;

pub use check::LINTS;
pub use description::{Description, Example};
pub use library::{LIBRARIES, Library};
pub use saved_chain::Heading;
pub use state::Gpm;
pub use syntax::{DIALECTS, Dialect, Marks};
pub use text::MarkKind;
