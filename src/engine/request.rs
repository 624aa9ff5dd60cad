//! What a language may ask of the operating system or of a stopped machine, as data, so that a replay can be given the same answers.

use crate::source::Position;
use std::rc::Rc;

/// A file that a host has opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileHandle(pub usize);

/// Names and commands are bytes, as a program wrote them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Request {
    Open {
        path: Vec<u8>,
        /// Whether the user named it, and not the program. A sandbox allows no other.
        is_operand: bool,
    },
    OpenStandardInput,
    /// Some undecoded bytes. There are none at the end, which closes the file.
    Read {
        file: FileHandle,
        offset: u64,
    },
    /// Gives back the last bytes that were read from standard input, for another process to read.
    Unread(usize),
    /// Runs a shell command. With a limit, its output is wanted, and it is stopped if there is more.
    Run {
        command: Vec<u8>,
        max_output: Option<usize>,
    },
    /// Makes an empty file, whose name is this and [`RANDOM_CHARS`](Self::RANDOM_CHARS) more characters.
    CreateTemporary(Vec<u8>),
    /// Appends [`Channel::Other`](super::Channel::Other) to a file from now on.
    Redirect {
        path: Vec<u8>,
        is_operand: bool,
    },
    ProcessId,
    Machine(Question),
}

/// About the stopped machine, if the host has one. Addresses are text, since they may have labels in them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    Word(String),
    Register(String),
    /// The number of a word in the store.
    Address(String),
    /// The same, though it may lie outside the store.
    Value(String),
    /// An address in terms of the nearest label.
    Name(String),
    LastAddress,
}

impl Request {
    /// How many characters of a temporary file's name are chosen for it.
    pub const RANDOM_CHARS: usize = 6;

    /// Whether it may change something outside the run.
    pub fn has_effects(&self) -> bool {
        matches!(self, Self::Run { .. } | Self::CreateTemporary(_))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Done,
    Opened(FileHandle),
    /// With where they are in the host's sources, if it keeps them there.
    Bytes(Rc<Vec<u8>>, Option<Position>),
    Ran(Rc<CommandResult>),
    Text(String),
    /// The system's own words for why not.
    Failed(String),
    /// The host never allows it, for this reason.
    Forbidden(&'static str),
}

impl Reply {
    /// Why it is not the answer that was wanted.
    pub fn into_cause(self) -> String {
        match self {
            Self::Failed(cause) => cause,
            Self::Forbidden(reason) => reason.into(),
            _ => "Operation not supported".into(),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CommandResult {
    /// The exit status, or 256 times the signal that ended it.
    pub status: i32,
    /// These two are empty if the command wrote straight to the process's own streams.
    pub output: Vec<u8>,
    pub messages: Vec<u8>,
}
