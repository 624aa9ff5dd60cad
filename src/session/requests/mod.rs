//! The requests of a [`Session`](super::Session), a file for each area, with their replies.

mod chains;
mod language;
mod machine;
mod origins;
mod points;
mod running;
mod stack;

pub use chains::ChainDifference;
pub use machine::ProgramSummary;
pub use origins::{OriginKind, OutputOrigin};
pub use points::PointStatus;
pub use running::{Motion, Rewind};
pub use stack::{CallView, ScanOwner, Stack, StopView};
