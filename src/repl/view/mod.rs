//! The session's replies, drawn as text.

mod chain;
mod machine;
mod origin;
mod output;
mod points;
mod profile;
mod source;
mod stop;
mod tree;

pub use chain::{chain, definitions, differences, link_facts};
pub use machine::{dump, listing, program_summary, registers};
pub use origin::{character, origin};
pub use output::{matches, output_lines};
pub use points::{added_point, display, moved_from, point_facts, point_remarks, points};
pub use profile::{folded_stacks, folding_note, profile};
pub use source::source_listing;
pub use stop::{ending, reason, selected_frame, stack, stop};
pub use tree::tree;
