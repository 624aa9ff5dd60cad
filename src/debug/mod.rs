//! The debugger. It knows the [`Engine`](crate::engine::Engine) trait, and no language.
//!
//! Going back is replay: restore the checkpoint before the step wanted, and run forward to it without output.

mod debugger;
mod history;
mod journal;
mod points;
mod replay;
mod stop_observer;
mod why;

#[cfg(test)]
mod gpm_tests;
#[cfg(test)]
pub mod laws;
#[cfg(test)]
mod ml1_tests;
#[cfg(test)]
mod sap_tests;

pub use debugger::{Debugger, Settings, Status};
pub use points::{Point, Points};
pub use stop_observer::{Goal, Hit};
pub use why::Origin;
