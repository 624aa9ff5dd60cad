//! The requests of a [`Session`](super::Session), a file for each area, with their replies.

mod actions;
mod chains;
mod checks;
mod descriptions;
mod jobs;
mod language;
mod lines;
mod machine;
mod origins;
mod output;
mod overview;
mod points;
mod recording;
mod running;
mod scan;
mod stack;
mod values;

pub use chains::ChainDifference;
pub use checks::lints;
pub use descriptions::Descriptions;
pub use jobs::JobEnding;
pub use lines::SourceListing;
pub use origins::{OriginKind, OutputOrigin};
pub use output::{OutputMatch, OutputPlace};
pub use overview::Overview;
pub use points::{AddedPoint, PointStatus};
pub use recording::RecordedRun;
pub use running::{Motion, Rewind};
pub use stack::{CallView, Direction, ScanOwner, Stack, StopView};
pub use values::DisplayValue;
