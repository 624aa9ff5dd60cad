//! Reading tokens, and opening and closing calls.

use super::{Batch, Handover};
use crate::languages::m4::state::{
    CallFrame, Definition, Key, Location, Mark, OpenCall, Stage, Value,
};
use crate::languages::m4::text::{Class, QuoteSearch, word_len};
use std::hint::cold_path;
use std::rc::Rc;

type Result<T = ()> = std::result::Result<T, Handover>;

#[inline(always)]
fn unusual<T>() -> Result<T> {
    cold_path();
    Err(Handover::Token)
}

impl Batch<'_> {
    #[inline(always)]
    pub(super) fn read_token(&mut self) -> Result {
        if !self.input.is_in_segment() && !self.input.enter_segment() {
            return unusual();
        }
        let (start, byte) = (self.input.at, self.input.byte(self.input.at));
        let class = self.syntax.class(byte);
        let (text, end) = if class == Class::LETTER {
            let (end, definition) = self.word(start)?;
            if let Some(definition) = definition {
                return self.call(definition, end);
            }
            (start..self.end_of_plain(end), None)
        } else if class.is(Class::QUOTE) {
            let close = self.closing_quote(start).map_or_else(unusual, Ok)?;
            (start + 1..close, Some(close + 1))
        } else if class.is(Class::DELIMITER) {
            cold_path();
            let close = class
                .is(Class::COMMENT)
                .then(|| self.syntax.comments().close[0]);
            let len =
                close.and_then(|close| memchr::memchr(close, self.input.ready_from(start + 1)));
            (start..start + len.ok_or(Handover::Token)? + 2, None)
        } else if let Some(OpenCall { argument, .. }) = self.calls.last_mut() {
            if class == Class::SEPARATOR && argument.brackets == 0 {
                return self.end_argument(byte);
            }
            if class == Class::SPACE && argument.is_at_start {
                self.input.at += 1;
                return Ok(());
            }
            argument.count_bracket(byte);
            (start..self.end_of_plain(start + 1), None)
        } else {
            (start..self.end_of_plain(start + 1), None)
        };
        let padded = self.input.padded_from(text.start);
        match self.calls.last_mut() {
            Some(call) => {
                call.argument.is_at_start = false;
                self.arguments.text.push_padded(padded, text.len());
            }
            None if self.output.try_write(padded, text.len()) => {}
            None => return unusual(),
        }
        self.input.at = end.unwrap_or(text.end);
        Ok(())
    }

    /// Passes over bytes that start nothing.
    #[inline(always)]
    fn end_of_plain(&self, mut at: usize) -> usize {
        let stops = match self.calls.is_empty() {
            true => Class::LETTER | Class::DELIMITER,
            false => Class::LETTER | Class::DELIMITER | Class::SEPARATOR | Class::BRACKET,
        };
        while !self.syntax.class(self.input.byte(at)).is(stops) {
            at += 1;
        }
        at
    }

    #[inline(always)]
    fn closing_quote(&self, open: usize) -> Option<usize> {
        let (text, len) = (
            self.input.padded_from(open + 1),
            self.input.limit - open - 1,
        );
        match self.quotes.search(text, len, 1) {
            QuoteSearch::Closed(len) => Some(open + 1 + len),
            QuoteSearch::Open(_) => None,
        }
    }

    /// Where a word ends, and what it calls.
    #[inline(always)]
    fn word(&self, start: usize) -> Result<(usize, Option<Rc<Definition>>)> {
        let text = self.input.padded_from(start);
        let len = word_len(text);
        let (end, after) = (start + len, text[len]);
        if end == self.input.limit {
            return unusual();
        }
        let may_be_name = after == b'(' || self.symbols.may_have(&text[..len]);
        let symbol = may_be_name
            .then(|| self.symbols.find(Key::within(text, len)))
            .flatten();
        let Some((symbol, definition)) = symbol.and_then(|it| Some((it, it.top.as_ref()?))) else {
            return Ok((end, None));
        };
        if after != b'(' && definition.is_blind() {
            return Ok((end, None));
        }
        match symbol.is_traced
            || end > self.input.segment_end
            || self.calls.len() >= self.max_nesting
        {
            true => unusual(),
            false => Ok((end, Some(definition.clone()))),
        }
    }

    /// The name is next, and ends at `end`.
    #[inline(always)]
    fn call(&mut self, definition: Rc<Definition>, end: usize) -> Result {
        self.frames.drop_read(self.input.height());
        self.calls_made += 1;
        if let Some(outer) = self.calls.last_mut() {
            outer.argument.is_at_start = false;
        }
        self.input.at = end;
        let (location, mark) = (self.input.locate(), self.arguments.mark());
        let is_closed = self.input.byte(end) != b'(' || {
            self.input.at += 1;
            self.read_simple_arguments()
        };
        if is_closed && let Some(floor) = self.take_shortcut(&definition, location, mark) {
            self.keep_frame(definition, location, floor);
            return Ok(());
        }
        let mut call = OpenCall::new(self.frames.len(), None, self.input.locate(), mark);
        call.argument.start = self.arguments.text.len();
        self.calls.push(call);
        self.frames
            .push(frame(definition, location, Stage::Collecting, 0));
        if is_closed {
            Err(Handover::Call)
        } else {
            Ok(())
        }
    }

    /// A comma or a closing bracket is next.
    #[inline(always)]
    fn end_argument(&mut self, separator: u8) -> Result {
        let innermost = self.calls.len() - 1;
        let argument = &mut self.calls[innermost].argument;
        if argument.value != Value::Text {
            return unusual();
        }
        self.arguments
            .push_text(argument.start..self.arguments.text.len());
        self.input.at += 1;
        if separator == b',' && !self.read_simple_arguments() {
            let call = &mut self.calls[innermost];
            (call.argument.start, call.argument.is_at_start) = (self.arguments.text.len(), true);
            call.argument_location = self.input.locate();
            return Ok(());
        }
        let OpenCall {
            level,
            mark,
            trace_id,
            ..
        } = self.calls[innermost];
        self.frames.drop_read(self.input.height());
        if trace_id.is_some() || level + 1 < self.frames.len() {
            return Err(Handover::Call);
        }
        let CallFrame {
            definition,
            location,
            ..
        } = self.frames.top();
        let (definition, location) = (definition.clone(), *location);
        let floor = self
            .take_shortcut(&definition, location, mark)
            .ok_or(Handover::Call)?;
        self.calls.pop();
        self.frames.pop_lazily();
        self.keep_frame(definition, location, floor);
        Ok(())
    }

    /// Finishes each argument that is one string, a number or nothing. `true` if they end the call.
    #[inline(always)]
    fn read_simple_arguments(&mut self) -> bool {
        // They are copied in one piece, with their quotes and commas.
        let (first, mut done) = (self.input.at, self.input.at);
        let shift = self.arguments.text.len().wrapping_sub(first);
        let class = |at| self.syntax.class(self.input.byte(at));
        let is_closed = loop {
            let mut at = done + usize::from(self.input.byte(done) == b' ');
            if self.input.byte(at) != self.quotes.open {
                while class(at) == Class::SPACE {
                    at += 1;
                }
            }
            let mut text = at..at;
            if self.input.byte(at) == self.quotes.open {
                let Some(close) = self.closing_quote(at) else {
                    break false;
                };
                (text, at) = (at + 1..close, close + 1);
            } else {
                while class(at) == Class::DIGIT {
                    at += 1;
                }
                text.end = at;
            }
            let separator = self.input.byte(at);
            if separator != b',' && separator != b')' {
                break false;
            }
            self.arguments
                .push_text(text.start.wrapping_add(shift)..text.end.wrapping_add(shift));
            done = at + 1;
            if separator == b')' {
                break true;
            }
        };
        self.arguments
            .text
            .push_padded(self.input.padded_from(first), done - first);
        self.input.at = done;
        is_closed
    }

    /// Applies a call and drops its arguments, and gives the floor of its result. `None` if it has done nothing.
    #[inline(always)]
    fn take_shortcut(
        &mut self,
        definition: &Definition,
        location: Location,
        mark: Mark,
    ) -> Option<usize> {
        let used = self.frames.bytes() + self.arguments.bytes() + self.symbols.bytes();
        if used > self.max_bytes || self.arguments.has_lists_since(mark) || !self.input.is_located()
        {
            cold_path();
            return None;
        }
        let floor = self.input.height();
        self.input.at = self.apply(definition, mark)?;
        self.arguments.truncate(mark);
        if self.input.height() > floor {
            self.input.mark_result(floor, location);
        }
        Some(floor)
    }

    #[inline(always)]
    fn keep_frame(&mut self, definition: Rc<Definition>, location: Location, floor: usize) {
        if self.input.height() > floor.max(self.frameless_height) {
            self.frames
                .push_lazily(frame(definition, location, Stage::Reading, floor));
        }
    }
}

#[inline(always)]
fn frame(definition: Rc<Definition>, location: Location, stage: Stage, floor: usize) -> CallFrame {
    CallFrame {
        definition,
        location,
        stage,
        floor,
    }
}
