//! A macro's text, compiled so that later calls need not scan it.
//!
//! A plan is a list of ops. Each writes a block of text, with quotes and layout already removed and separators
//! already found, and then acts on one mark. Text that would fault when scanned gets no plan.
//! If the macro changes nothing, its plan also has a `function`, which needs no frame at all.
//! A plan keeps only the origins that locate faults, so a run that tracks all text uses the scanner instead.

mod bar_call;
mod cache;
pub mod function;
mod op;
mod planner;
mod token;

pub use bar_call::BarCall;
pub use cache::{PlanBudget, PlanCache};
pub use op::{Action, MAX_SEPARATORS, Plan};
