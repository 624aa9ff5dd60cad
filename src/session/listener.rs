//! What a front end receives while a request is in progress.

use super::{Ending, Point, ProgramSummary};
use crate::engine::Fault;
use crate::source::{Diagnostic, SourceId, Sources};
use std::io;

/// Something that the user should know, though the request goes on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A fault that the language has recovered from.
    Fault(Fault),
    Warning(Diagnostic),
    /// A source has this many more warnings of one kind than have been given.
    WarningsOmitted {
        lint: &'static str,
        source: Option<SourceId>,
        count: usize,
    },
    /// A saved chain has changed the dialect to its own.
    DialectChanged(&'static str),
    /// One run of a job has ended, and the job goes on.
    Finished(Ending),
    /// A job has assembled what its macros wrote.
    Assembled(ProgramSummary),
    /// After an edit, the line `from` has no call, so its breakpoint is now at a later one.
    PointMoved {
        number: usize,
        point: Point,
        from: u64,
    },
    /// The same, where there is no later line, and why.
    PointCannotFire(usize, String),
}

/// Nothing is sent twice, however often a run goes back and forwards.
pub trait Listener {
    /// The output of a run. While the run may stop, this is held back until it ends or faults,
    /// unless the options say otherwise.
    fn output(&mut self, text: &str) -> io::Result<()>;

    /// Notes and traces.
    fn message(&mut self, text: &str) -> io::Result<()>;

    fn notice(&mut self, notice: Notice, sources: &Sources) -> io::Result<()>;
}
