//! What a front end receives while a request is in progress.

use crate::engine::Fault;
use crate::source::{Diagnostic, Sources};
use std::io;

/// Something that the user should know, though the request goes on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A fault that the language has recovered from.
    Fault(Fault),
    Warning(Diagnostic),
    /// A saved chain has changed the dialect to its own.
    DialectChanged(&'static str),
}

/// Nothing is sent twice, however often a run goes back and forwards.
pub trait Listener {
    /// The output of a run. While the run may stop, this is held back until it ends or faults.
    fn output(&mut self, text: &str) -> io::Result<()>;

    /// Notes and traces.
    fn message(&mut self, text: &str) -> io::Result<()>;

    fn notice(&mut self, notice: Notice, sources: &Sources) -> io::Result<()>;
}
