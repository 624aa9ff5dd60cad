//! LOWL on the 903, by the route of Thimbleby's report.
//!
//! [`pass_one`] checks a program and writes it as macro calls. [`pass_two`] expands those to SIR with the library
//! `lowl`, and adds the routines that they need from the run-time. [`Executable::assemble`] assembles the result.
//! Each stage adds its text to the sources, and knows the line of LOWL from which each part of it came.
//! [`scan`] is a LOWL program that comes with the translator.

mod executable;
mod flow;
mod operations;
mod parser;
mod pass_one;
mod pass_two;
mod reader;
mod recursion;
mod run_time;
pub mod scan;
mod sir_line;
mod spills;
mod statement;
mod symbols;
mod translation;

pub use executable::Executable;
pub use pass_one::pass_one;
pub use pass_two::pass_two;
pub use reader::Includer;
pub use symbols::MAX_SIR_NAME_LENGTH;
pub use translation::Translation;

/// Translation stops at this many errors.
const MAX_ERRORS: usize = 50;
