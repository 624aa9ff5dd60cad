//! Evaluating the top frame's text until a call must be entered or left.
//!
//! The `scanner` can evaluate anything. `planned`, `shortcut` and `simple_definition` are faster ways to the same
//! result, and `refill` reads more source when the scanner runs out.

pub mod planned;
pub mod refill;
pub mod scanner;
pub mod shortcut;
pub mod simple_definition;
mod step_budget;

pub use scanner::Stop;
pub use step_budget::StepBudget;
