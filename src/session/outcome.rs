//! The reply to a request that moves a run.

use super::NamedAddress;
use crate::elliott::word::{Address, Word};
use crate::engine::{Change, Fault};

/// Where a run has got to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// At a step. There are no reasons if it has only gone as far as it was asked to.
    Paused(Vec<StopReason>),
    /// At a fault, in a run that is being debugged or that can go on once it has a tape.
    StoppedAtFault(Box<Fault>),
    /// The 903 is waiting for a line to be typed.
    AwaitingInput,
    /// At a fault, in a run that nobody was debugging. The workspace is as it was.
    Failed {
        /// `None` if the language recovered, and so the listener has had it.
        fault: Option<Box<Fault>>,
        /// Whether there are steps to go back over.
        can_rewind: bool,
    },
    Finished(Ending),
}

impl Outcome {
    /// Whether it is a stop or the end of a run, and not a failure or text expanded at a stop.
    pub fn is_place_in_run(&self) -> bool {
        !matches!(
            self,
            Self::Failed { .. } | Self::Finished(Ending::Evaluated { .. } | Ending::Interrupted)
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StopReason {
    Breakpoint {
        number: usize,
        /// Up to this step.
        hits: usize,
    },
    /// The condition of this breakpoint has a fault.
    BadCondition(usize, Box<Fault>),
    /// The place that the run was asked to reach.
    Arrived,
    Watch {
        number: usize,
        name: String,
        change: Change,
        /// The text of a macro, in angle brackets, or the value of a variable.
        value: Option<String>,
    },
    /// A fault that the language recovered from.
    Fault,
    Interrupted,
}

impl StopReason {
    /// The number of the point that was hit.
    pub fn point(&self) -> Option<usize> {
        match *self {
            Self::Breakpoint { number, .. }
            | Self::BadCondition(number, _)
            | Self::Watch { number, .. } => Some(number),
            Self::Arrived | Self::Fault | Self::Interrupted => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// An expansion, whose definitions are now in the workspace.
    Expanded { steps: u64, was_debugged: bool },
    /// Text expanded at a stop, whose definitions are dropped.
    Evaluated { is_blank: bool },
    /// The same, cut short by an interrupt.
    Interrupted,
    /// The last action of a job. The listener has had the ending of each run in it.
    JobDone,
    DynamicStop {
        at: NamedAddress,
        instructions: u64,
        accumulator: Word,
        has_plotted: bool,
    },
}

/// A program that has just been loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProgramSummary {
    pub words: usize,
    pub start: Address,
}
