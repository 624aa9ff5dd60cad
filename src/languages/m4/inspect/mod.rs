//! A run as the debugger and the prompt see it.

mod chain_writer;
mod frames;
mod links;
mod step;
mod unfinished;

pub use chain_writer::{CHAIN_HEADING, write_chain};
pub use links::build_links;
pub use step::Step;
pub use unfinished::leaves_open;
