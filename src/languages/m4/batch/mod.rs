//! The commonest tokens and calls of a run that no one is watching, in one loop with its state at hand.
//!
//! It does only what `eval` would, to the same state. It hands back whatever is unusual: a hole, a
//! long delimiter, a trace, a warning, a result that needs more room. Property tests hold the two
//! to the same output and messages.

mod shortcut;
mod tokens;

use super::debug_flags::DebugFlag;
use super::state::{ArgumentStack, Cursor, Frames, OpenCall, Output, Symbols};
use super::text::{QuotePair, Syntax};
use super::{Audience, M4};

/// With no trace back to give, frames serve only to make runaway recursion fill the stack sooner.
const FRAMELESS_HEIGHT: usize = 1 << 20;

struct Batch<'a> {
    input: Cursor<'a>,
    arguments: &'a mut ArgumentStack,
    calls: &'a mut Vec<OpenCall>,
    frames: &'a mut Frames,
    symbols: &'a mut Symbols,
    output: &'a mut Output,
    syntax: &'a Syntax,
    quotes: QuotePair,
    is_traditional: bool,
    max_nesting: usize,
    /// The part of the stack limit that calls and definitions may take.
    max_bytes: usize,
    /// A result that lies no higher than this gets no frame.
    frameless_height: usize,
    calls_made: u64,
}

/// Why the loop has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Handover {
    /// The next token is not for it.
    Token,
    /// The innermost open call has all its arguments.
    Call,
}

impl M4 {
    #[inline(never)]
    pub(super) fn run_batch(&mut self) -> Handover {
        let settings = &*self.settings;
        let is_usual = self.frames.is_lazy()
            && !self.sync_lines.is_on
            && !self.tracer.flags.has(DebugFlag::TraceAll)
            && !self.tracer.flags.has(DebugFlag::InputChanges)
            && !settings.is_unbuffered
            && settings.suspect_sequence.is_none();
        let Some(quotes) = self.syntax.plain_pair().filter(|_| is_usual) else {
            return Handover::Token;
        };
        let mut batch = Batch {
            max_bytes: self
                .limits
                .stack
                .saturating_sub(self.input.bytes() + self.wrapped_bytes),
            input: self.input.cursor(),
            arguments: &mut self.arguments,
            calls: &mut self.calls,
            frames: &mut self.frames,
            symbols: &mut self.symbols,
            output: &mut self.output,
            syntax: &self.syntax,
            quotes,
            is_traditional: settings.is_traditional,
            max_nesting: settings.max_nesting.unwrap_or(usize::MAX),
            frameless_height: if self.audience == Audience::Terminal {
                0
            } else {
                FRAMELESS_HEIGHT
            },
            calls_made: 0,
        };
        let handover = loop {
            if let Err(handover) = batch.read_token() {
                break handover;
            }
        };
        let (at, calls_made) = (batch.input.at, batch.calls_made);
        self.input.move_cursor(at);
        self.tracer.calls += calls_made;
        handover
    }
}
