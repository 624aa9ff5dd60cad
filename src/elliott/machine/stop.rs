//! Why the machine is not running.

use super::{REEL, StoreSize};
use crate::elliott::word::{Address, Instruction};
use crate::source::{Diagnostic, Span, count};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    /// A jump to itself: the normal end of a program.
    #[error("dynamic stop")]
    DynamicStop,
    /// The machine waits, and resumes if it is given another tape.
    #[error("the reader ran off the end of its tape")]
    EndOfTape,
    /// The machine waits, and resumes if the keyboard is given more input.
    #[error("the teleprinter has no more input")]
    NothingTyped,
    #[error("unknown device {0}")]
    UnknownDevice(u16),
    #[error("address {0} is outside the store of {1}")]
    OutsideStore(Address, StoreSize),
    // The rest come from the machine's caller, never from `Machine::run`.
    #[error("the step limit of {} was reached", count(.0, "instruction"))]
    StepLimit(u64),
    #[error("the punch ran out of tape after {REEL} rows")]
    PunchEmpty,
    #[error("stopped by Ctrl-C")]
    Cancelled,
}

impl Reason {
    /// Whether the machine is waiting for the reader or the keyboard.
    pub fn is_wait(self) -> bool {
        matches!(self, Self::EndOfTape | Self::NothingTyped)
    }
}

/// A reason, and the instruction that the machine is at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    pub reason: Reason,
    pub at: Address,
    /// `None` if `at` is outside the store.
    pub instruction: Option<Instruction>,
}

impl Stop {
    /// The stop as an error, pointing at where the instruction was written if that is known.
    pub fn diagnostic(&self, written_at: Option<Span>) -> Diagnostic {
        Diagnostic::error(self.to_string()).at(written_at, "")
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.instruction {
            Some(instruction) => write!(f, "{} at {}: {instruction}", self.reason, self.at),
            None => write!(
                f,
                "{}, and the program has jumped or run on to it",
                self.reason
            ),
        }
    }
}
