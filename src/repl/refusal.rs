//! Why a line failed.

use crate::source::ReadError;
use std::io;

#[derive(Debug)]
pub enum Refusal {
    /// A fault in the user's program, as a whole message; empty if it has been shown already.
    Fault(String),
    /// A command that cannot be obeyed, in one line.
    Usage(String),
    Io(io::Error),
}

impl Refusal {
    pub fn usage<T>(cause: impl Into<String>) -> Result<T, Self> {
        Err(Self::Usage(cause.into()))
    }
}

impl From<ReadError> for Refusal {
    fn from(error: ReadError) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::Io(error)
        } else {
            Self::Usage(error.to_string())
        }
    }
}
