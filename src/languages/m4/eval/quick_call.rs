//! A call in a batch run, whose arguments are mostly strings or numbers that lie whole in the buffer.
//!
//! If it has no others, and a shortcut applies, it is never opened at all.

use super::stretch::Name;
use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::{ArgumentStack, CallFrame, OpenCall, Stage};
use crate::languages::m4::text::{Class, QuoteSearch, Syntax};

impl M4 {
    #[inline(always)]
    pub(super) fn may_call_quickly(&self, name: &Name) -> bool {
        let has_room = self
            .settings
            .max_nesting
            .is_none_or(|limit| self.calls.len() < limit);
        self.frames.is_lazy() && has_room && !self.tracer.traces(name.is_traced)
    }

    /// The name is next. `true` if the call is left open with all its arguments.
    #[inline(always)]
    pub(super) fn call_quickly(&mut self, name: Name, cx: &mut Context) -> Result<bool> {
        self.frames.drop_read(self.input.height());
        self.tracer.count_call(false);
        self.input.skip(name.definition.name.len());
        let (location, mark) = (self.locate(cx)?, self.arguments.mark());
        let (mut is_closed, mut argument_location) = (true, location);
        if name.has_arguments {
            self.input.skip(1);
            let len;
            (len, is_closed) = measure(
                self.input.padded(),
                self.input.ready().len(),
                &self.syntax,
                &mut self.arguments,
            );
            self.collect(len);
            argument_location = self.locate(cx)?;
        }
        let mut frame = CallFrame {
            definition: name.definition,
            location,
            stage: Stage::Reading,
            floor: self.input.height(),
            detail: None,
        };
        if is_closed && self.take_shortcut(&frame.definition, location, mark) {
            if self.input.height() > frame.floor {
                self.frames.push_lazily(frame);
                self.check_storage()?;
            }
            return Ok(false);
        }
        let mut call = OpenCall::new(self.frames.len(), None, argument_location, mark);
        (call.argument.start, frame.stage) = (self.arguments.text.len(), Stage::Collecting);
        self.calls.push(call);
        self.frames.push(frame);
        Ok(is_closed)
    }
}

/// Finishes each argument at the start of the input that is one string, a number or nothing. Gives
/// their length, and whether they end the call. The byte after the `ready` ones is a NUL.
#[inline(never)]
fn measure(
    padded: &[u8],
    ready: usize,
    syntax: &Syntax,
    stack: &mut ArgumentStack,
) -> (usize, bool) {
    let (Some(pair), base, mut done) = (syntax.pair(), stack.text.len(), 0) else {
        return (0, false);
    };
    loop {
        let mut at = done;
        while syntax.class(padded[at]) == Class::SPACE {
            at += 1;
        }
        let text = if syntax.class(padded[at]).is(Class::QUOTE) {
            let start = at + 1;
            let QuoteSearch::Closed(len) = pair.search(&padded[start..], ready - start, 1) else {
                return (done, false);
            };
            at = start + len + 1;
            start..start + len
        } else {
            let start = at;
            while syntax.class(padded[at]) == Class::DIGIT {
                at += 1;
            }
            start..at
        };
        let separator = padded[at];
        if syntax.class(separator) != Class::SEPARATOR {
            return (done, false);
        }
        stack.push_text(base + text.start..base + text.end);
        done = at + 1;
        if separator == b')' {
            return (done, true);
        }
    }
}
