//! What m4 has to say about a program, and the ways in which that ends a run.

use super::regex::TooComplex;
use super::state::{Location, StackFull};
use crate::engine::{Exit, Failure};
use crate::source::{ReadError, Span};
use std::io;

/// A message in GNU's words, which may quote any bytes, and what we add to it.
#[derive(Debug, Default)]
pub struct Message {
    pub text: Vec<u8>,
    /// With none, it is that of the input.
    pub location: Option<Location>,
    /// With none, it is the innermost call.
    pub place: Option<Span>,
    pub label: &'static str,
    /// The text from that place to the end of its line, by which a run with no origins finds it.
    pub rest_of_line: Vec<u8>,
    pub help: Option<&'static str>,
}

impl Message {
    pub fn new(parts: &[&[u8]]) -> Self {
        Self {
            text: parts.concat(),
            ..Self::default()
        }
    }

    /// `cannot open `name': cause`, and the like.
    pub fn about_file(what: &str, name: &[u8], cause: &str) -> Self {
        Self::new(&[what.as_bytes(), b" `", name, b"': ", cause.as_bytes()])
    }

    pub fn at(self, location: Location) -> Self {
        Self {
            location: Some(location),
            ..self
        }
    }

    pub fn pointing_to(self, place: Option<Span>, label: &'static str) -> Self {
        Self {
            place,
            label,
            ..self
        }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self {
            help: Some(help),
            ..self
        }
    }
}

/// The end of a run, in a box so that a [`Result`] is one word.
#[derive(Debug)]
pub struct Halt(pub Box<Exit<Fatal>>);

pub type Result<T = ()> = std::result::Result<T, Halt>;

#[derive(Debug)]
pub enum Fatal {
    Message(Message),
    StackFull,
    OutOfSteps,
}

impl From<Fatal> for Halt {
    #[cold]
    fn from(fatal: Fatal) -> Self {
        Self(Box::new(Exit::Fault(fatal)))
    }
}

impl From<Message> for Halt {
    fn from(message: Message) -> Self {
        Fatal::Message(message).into()
    }
}

impl From<StackFull> for Halt {
    fn from(_: StackFull) -> Self {
        Fatal::StackFull.into()
    }
}

impl From<TooComplex> for Halt {
    fn from(error: TooComplex) -> Self {
        Message::new(&[error.to_string().as_bytes()]).into()
    }
}

impl From<io::Error> for Halt {
    #[cold]
    fn from(error: io::Error) -> Self {
        Self(Box::new(Exit::Failure(Failure::Write(error))))
    }
}

impl From<ReadError> for Halt {
    fn from(error: ReadError) -> Self {
        Self(Box::new(error.into()))
    }
}
