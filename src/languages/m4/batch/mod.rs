//! The commonest tokens and calls of a run that no one is watching, in one loop with its state at hand.
//!
//! It does only what `eval` would. It collects text and calls on a small `stack` of its own, and
//! moves them to the engine's when it hands back whatever is unusual: a hole, a long delimiter, a
//! trace, a warning, a need for more room. Property tests hold the two to the same output and messages.

mod calls;
mod handover;
mod shortcut;
mod stack;
mod substitution;
mod tokens;

pub use stack::Stack;

use super::builtin::Translations;
use super::context::Context;
use super::debug_flags::DebugFlag;
use super::message::Result;
use super::state::{Cursor, Frames, Symbols};
use super::text::{QuoteFinder, QuotePair, Syntax};
use super::{Audience, M4};
use handover::Stop;
use stack::{OpenArgument, Top};
use std::hint::cold_path;

/// With no trace back to give, frames serve only to make runaway recursion fill the stack sooner.
const FRAMELESS_HEIGHT: usize = 1 << 20;

struct Batch<'a> {
    input: Cursor<'a>,
    stack: &'a mut Stack,
    top: Top,
    argument: OpenArgument,
    frames: &'a mut Frames,
    /// If not, an open call gets a frame only when it is handed over.
    keeps_frames: bool,
    /// Whether the engine has no open call, so that the foot of the stack is output.
    is_outermost: bool,
    /// How many calls may be open on the stack.
    max_depth: usize,
    syntax: &'a Syntax,
    finder: QuoteFinder,
    environment: &'a mut Environment<'a>,
    calls_made: u64,
}

/// What the result of a call may depend on, besides its arguments.
struct Environment<'a> {
    symbols: &'a mut Symbols,
    translations: &'a mut Translations,
    scratch: &'a mut Vec<u8>,
    quotes: QuotePair,
    is_traditional: bool,
    /// The part of the stack limit that frames and definitions may take.
    max_bytes: usize,
}

/// Why the loop has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Handover {
    /// The next token is not for it.
    Token,
    /// The same, and white space before that token is to be dropped.
    FirstToken,
    /// The innermost open call has all its arguments.
    Call,
}

/// An error ends the loop.
type Flow<T = ()> = std::result::Result<T, Handover>;

#[inline(always)]
fn unusual<T>() -> Flow<T> {
    cold_path();
    Err(Handover::Token)
}

impl M4 {
    /// `true` if it stops at a call that has all its arguments.
    #[inline(never)]
    pub(super) fn run_batch(&mut self, cx: &mut Context) -> Result<bool> {
        let (settings, outer) = (&*self.settings, self.calls.last().map(|it| it.argument));
        let is_usual = !self.sync_lines.is_on
            && !self.tracer.flags.has(DebugFlag::TraceAll)
            && !self.tracer.flags.has(DebugFlag::InputChanges)
            && !settings.is_unbuffered
            && settings.suspect_sequence.is_none()
            && !outer.is_some_and(|it| it.is_at_start)
            && !self.input.ready().is_empty();
        let Some(quotes) = self.syntax.plain_pair().filter(|_| is_usual) else {
            return Ok(false);
        };
        let others = self.storage_used() - self.symbols.bytes() - self.frames.bytes();
        let max_nesting = settings.max_nesting.unwrap_or(usize::MAX);
        let mut stack = self.batch_stack.take().unwrap_or_else(Stack::new);
        let mut batch = Batch {
            keeps_frames: self.audience == Audience::Terminal
                || self.input.height() > FRAMELESS_HEIGHT,
            input: self.input.cursor(),
            stack: &mut stack,
            top: Top::default(),
            argument: OpenArgument {
                start: 0,
                brackets: outer.map_or(0, |it| it.brackets),
            },
            frames: &mut self.frames,
            is_outermost: outer.is_none(),
            max_depth: Stack::MAX_CALLS.min(max_nesting.saturating_sub(self.calls.len())),
            syntax: &self.syntax,
            finder: quotes.finder(),
            environment: &mut Environment {
                symbols: &mut self.symbols,
                translations: &mut self.translations,
                scratch: &mut self.scratch,
                quotes,
                is_traditional: settings.is_traditional,
                max_bytes: self.limits.stack.saturating_sub(others),
            },
            calls_made: 0,
        };
        let handover = loop {
            if let Err(handover) = batch.advance() {
                break handover;
            }
        };
        let stop = Stop {
            handover,
            top: batch.top,
            argument: batch.argument,
            keeps_frames: batch.keeps_frames,
        };
        let at = batch.input.at;
        self.tracer.calls += batch.calls_made;
        self.input.move_cursor(at);
        self.take_over(&mut stack, stop, cx)?;
        self.batch_stack = Some(stack);
        Ok(handover == Handover::Call)
    }
}
