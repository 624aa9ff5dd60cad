//! The commands: one table, and a file of functions for each area of it.

mod chains;
mod expect;
mod general;
mod help;
mod machine;
mod stepping;
mod stopping;
pub mod table;

pub use help::Description;
