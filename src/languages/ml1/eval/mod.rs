//! What operation macros, inserts and expressions do.

mod action;
mod environment_editor;
mod evaluator;
mod executor;
mod expression;
mod inserter;

pub use action::Action;
pub use environment_editor::EnvironmentEditor;
pub use evaluator::Evaluator;
pub use executor::Executor;
pub use inserter::Inserter;
