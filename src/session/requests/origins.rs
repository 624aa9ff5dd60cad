//! Where the characters of the last output came from.

use super::OutputPlace;
use crate::debug::Origin;
use crate::engine::{Engine, FrameState, TextCopy, TraceLine, long_trace_back, trace_back};
use crate::session::target::Target;
use crate::session::{Result, Session};
use crate::source::Span;

/// `:goto` leads to where deferred text came out, and not to these calls, so nearly all are listed.
const MAX_DEFERRED_CALLS: usize = 100;

/// A character of the output, and its history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputOrigin {
    pub place: OutputPlace,
    /// `None` if it is not known, or the program has no source.
    pub source: Option<(OriginKind, Span)>,
    /// The calls that copied it, in order.
    pub copies: Vec<TextCopy>,
    /// Whether it was copied too often for the later copies to be recorded.
    pub is_incomplete: bool,
    /// Whether it was put aside before it was output.
    pub was_deferred: bool,
    /// The calls that were in progress when it came out, or was first put aside, innermost first.
    pub calls: Vec<TraceLine>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OriginKind {
    Written,
    /// By a built-in, in the call at that place.
    Computed,
    /// By a hidden library, for the user's call at that place.
    Library,
    /// By an instruction that came from that place.
    Instruction,
}

impl Session {
    /// Lines and columns count from 1. With no column, it takes the first visible character.
    pub fn why(&mut self, line: usize, column: Option<usize>) -> Result<OutputOrigin> {
        let earlier = self.earlier_runs().clone();
        let (place, origin, writer) = self.replay_latest(|debugger, interrupted, host| {
            let place = OutputPlace::find(debugger.output(), line, column)?;
            let is_macros = debugger.engine().language().is_some();
            let origin = is_macros
                .then(|| debugger.why(place.offset, &earlier, interrupted, host))
                .flatten();
            let step = origin
                .as_ref()
                .map(|it| it.deferred_after.unwrap_or(it.output_after));
            let step = step
                .unwrap_or_else(|| debugger.step_of_output(place.offset, interrupted, host) - 1);
            let mut replay = debugger.replay(interrupted, host);
            replay.seek(step);
            Ok((place, origin, replay.engine().clone()))
        })?;
        let source = match (&origin, writer.machine()) {
            (Some(origin), _) => Some(self.visible_source(origin)?),
            (None, Some(elliott)) => {
                let view = elliott.view(elliott.depth() - 1, self.sources());
                view.place.map(|place| (OriginKind::Instruction, place))
            }
            (None, None) => None,
        };
        let is_incomplete = origin.as_ref().is_some_and(|origin| origin.is_incomplete);
        let was_deferred = origin
            .as_ref()
            .is_some_and(|origin| origin.deferred_after.is_some());
        let mut copies = origin.map(|origin| origin.copies).unwrap_or_default();
        copies.retain(|copy| copy.called_at.is_none_or(|call| self.is_visible(call)));
        copies.dedup();
        Ok(OutputOrigin {
            place,
            source,
            copies,
            is_incomplete,
            was_deferred,
            calls: self.calls_in_progress(&writer, was_deferred),
        })
    }

    /// The frames that are still there just after the step at which `target` is paused.
    fn calls_in_progress(&self, target: &Target, was_deferred: bool) -> Vec<TraceLine> {
        let is_returning = |&top: &usize| matches!(target.frame(top).state, FrameState::Gave(_));
        let top = target.depth().checked_sub(1);
        let depth = top.filter(is_returning).unwrap_or(target.depth());
        let mut calls = match was_deferred {
            true => long_trace_back(target, depth, self.shows_hidden(), MAX_DEFERRED_CALLS),
            false => trace_back(target, depth, self.shows_hidden()),
        };
        calls.retain(|line| !matches!(line, TraceLine::Library(_)));
        calls
    }

    fn visible_source(&mut self, origin: &Origin) -> Result<(OriginKind, Span)> {
        let written_at = Span::at(origin.written_at);
        let user_call = match self.is_visible(written_at) {
            true => None,
            false => self.replay_latest(|debugger, interrupted, host| {
                Ok(debugger.user_call(origin, interrupted, host))
            })?,
        };
        Ok(match user_call {
            Some(call) => (OriginKind::Library, call),
            None if origin.is_computed => (OriginKind::Computed, written_at),
            None => (OriginKind::Written, written_at),
        })
    }

    pub(super) fn is_visible(&self, span: Span) -> bool {
        self.shows_hidden() || !self.sources().is_built_in(span.start.source())
    }
}
