//! From a place in an expansion's output back to the macro source that wrote it.

use super::{Event, EventKind, Observer};
use crate::source::{Diagnostic, Position, Span};

/// A call in a [`SourceMap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CallId(u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MappedCall {
    /// In the engine's internal form.
    pub name: Box<[u8]>,
    pub span: Option<Span>,
    pub caller: Option<CallId>,
}

/// Where a byte of output came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Provenance {
    pub written_at: Option<Position>,
    /// The call that wrote it.
    pub call: Option<CallId>,
    /// The call that first put it in a definition, to come out later.
    pub stored_by: Option<CallId>,
}

/// The provenance of a run's whole output. As an observer it records only the outermost calls,
/// which are those that stand in the input.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    /// Runs of output, each with the offset at which it starts.
    runs: Vec<(usize, Provenance)>,
    len: usize,
    calls: Vec<MappedCall>,
    outermost: Option<CallId>,
}

impl SourceMap {
    pub fn add_call(&mut self, call: MappedCall) -> CallId {
        self.calls.push(call);
        CallId(self.calls.len() as u32 - 1)
    }

    /// Maps the next `len` bytes of the output.
    pub fn add_output(&mut self, len: usize, provenance: Provenance) {
        self.runs.push((self.len, provenance));
        self.len += len;
    }

    pub fn call_count(&self) -> usize {
        self.calls.len()
    }

    pub fn call(&self, id: CallId) -> &MappedCall {
        &self.calls[id.0 as usize]
    }

    pub fn provenance(&self, offset: usize) -> Provenance {
        let after = self.runs.partition_point(|(start, _)| *start <= offset);
        self.runs[..after]
            .last()
            .map_or_else(Provenance::default, |(start, run)| Provenance {
                written_at: run.written_at.map(|origin| origin.advance(offset - start)),
                ..*run
            })
    }

    fn ends(&self, span: Span) -> [Provenance; 2] {
        [span.start.offset(), span.end_offset().saturating_sub(1)]
            .map(|offset| self.provenance(offset as usize))
    }

    /// The call that wrote a span of the output, and then its callers.
    pub fn calls_of(&self, span: Span) -> impl Iterator<Item = (CallId, &MappedCall)> {
        let [first, last] = self.ends(span);
        std::iter::successors(first.call.or(last.call), |&id| self.call(id).caller)
            .map(|id| (id, self.call(id)))
    }

    pub fn call_of(&self, span: Span) -> Option<Span> {
        self.calls_of(span).find_map(|(_, call)| call.span)
    }

    /// Where a span of the output was written, if that was all in one piece.
    pub fn written(&self, span: Span) -> Option<Span> {
        let [first, last] = self.ends(span);
        Some(Span::between(first.written_at?, last.written_at?))
            .filter(|whole| whole.len == span.len)
    }

    /// Points a message about the output at the text that the macros were given, and keeps the output for context.
    pub fn trace(&self, message: &mut Diagnostic) {
        for (span, label) in std::mem::take(&mut message.places) {
            let [first, _] = self.ends(span);
            let Some(start) = first.written_at else {
                message.places.push((span, label));
                continue;
            };
            message
                .places
                .push((self.written(span).unwrap_or(Span::at(start)), label));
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
            self.outermost = (event.kind() == EventKind::Enter).then(|| {
                self.add_call(MappedCall {
                    name: event.name().into(),
                    span: event.called_at(),
                    caller: None,
                })
            });
        }
        false
    }

    fn on_output(&mut self, len: usize, written_at: Option<Position>) {
        let call = self.outermost;
        self.add_output(
            len,
            Provenance {
                written_at,
                call,
                stored_by: None,
            },
        );
    }
}
