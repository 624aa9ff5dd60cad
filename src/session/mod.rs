//! The session: the workspace, the run, undo and the points, for any front end to drive.
//!
//! A request is a method of [`Session`]. It returns a typed reply or a [`SessionError`], and prints
//! nothing: what a run writes on its way goes to the front end's [`Listener`].

mod action;
mod displays;
mod elliott;
mod error;
mod host;
mod listener;
mod outcome;
mod requested_files;
mod requests;
mod run;
mod source_files;
mod state;
mod target;
mod workspace;

#[cfg(test)]
mod tests;

pub use crate::debug::recording::{Budget, MessageKind, StepKind};
pub use crate::debug::{
    BreakPlace, CallTree, Condition, Point, PointEntry, Profile, ProfileRow, TreeContent, TreeRow,
};
pub use action::Action;
pub use elliott::{CoreImage, Elliott, InstructionView, LoadedProgram, NamedAddress, StoreWord};
pub use error::SessionError;
pub use listener::{Listener, Notice};
pub use outcome::{Ending, Outcome, ProgramSummary, StopReason};
pub use requests::{
    AddedPoint, CallView, ChainDifference, Descriptions, Direction, DisplayValue, JobEnding,
    Motion, OriginKind, OutputMatch, OutputOrigin, OutputPlace, Overview, PointStatus, RecordedRun,
    Rewind, ScanOwner, SourceListing, Stack, StopView, lints,
};
pub use state::{Options, Session, SessionState};

pub type Result<T> = std::result::Result<T, SessionError>;
