//! From a place in an expansion's output back to the macro source that wrote it.

use super::{Event, EventKind, Observer};
use crate::source::{Diagnostic, Position, Span};

/// Where a byte of output came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    pub written_at: Option<Position>,
    /// The outermost call in progress, which is the one that stands in the input.
    pub call: Option<Span>,
}

/// An observer that maps the whole output of a run.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    /// Runs of output, each with the offset at which it starts.
    runs: Vec<(usize, Provenance)>,
    len: usize,
    call: Option<Span>,
}

impl SourceMap {
    pub fn provenance(&self, offset: usize) -> Provenance {
        let after = self.runs.partition_point(|(start, _)| *start <= offset);
        self.runs[..after]
            .last()
            .map_or_else(Provenance::default, |(start, run)| Provenance {
                written_at: run.written_at.map(|origin| origin.advance(offset - start)),
                call: run.call,
            })
    }

    fn ends(&self, span: Span) -> [Provenance; 2] {
        [span.start.offset(), span.end_offset().saturating_sub(1)]
            .map(|offset| self.provenance(offset as usize))
    }

    /// The call that wrote a span of the output.
    pub fn call_of(&self, span: Span) -> Option<Span> {
        let [first, last] = self.ends(span);
        first.call.or(last.call)
    }

    /// Points a message about the output at the text that the macros were given, and keeps the output for context.
    pub fn trace(&self, message: &mut Diagnostic) {
        for (span, label) in std::mem::take(&mut message.places) {
            let [first, last] = self.ends(span);
            let Some(start) = first.written_at else {
                message.places.push((span, label));
                continue;
            };
            let whole = last
                .written_at
                .map(|end| Span::between(start, end))
                .filter(|whole| whole.len == span.len);
            message
                .places
                .push((whole.unwrap_or(Span::at(start)), label));
            if let Some(call) = self.call_of(span) {
                message.places.push((call, "in this call".into()));
                message.places.push((span, "the SIR that it wrote".into()));
            }
        }
    }
}

impl Observer for SourceMap {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        if event.level() == 0 {
            self.call = if event.kind() == EventKind::Enter {
                event.called_at()
            } else {
                None
            };
        }
        false
    }

    fn on_output(&mut self, len: usize, written_at: Option<Position>) {
        self.runs.push((
            self.len,
            Provenance {
                written_at,
                call: self.call,
            },
        ));
        self.len += len;
    }
}
