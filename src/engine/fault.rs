//! The ways a run fails.

use super::{Engine, Frame};
use crate::source::{Diagnostic, ReadError, Sources, count};
use std::io;

const INNERMOST_KEPT: usize = 7;
const OUTERMOST_KEPT: usize = 3;

/// A mistake in the user's program, with the calls that led to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub diagnostic: Diagnostic,
    /// Frames with their levels, innermost first. The middle of a deep stack is left out.
    pub trace: Vec<(usize, Frame)>,
}

impl Fault {
    /// A fault in the engine's present state.
    pub fn new(diagnostic: Diagnostic, engine: &impl Engine) -> Self {
        let depth = engine.depth();
        let inner = if depth > INNERMOST_KEPT + OUTERMOST_KEPT + 1 {
            depth - INNERMOST_KEPT
        } else {
            0
        };
        let levels = (0..OUTERMOST_KEPT.min(inner)).chain(inner..depth);
        Self {
            diagnostic,
            trace: levels
                .rev()
                .map(|level| (level, engine.frame(level)))
                .collect(),
        }
    }

    /// Each frame of the trace back, after the number left out just before it and its level.
    pub fn frames(&self) -> impl Iterator<Item = (usize, usize, &Frame)> {
        self.trace
            .iter()
            .enumerate()
            .map(|(index, (level, frame))| {
                let omitted = index
                    .checked_sub(1)
                    .map_or(0, |inner| self.trace[inner].0 - level - 1);
                (omitted, *level, frame)
            })
    }

    /// The message and its trace back, ending in a newline.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let mut text = self.diagnostic.render(sources, colour);
        if !self.trace.is_empty() {
            text += "trace back, innermost first:\n";
        }
        for (omitted, level, frame) in self.frames() {
            if omitted > 0 {
                text += &format!("  … {} …\n", count(omitted, "more frame"));
            }
            text += &format!("  #{level} {}\n", frame.describe(sources));
        }
        text
    }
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
