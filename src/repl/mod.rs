//! The REPL: a front end that turns lines into requests of the session, and replies into text.
//!
//! A terminal and a script both give their lines to one interpreter, so they cannot differ.

mod commands;
mod comparison;
mod context;
mod editor;
mod entry_buffer;
mod error;
mod interpreter;
mod parser;
mod printer;
mod record;
mod script;
mod style;
mod testing;
mod tools;
mod view;

pub use editor::run_interactive;
pub use error::ReplError;
pub use script::run_script;
pub use testing::run_tests;
pub use tools::{run_check, run_explore, run_profile};
