//! The ways out of an engine's main loop.

use super::{Failure, Fault, RunState};
use crate::source::ReadError;
use std::io;

/// `M` is the language's own kind of fault, which is cheap to make because it is put into words only afterwards.
#[derive(Debug)]
pub enum Exit<M> {
    Done(RunState),
    Fault(M),
    Failure(Failure),
}

impl<M> Exit<M> {
    /// How the run ends. `sent` is the result of flushing the output, which is done even after a fault.
    pub fn outcome(
        self,
        sent: io::Result<()>,
        diagnose: impl FnOnce(M) -> Fault,
    ) -> Result<RunState, Failure> {
        match self {
            Self::Done(state) => Ok(sent.map(|()| state)?),
            Self::Fault(kind) => Err(diagnose(kind).into()),
            Self::Failure(failure) => Err(failure),
        }
    }
}

impl<M> From<ReadError> for Exit<M> {
    fn from(error: ReadError) -> Self {
        Self::Failure(error.into())
    }
}

impl<M> From<io::Error> for Exit<M> {
    fn from(error: io::Error) -> Self {
        Self::Failure(error.into())
    }
}
