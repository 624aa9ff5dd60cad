//! A text made from a LOWL program.

use crate::source::{Diagnostic, Position, SourceId, Span};

/// The macro calls or the SIR for a program, with the statement that each part came from.
#[derive(Clone, Debug)]
pub struct Translation {
    pub source: SourceId,
    /// The name of the LOWL program's own source.
    pub name: String,
    pub warnings: Vec<Diagnostic>,
    /// Parts of the text in order, each with the offset at which it starts.
    pub(super) parts: Vec<(usize, Option<Span>)>,
    /// Each of the program's names, and what stands for it in this text.
    pub(super) spellings: Vec<(String, String)>,
}

impl Translation {
    /// The LOWL statement that made the text at `position`. The run-time has none.
    pub fn statement(&self, position: Position) -> Option<Span> {
        let after = self
            .parts
            .partition_point(|&(start, _)| start as u64 <= position.offset());
        self.parts[..after]
            .last()
            .filter(|_| position.source() == self.source)?
            .1
    }

    /// Makes a message about this text point at the LOWL program instead, where it can.
    pub(super) fn map_to_lowl(&self, mut message: Diagnostic) -> Diagnostic {
        for (span, _) in &mut message.places {
            *span = self.statement(span.start).unwrap_or(*span);
        }
        message
    }
}
