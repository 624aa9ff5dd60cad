//! How a command fails, and the exit status that says so.

use crate::engine::Failure;
use crate::repl::ReplError;
use crate::source::{ReadError, Sources};
use crate::terminal;
use std::io;
use std::process::ExitCode;

#[derive(Debug)]
pub enum Error {
    /// A fault in the user's program, as a whole rendered message; empty if it has been reported already.
    Fault(String),
    /// Wrong usage, or a file that cannot be read or written, in one line.
    Usage(String),
    /// The reader of our output has gone, which is not an error.
    ClosedPipe,
    /// The command has said all that it has to, and chosen its own exit status.
    Status(u8),
}

impl Error {
    pub fn from_failure(failure: Failure, sources: &Sources) -> Self {
        match failure {
            Failure::Fault(fault) => {
                Self::Fault(fault.render(sources, terminal::messages_in_colour()))
            }
            Failure::Read(error) => error.into(),
            Failure::Write(error) => error.into(),
        }
    }

    pub fn exit(self) -> ExitCode {
        let (message, status) = match self {
            Self::Fault(message) => (message, 1),
            Self::Usage(cause) => (format!("error: {cause}\n"), 2),
            Self::ClosedPipe => (String::new(), 0),
            Self::Status(status) => (String::new(), status),
        };
        terminal::end_line();
        terminal::eprint(&message);
        ExitCode::from(status)
    }
}

impl From<ReplError> for Error {
    fn from(error: ReplError) -> Self {
        match error {
            ReplError::Fault(message) => Self::Fault(message),
            ReplError::Usage(cause) => Self::Usage(cause),
            ReplError::ClosedPipe => Self::ClosedPipe,
        }
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Usage(error.to_string())
        }
    }
}
