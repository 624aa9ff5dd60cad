//! What operation macros, inserts and expressions do.

mod action;
mod element;
mod environment_editor;
mod evaluator;
mod executor;
mod expression;
mod formula;
mod inserter;

pub use action::Action;
pub use element::Element;
pub use environment_editor::EnvironmentEditor;
pub use evaluator::Evaluator;
pub use executor::{Executor, is_in_class};
pub use formula::Formula;
pub use inserter::Inserter;
