//! The ways a run fails.

use super::{Engine, Frame};
use crate::source::{Diagnostic, ReadError, Sources, Style, count};
use std::io;

/// How many frames a trace back shows at each end of a deep stack.
const INNERMOST_SHOWN: usize = 7;
const OUTERMOST_SHOWN: usize = 3;

/// A mistake in the user's program, with the calls that led to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub diagnostic: Diagnostic,
    /// Innermost first.
    pub trace: Vec<TraceLine>,
}

/// One line of a trace back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TraceLine {
    /// A frame, after its level.
    Frame(usize, Box<Frame>),
    /// This many frames are left out from the middle of a deep stack.
    Omitted(usize),
    /// This many frames are left out, in all, as internal to a library. It is the last line.
    Library(usize),
}

impl Fault {
    /// A fault in the engine's present state. Its trace back leaves out the frames that are internal to a library.
    pub fn new(diagnostic: Diagnostic, engine: &impl Engine) -> Self {
        Self {
            diagnostic,
            trace: trace_back(engine, engine.depth(), false),
        }
    }

    /// An error that has no place and no trace back.
    pub fn bare(cause: impl Into<String>) -> Self {
        Self {
            diagnostic: Diagnostic::error(cause),
            trace: Vec::new(),
        }
    }

    /// The same fault, with a library's frames in its trace back too. `engine` must still be stopped at it.
    pub fn with_library_frames(&self, engine: &impl Engine) -> Self {
        if self.trace.is_empty() {
            return self.clone();
        }
        Self {
            diagnostic: self.diagnostic.clone(),
            trace: trace_back(engine, engine.depth(), true),
        }
    }

    /// Each frame of the trace back, after the number left out just before it and its level.
    pub fn frames(&self) -> impl Iterator<Item = (usize, usize, &Frame)> {
        let mut omitted = 0;
        self.trace.iter().filter_map(move |line| match line {
            TraceLine::Frame(level, frame) => {
                Some((std::mem::take(&mut omitted), *level, &**frame))
            }
            TraceLine::Omitted(frames) | TraceLine::Library(frames) => {
                omitted = *frames;
                None
            }
        })
    }

    /// The message and its trace back, ending in a newline.
    pub fn render(&self, sources: &Sources, style: impl Into<Style>) -> String {
        let mut text = self.diagnostic.render(sources, style);
        if !self.trace.is_empty() {
            text += "trace back, innermost first:\n";
        }
        text.extend(self.trace.iter().map(|line| line.render(sources)));
        text
    }
}

impl TraceLine {
    /// Indented, and ending in a newline.
    pub fn render(&self, sources: &Sources) -> String {
        match self {
            Self::Frame(level, frame) => format!("  #{level} {}\n", frame.describe(sources)),
            Self::Omitted(frames) => format!("  … {} …\n", count(*frames, "more frame")),
            Self::Library(frames) => format!("  ({} not shown)\n", count(*frames, "library frame")),
        }
    }
}

/// The frames below `depth`, innermost first.
pub fn trace_back(engine: &impl Engine, depth: usize, shows_library: bool) -> Vec<TraceLine> {
    long_trace_back(engine, depth, shows_library, INNERMOST_SHOWN)
}

/// The same, with so many of the innermost frames before any are left out.
pub fn long_trace_back(
    engine: &impl Engine,
    depth: usize,
    shows_library: bool,
    innermost: usize,
) -> Vec<TraceLine> {
    let frame = |level| engine.shown_frame(level, shows_library);
    let line = |level| TraceLine::Frame(level, Box::new(frame(level)));
    let mut levels = (0..depth).filter(|&level| shows_library || !engine.is_hidden(level));
    let mut trace: Vec<_> = levels.by_ref().rev().take(innermost).map(line).collect();
    let outermost: Vec<_> = levels.by_ref().take(OUTERMOST_SHOWN).map(line).collect();
    let middle = levels.clone().count();
    let hidden = depth - trace.len() - middle - outermost.len();
    if middle > 1 {
        trace.push(TraceLine::Omitted(middle));
    } else {
        trace.extend(levels.map(line));
    }
    trace.extend(outermost.into_iter().rev());
    trace.extend((hidden > 0).then_some(TraceLine::Library(hidden)));
    trace
}

/// What ended a run early.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{}", .0.diagnostic.title)]
    Fault(Box<Fault>),
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The host's own error, which names the destination.
    #[error(transparent)]
    Write(#[from] io::Error),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Fault(Box::new(fault))
    }
}
