//! The inner loop: plain text, names, strings and punctuation that lie whole in the buffer.

use crate::engine::EventKind;
use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::Definition;
use crate::languages::m4::text::{Class, QuoteSearch};
use std::rc::Rc;

/// A word that is a call.
pub struct Name {
    pub definition: Rc<Definition>,
    pub is_traced: bool,
    pub has_arguments: bool,
}

/// What comes after a run of plain text.
enum Next {
    /// Something that is not a word, or the end of what may be read now.
    Other,
    Call(Name),
    /// A word that may go on, or be followed by a bracket, in text that is not ready.
    UnclearWord,
}

impl M4 {
    /// Reads up to the next step. `None` at the end of the input.
    #[inline(always)]
    pub(super) fn scan(&mut self, cx: &mut Context) -> Result<Option<EventKind>> {
        loop {
            if self.input.height() < self.frames.done_below() {
                return Ok(Some(EventKind::Return));
            }
            let Some(&first) = self.input.ready().first() else {
                if self.read_hole(cx)? {
                    continue;
                }
                return Ok(None);
            };
            let class = self.syntax.class(first);
            if class.is(Class::QUOTE) {
                self.read_string(cx)?;
                continue;
            }
            if class.is(Class::DELIMITER | Class::BREAK) && self.read_delimited(cx)? {
                continue;
            }
            if let Some(call) = self.calls.last_mut() {
                match first {
                    b',' if call.brackets == 0 => {
                        call.finish_argument(&mut self.arguments);
                        if cx.checks {
                            self.note_comma();
                        }
                        self.input.skip(1);
                        continue;
                    }
                    b')' if call.brackets == 0 => {
                        call.finish_argument(&mut self.arguments);
                        self.input.skip(1);
                        self.enter(cx)?;
                        return Ok(Some(EventKind::Enter));
                    }
                    _ if call.is_at_start && class.is(Class::SPACE) => {
                        self.input.skip(1);
                        continue;
                    }
                    b'(' => call.brackets += 1,
                    b')' => call.brackets -= 1,
                    _ => {}
                }
                call.is_at_start = false;
            }
            if self.read_plain(cx)? {
                self.enter(cx)?;
                return Ok(Some(EventKind::Enter));
            }
        }
    }

    /// Reads plain text, and any name that ends it. `true` if that is a whole call.
    #[inline(always)]
    fn read_plain(&mut self, cx: &mut Context) -> Result<bool> {
        let (len, next) = self.measure_plain();
        if cx.checks {
            self.check_plain(len, matches!(next, Next::Call(_)), cx);
        }
        if len > 0 {
            self.pass(len, cx)?;
        }
        match next {
            Next::Other => Ok(false),
            Next::UnclearWord => self.read_word(cx),
            Next::Call(name) => {
                let start = self.start_of_token();
                self.input.skip(name.definition.name.len());
                self.open_call(name, start, cx)
            }
        }
    }

    /// The first byte is known to be no delimiter, and to have had its effect as punctuation.
    #[inline(always)]
    fn measure_plain(&self) -> (usize, Next) {
        let (text, syntax) = (self.input.ready(), &self.syntax);
        // A token that starts in a result may run on past it, but no other token is read before the return.
        let in_frame = self.input.height() + 1 - self.frames.done_below();
        let starts = &text[..text.len().min(in_frame)];
        let mut stops = Class::DELIMITER | Class::BREAK;
        if !self.calls.is_empty() {
            stops = stops | Class::PUNCTUATION;
        }
        let mut at = 0;
        while let Some(&byte) = starts.get(at) {
            let class = syntax.class(byte);
            if !class.is(stops | Class::LETTER) {
                at += 1;
            } else if class.is(stops) && at > 0 {
                break;
            } else if class.is(Class::LETTER) {
                let end = at + syntax.word_len(&text[at..]);
                let Some(&after) = text.get(end) else {
                    return (at, Next::UnclearWord);
                };
                if let Some(name) = self.find_name(&text[at..end], after == b'(') {
                    return match after == b'(' && syntax.class(after).is(Class::DELIMITER) {
                        true => (at, Next::UnclearWord),
                        false => (at, Next::Call(name)),
                    };
                }
                at = end;
            } else if byte == b'\n' {
                return (1, Next::Other);
            } else {
                at += 1;
            }
        }
        (at, Next::Other)
    }

    #[inline(always)]
    pub(super) fn find_name(&self, word: &[u8], has_arguments: bool) -> Option<Name> {
        let symbol = self.symbols.symbol(word)?;
        let definition = symbol.stack.last()?;
        let is_blind = || {
            definition
                .builtin()
                .is_some_and(|it| it.signature().is_blind)
        };
        (has_arguments || !is_blind()).then(|| Name {
            definition: definition.clone(),
            is_traced: symbol.is_traced,
            has_arguments,
        })
    }

    /// The next byte is the opening quote of a pair.
    #[inline(always)]
    fn read_string(&mut self, cx: &mut Context) -> Result {
        let (text, len) = (&self.input.padded()[1..], self.input.ready().len() - 1);
        let search = self.syntax.pair().map(|pair| pair.search(text, len, 1));
        match search {
            Some(QuoteSearch::Closed(len)) if !self.files.has_had_nul => {
                match self.calls.last_mut() {
                    Some(call) => call.is_at_start = false,
                    None if self.sync_lines.is_on => return self.read_long_string(cx),
                    None => {}
                }
                self.input.skip(1);
                self.pass(len, cx)?;
                self.input.skip(1);
                Ok(())
            }
            _ => self.read_long_string(cx),
        }
    }

    /// Moves `len` bytes of the input to the unfinished argument, or else to the output.
    #[inline(always)]
    pub(super) fn pass(&mut self, len: usize, cx: &mut Context) -> Result {
        if self.calls.is_empty() {
            return self.write_input(len, cx);
        }
        self.collect(len);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn collect(&mut self, len: usize) {
        let text = &mut self.arguments.text;
        self.input
            .take(len, |bytes, origin| text.push(bytes, origin));
    }
}
