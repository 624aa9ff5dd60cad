//! Why a line failed, in the REPL's words.

use super::style;
use crate::languages::LanguageError;
use crate::session::SessionError;
use crate::source::{ReadError, Sources, shorten};
use std::io;

#[derive(Debug)]
pub enum ReplError {
    /// A fault in the user's program, as a whole message; empty if it has been shown already.
    Fault(String),
    /// A command that cannot be obeyed, in one line.
    Usage(String),
    /// The reader of the output has gone.
    ClosedPipe,
}

/// What a command returns. The session's errors stay typed until the sources are at hand.
#[derive(Debug)]
pub enum CommandError {
    Session(SessionError),
    /// The argument does not have the form that the command's row gives.
    WrongForm,
    Other(ReplError),
}

pub type CommandResult<T = ()> = Result<T, CommandError>;

pub fn usage<T>(cause: impl Into<String>) -> CommandResult<T> {
    Err(ReplError::Usage(cause.into()).into())
}

impl CommandError {
    pub fn explain(self, form: &str, sources: &Sources) -> ReplError {
        match self {
            Self::Session(error) => ReplError::from_session(error, sources),
            Self::WrongForm => ReplError::Usage(format!("the form is :{form}")),
            Self::Other(error) => error,
        }
    }
}

impl ReplError {
    /// The whole message, for one who goes on after it. A closed pipe ends everything.
    pub fn into_message(self) -> Result<String, Self> {
        match self {
            Self::Fault(message) => Ok(message),
            Self::Usage(cause) => Ok(format!("error: {cause}\n")),
            Self::ClosedPipe => Err(self),
        }
    }

    pub fn from_session(error: SessionError, sources: &Sources) -> Self {
        let style = style::of_messages();
        match error {
            SessionError::Write(error) => error.into(),
            SessionError::Fault(fault) => Self::Fault(fault.render(sources, style)),
            SessionError::Program(messages) => {
                let rendered = messages.iter().map(|it| it.render(sources, style));
                Self::Fault(rendered.collect())
            }
            SessionError::PastFault => Self::Fault(format!(
                "error: {error}; :back goes back, and :abort leaves it\n"
            )),
            SessionError::Language(LanguageError::NoLibraries) => {
                Self::Usage("the libraries need :dialect thimbleby".into())
            }
            _ => Self::Usage(match hint(&error) {
                Some(hint) => format!("{error}; {hint}"),
                None => error.to_string(),
            }),
        }
    }
}

/// What to type instead.
fn hint(error: &SessionError) -> Option<String> {
    let hint = match error {
        SessionError::NoSuchMacro { near, .. } => return near.as_deref().map(did_you_mean),
        SessionError::NoSuchChain {
            near: Some(near), ..
        }
        | SessionError::NoSuchLint {
            near: Some(near), ..
        } => return Some(did_you_mean(near)),
        SessionError::NoSuchChain { .. } => ":env list shows them",
        SessionError::NoSuchLint { .. } => ":allow lists them",
        SessionError::NoSuchPoint(_) => ":break lists them",
        SessionError::RunIsStopped => ":continue to its end, or :abort it, first",
        SessionError::NotStopped => "start one with :debug TEXT",
        SessionError::NotRunning => "start with :debug TEXT",
        SessionError::NothingToRestart => "start with :debug FILE",
        SessionError::NoSuchDisplay(_) => ":display lists them",
        SessionError::AmbiguousFile(_) => "give more of its path",
        SessionError::NoCallFrom(line) if line.file.extension().is_some_and(|it| it == "scan") => {
            "SCAN's statements cannot be stepped, but only the LOWL that obeys them"
        }
        SessionError::NoCallFrom(_) => "SIR and LOWL need :asm or :lowl first",
        SessionError::NoProgram => ":asm one, or give an address",
        _ => return None,
    };
    Some(hint.into())
}

pub fn did_you_mean(name: &str) -> String {
    format!("did you mean {}?", shorten(name, 40))
}

impl From<ReadError> for ReplError {
    fn from(error: ReadError) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<io::Error> for ReplError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Usage(error.to_string()),
        }
    }
}

impl From<SessionError> for CommandError {
    fn from(error: SessionError) -> Self {
        Self::Session(error)
    }
}

impl From<ReplError> for CommandError {
    fn from(error: ReplError) -> Self {
        Self::Other(error)
    }
}

impl From<io::Error> for CommandError {
    fn from(error: io::Error) -> Self {
        Self::Other(error.into())
    }
}
