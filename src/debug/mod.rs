//! The debugger. It knows the [`Engine`](crate::engine::Engine) trait, and no language.
//!
//! Going back is replay: restore the checkpoint before the step wanted, and run forward to it without output.

mod checker;
mod code_map;
mod debugger;
mod evaluation;
mod history;
mod journal;
mod look_ahead;
mod output_steps;
mod points;
mod profile;
pub mod recording;
mod replay;
mod resolved_points;
mod stop_observer;
mod synthetic_origins;
mod transcript;
mod tree;
mod why;

#[cfg(test)]
mod gpm_programs;
#[cfg(test)]
mod gpm_tests;
#[cfg(test)]
pub mod laws;
#[cfg(test)]
mod m4_tests;
#[cfg(test)]
mod ml1_tests;
#[cfg(test)]
mod sap_tests;

pub use checker::{Checker, WarningGroup};
pub use debugger::{Debugger, Settings, Status};
pub use evaluation::evaluate;
pub use look_ahead::LookAhead;
pub use points::{BreakPlace, Condition, Point, PointEntry, Points};
pub use profile::{Profile, ProfileRow, Profiler};
pub use stop_observer::{Goal, Hit};
pub use tree::{CallTree, TreeContent, TreeRow};
pub use why::{EarlierRuns, Origin};
