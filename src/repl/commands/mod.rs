//! The commands: one table, and a file of functions for each area of it.

mod chains;
mod expect;
mod general;
mod help;
mod machine;
mod manual;
mod output;
mod overview;
mod source;
mod stepping;
mod stopping;
pub mod table;
mod values;
