//! What a process says about itself: messages, frames and chains.

mod chain;
mod chain_writer;
mod closing_report;
mod context_printer;
mod diagnoser;
mod frame_view;
mod point_checker;
mod reporter;
mod step;

pub use chain::Chain;
pub use chain_writer::ChainWriter;
pub use closing_report::{VERSION, closing_report};
pub use frame_view::FrameView;
pub use point_checker::PointChecker;
pub use reporter::Reporter;
pub use step::Step;
