//! Reading up to the next step: a stretch, and then whatever ended it.

use super::stretch::{Next, Scanner, Stretch};
use crate::engine::EventKind;
use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::debug_flags::DebugFlag;
use crate::languages::m4::message::Result;

impl M4 {
    /// `None` at the end of the input.
    #[inline(always)]
    pub(super) fn scan(&mut self, cx: &mut Context) -> Result<Option<EventKind>> {
        while self.input.height() >= self.frames.done_below() {
            let is_complete = if self.frames.is_lazy() && self.run_batch(cx)? {
                true
            } else if !self.input.ready().is_empty() {
                self.read_stretch(cx)?
            } else if self.read_hole(cx)? {
                false
            } else {
                return Ok(None);
            };
            if is_complete {
                self.enter(cx)?;
                return Ok(Some(EventKind::Enter));
            }
        }
        Ok(Some(EventKind::Return))
    }

    /// `true` if it completes a call.
    #[inline(always)]
    fn read_stretch(&mut self, cx: &mut Context) -> Result<bool> {
        if self.tracer.flags.has(DebugFlag::InputChanges) {
            self.locate_next(cx)?;
        }
        let (ready, height) = (self.input.ready().len(), self.input.height());
        let scanner = Scanner {
            padded: self.input.padded(),
            ready,
            // A token that starts in a result may run on past it, but then the call returns.
            reach: ready.min(height + 1 - self.frames.done_below()),
            syntax: &self.syntax,
            symbols: &self.symbols,
        };
        let mut last_comma = 0;
        let Stretch { len, next } = match self.calls.last_mut() {
            None => scanner.measure_output(self.sync_lines.is_on),
            Some(call) if cx.checks => {
                let (checker, inner) = (&mut self.checker, self.frames.site(call.level + 1));
                scanner.measure_arguments(&mut call.argument, &mut self.arguments, |end| {
                    checker.note_comma(self.input.origin_at(height + 1 - end), inner.as_ref());
                    last_comma = end;
                })
            }
            Some(call) => {
                scanner.measure_arguments(&mut call.argument, &mut self.arguments, |end| {
                    last_comma = end
                })
            }
        };
        if cx.checks {
            self.check_words(len, matches!(next, Next::Call(_)), cx);
        }
        if let Next::Closed = next {
            self.collect(len);
            return Ok(true);
        }
        if len > 0 {
            self.pass(len, cx)?;
        }
        if last_comma > 0 {
            let location = self.locate_at(height - last_comma, 0, cx)?;
            if let Some(call) = self.calls.last_mut() {
                call.argument_location = location;
            }
        }
        match next {
            Next::Call(name) => {
                let start = self.start_of_token();
                self.input.skip(name.definition.name.len());
                return self.open_call(name, start, cx);
            }
            Next::String(len) => {
                self.input.skip(1);
                self.pass(len, cx)?;
                self.input.skip(1);
            }
            Next::ClosingQuote => self.input.skip(1),
            Next::Unclear => return self.read_token(cx),
            Next::End | Next::Closed => {}
        }
        Ok(false)
    }

    /// Moves `len` bytes of the input to the unfinished argument, or else to the output.
    #[inline(always)]
    fn pass(&mut self, len: usize, cx: &mut Context) -> Result {
        if self.calls.is_empty() {
            return self.write_input(len, cx);
        }
        self.collect(len);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn collect(&mut self, len: usize) {
        self.input.move_to(&mut self.arguments.text, len);
    }
}
