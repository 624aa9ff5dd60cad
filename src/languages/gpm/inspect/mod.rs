//! Read-only views of a run, for the debugger and for messages.

mod diagnosis;
mod frames;
mod hints;
mod links;
pub mod monitor;
mod step;

pub use diagnosis::Diagnosis;
pub use frames::FrameView;
pub use links::describe_links;
pub use step::Step;
