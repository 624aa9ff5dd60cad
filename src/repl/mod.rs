//! The REPL: a front end that turns lines into requests of the session, and replies into text.
//!
//! A terminal, a script and an editor's console all give their lines to one interpreter, so they cannot differ.

mod commands;
mod comparison;
mod console;
mod context;
mod editor;
mod entry_buffer;
mod error;
mod interpreter;
mod parser;
mod printer;
mod record;
mod screen;
mod script;
mod standard_streams;
mod style;
mod testing;
mod tools;
mod view;

pub use console::Console;
pub use editor::run_interactive;
pub use error::ReplError;
pub use screen::{Screen, TextKind};
pub use script::run_script;
pub use testing::run_tests;
pub use tools::{run_check, run_explore, run_profile};
