//! Where a character of the output was written, and which calls copied it from there.
//!
//! A `tracker` replays some steps twice. The first time finds where the character was at their start. The second
//! follows only the text from there, and records each call that copies it.
//!
//! If the engine is addressable, the `search` works back from the character, over only the steps that moved it.
//! Otherwise the second replay is of the whole run.

mod earlier_runs;
mod labels;
mod probes;
mod search;
mod tracker;

pub use earlier_runs::EarlierRuns;

use super::Debugger;
use crate::engine::{Engine, FrameState, Host, TextCopy};
use crate::source::{Position, Span};
use search::{Search, Source, Trail};
use std::sync::atomic::AtomicBool;

#[derive(Debug, PartialEq, Eq)]
pub struct Origin {
    pub written_at: Position,
    /// Whether a built-in made the character, in the call that starts at `written_at`.
    pub is_computed: bool,
    /// In order.
    pub copies: Vec<TextCopy>,
    /// Whether the run copied the text too often for the later copies to be recorded.
    pub is_incomplete: bool,
    /// The step after which it was first put aside to be output later, if it was.
    pub deferred_after: Option<u64>,
    pub output_after: u64,
    /// The step before each of the copies.
    copied_after: Vec<u64>,
}

impl<E: Engine> Debugger<E> {
    /// The origin of the byte at `offset` in the output, if it is known.
    pub fn why(
        &self,
        offset: usize,
        earlier: &EarlierRuns<E>,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> Option<Origin> {
        let step = self.step_of_output(offset, interrupted, host);
        let mut trail = Trail::default();
        let source =
            Search::new(self, interrupted, host).source_of_output(offset, step, &mut trail);
        let written_at = match source? {
            Source::Written(position) => position,
            Source::Earlier(address) => earlier.written_at(address, interrupted, host)?,
        };
        Some(Origin::new(written_at, trail, step))
    }

    /// The same, by following all text from the start of the run. Tests hold the quicker ways to this one.
    #[cfg(test)]
    pub fn why_plainly(&self, offset: usize, host: &mut dyn Host) -> Option<Origin> {
        let never = AtomicBool::new(false);
        let step = self.step_of_output(offset, &never, host);
        let mut trail = Trail::default();
        let mut search = Search::new(self, &never, host);
        let finder = tracker::Tracker::new(tracker::Wanted::Output(offset), 0);
        let written_at = search.track_from_start(finder)?.first_origin()?;
        search.follow_from_start(offset, written_at, &mut trail)?;
        Some(Origin::new(written_at, trail, step))
    }

    /// The innermost call outside the libraries, when the character was first copied or output inside any.
    pub fn user_call(
        &self,
        origin: &Origin,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> Option<Span> {
        let mut replay = self.replay(interrupted, host);
        let mut steps = origin.copied_after.iter().chain([&origin.output_after]);
        steps.find_map(|&step| {
            replay.seek(step);
            let engine = replay.engine();
            let levels = (0..engine.depth()).rev();
            let visible = levels.filter(|&level| !engine.is_hidden(level));
            visible
                .map(|level| engine.frame(level))
                .filter(|frame| frame.state == FrameState::Entered)
                .find_map(|frame| frame.called_at)
        })
    }
}

impl Origin {
    /// `step` is the first whose output has the character.
    fn new(written_at: Position, trail: Trail, step: u64) -> Self {
        let deferral = trail.copies.iter().find(|record| record.is_deferral);
        Self {
            written_at: written_at.unpinned(),
            is_computed: written_at.is_pinned(),
            is_incomplete: trail.is_incomplete,
            deferred_after: deferral.map(|record| record.after),
            output_after: step - 1,
            copied_after: trail.copies.iter().map(|record| record.after).collect(),
            copies: trail.copies.into_iter().map(|it| it.copy).collect(),
        }
    }
}
