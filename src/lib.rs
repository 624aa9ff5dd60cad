//! A workbench for macro languages: Strachey's GPM, a reversible debugger, an assembler and an Elliott 903.
//!
//! Most of it is the `gpm903` program. The library can [`expand`] text, step an [`Expansion`] forwards and backwards,
//! [`assemble`] the SIR that macros write, and run it on an [`Elliott903`]. None of it reads a file or prints.

// Each group imports only from the groups after it.
#[cfg(fuzzing)]
pub mod fuzzing;

mod api;
mod cli;

mod dap;

mod repl;

mod explorer;

mod session;

mod debug;
mod files;

mod lowl;

mod elliott;
mod languages;

mod engine;

mod source;
mod terminal;

pub use api::{Elliott903, Error, Expansion, Program, Step, assemble, expand};
#[doc(hidden)]
pub use cli::main;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
