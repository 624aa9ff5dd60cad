//! m4, as a command and under the tools.

#[path = "../common/mod.rs"]
mod common;

mod check;
mod debugger;
mod language;
mod limits;
mod process;
