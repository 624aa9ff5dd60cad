//! Evaluating the top frame's text until a call must be entered or left.
//!
//! The `scanner` can evaluate anything, and `refill` reads more source when it runs out. The other modules are faster
//! ways to the same result.

mod function_call;
pub mod planned;
pub mod refill;
pub mod scanner;
pub mod shortcut;
pub mod simple_definition;
mod step_budget;

pub use function_call::FunctionCalls;
pub use scanner::Stop;
pub use step_budget::StepBudget;
