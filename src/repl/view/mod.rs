//! The session's replies, drawn as text.

mod chain;
mod machine;
mod origin;
mod stop;

pub use chain::{chain, definitions, differences};
pub use machine::{dump, listing, registers};
pub use origin::origin;
pub use stop::{ending, selected_frame, stack, stop};
