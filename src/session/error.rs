//! Why a request was refused.

use crate::elliott::word::Address;
use crate::engine::{Failure, Fault};
use crate::languages::LanguageError;
use crate::source::{Diagnostic, FileLine, ReadError, count, escape, shorten};
use std::io;

/// The message gives the cause. The cure names a command or a button, so the front end adds it.
#[derive(Debug, thiserror::Error)]
pub enum SessionError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Write(#[from] io::Error),
    #[error(transparent)]
    Language(#[from] LanguageError),
    /// A fault in a library, a value, or a file that a restart reads again. One in a run is an [`Outcome`](super::Outcome).
    #[error("{}", .0.diagnostic.title)]
    Fault(Box<Fault>),
    /// The errors and warnings of a program that could not be assembled or translated.
    #[error("the program has errors")]
    Program(Vec<Diagnostic>),
    #[error("interrupted")]
    Interrupted,

    #[error("a run is stopped")]
    RunIsStopped,
    #[error("no run is stopped")]
    NotStopped,
    #[error("nothing is running")]
    NotRunning,
    #[error("the run has finished")]
    RunHasFinished,
    #[error("a run cannot go on past a fault")]
    PastFault,
    #[error("there is nothing to undo")]
    NothingToUndo,
    #[error("there is nothing to restart")]
    NothingToRestart,
    #[error("there is no item {number}; the frame has {}", count(items, "item"))]
    NoSuchItem { number: usize, items: usize },
    #[error("there is no display {0}")]
    NoSuchDisplay(usize),
    #[error("there is no frame #{level}; the stack has {}", count(depth, "frame"))]
    NoSuchFrame { level: usize, depth: usize },
    #[error("there is no point {}", shorten(.0, 40))]
    NoSuchPoint(String),
    #[error("that point could never be hit: {0}")]
    PointCannotFire(String),

    #[error("there is no line {line}; the last is {last}")]
    NoSuchSourceLine { line: FileLine, last: u64 },
    #[error("there is no call and no instruction at {0} or after it")]
    NoCallFrom(FileLine),
    #[error("that file may be {} or {}", escape(&.0[0]), escape(&.0[1]))]
    AmbiguousFile([String; 2]),
    #[error("{} is built in, and has no source", shorten(.0, 40))]
    NoSource(String),
    #[error("no macro is called {}", shorten(name, 40))]
    NoSuchMacro { name: String, near: Option<String> },
    #[error("no chain is saved as {}", shorten(name, 40))]
    NoSuchChain { name: String, near: Option<String> },
    #[error("no warning is called {}", shorten(name, 40))]
    NoSuchLint { name: String, near: Option<String> },
    #[error("cannot write the chain: {0}")]
    ChainNotWritable(String),

    #[error("there has been no output yet")]
    NoOutput,
    #[error("the last output came from the 903")]
    OutputIsFromMachine,
    #[error("only an expansion of macros can be explored, and this runs the 903")]
    NotAnExpansion,
    #[error("the last output has {}", count(lines, "line"))]
    NoSuchLine { lines: usize },
    #[error("line {line} of the last output has {}", count(columns, "character"))]
    NoSuchColumn { line: usize, columns: usize },

    #[error("nothing starts the machine: give --jump, --boot, or a program with a `<`")]
    NothingStarts,
    #[error("no program is loaded")]
    NoProgram,
    #[error("there are no words to assemble")]
    EmptyProgram,
    #[error("the plotter has drawn nothing")]
    NothingPlotted,
    #[error("{to} comes before {from}")]
    BackwardRange { from: Address, to: Address },
    /// An address, word, store size or key that the 903 does not have.
    #[error("{0}")]
    BadValue(String),
}

impl SessionError {
    /// The messages about the user's program, if that is what is at fault.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Fault(fault) => std::slice::from_ref(&fault.diagnostic),
            Self::Program(messages) => messages,
            _ => &[],
        }
    }
}

impl From<Failure> for SessionError {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Fault(fault) => Self::Fault(fault),
            Failure::Read(error) => error.into(),
            Failure::Write(error) => error.into(),
        }
    }
}
