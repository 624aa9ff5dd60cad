//! The tokens that no stretch takes in: those that have long delimiters or meet a hole.
//!
//! Each is gathered after the arguments, and moved from there if it is for the output.

use super::stretch::Name;
use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::message::{Halt, Message, Result};
use crate::languages::m4::state::Location;
use crate::languages::m4::text::{Class, QuoteSearch, is_space, word_len};
use crate::source::{Position, Span};

/// Where a token starts in the input.
#[derive(Clone, Copy, Default)]
pub struct TokenStart {
    pub origin: Option<Position>,
    pub height: usize,
}

/// A token that is being gathered.
struct Token {
    start: TokenStart,
    location: Location,
    /// Its offset in the arguments' text.
    offset: usize,
}

impl M4 {
    #[inline(always)]
    pub(super) fn start_of_token(&self) -> TokenStart {
        let height = self.input.height();
        TokenStart {
            origin: self
                .is_inspected()
                .then(|| self.input.origin_at(height))
                .flatten(),
            height,
        }
    }

    fn begin_token(&mut self, cx: &mut Context) -> Result<Token> {
        Ok(Token {
            location: self.locate_next(cx)?,
            start: self.start_of_token(),
            offset: self.arguments.text.len(),
        })
    }

    fn end_token(&mut self, token: Token, cx: &mut Context) -> Result {
        self.locate(cx)?;
        // GNU m4 holds a token as a C string.
        if self.syntax.expects_nul()
            && let Some(len) = memchr::memchr(0, &self.arguments.text.bytes()[token.offset..])
        {
            self.arguments.truncate_text(token.offset + len);
        }
        match self.calls.last_mut() {
            Some(call) => call.argument.is_at_start = false,
            None => self.write_token(token.location, cx)?,
        }
        Ok(())
    }

    /// `true` if it completes a call.
    #[inline(never)]
    pub(super) fn read_token(&mut self, cx: &mut Context) -> Result<bool> {
        let first = self.input.ready()[0];
        if self.is_at_comment(cx)? {
            self.read_comment(cx)?;
        } else if self.syntax.class(first).is(Class::LETTER) {
            return self.read_word(cx);
        } else if self.is_at_string(cx)? {
            self.read_string(cx)?;
        } else {
            return self.read_byte(first, cx);
        }
        Ok(false)
    }

    /// The byte only looked like the start of a delimiter.
    fn read_byte(&mut self, byte: u8, cx: &mut Context) -> Result<bool> {
        let token = self.begin_token(cx)?;
        if let Some(call) = self.calls.last_mut() {
            let argument = &mut call.argument;
            if argument.is_at_start && is_space(byte) {
                self.input.skip(1);
                return Ok(false);
            }
            if argument.brackets == 0 && Class::of(byte) == Class::SEPARATOR {
                argument.finish(token.offset, token.offset, &mut self.arguments);
                call.argument_location = token.location;
                self.input.skip(1);
                return Ok(byte == b')');
            }
            argument.count_bracket(byte);
        }
        self.collect(1);
        self.end_token(token, cx).map(|()| false)
    }

    fn is_at_comment(&mut self, cx: &mut Context) -> Result<bool> {
        self.is_at(|m4| &m4.syntax.comments().open, cx)
    }

    fn is_at_string(&mut self, cx: &mut Context) -> Result<bool> {
        self.is_at(|m4| &m4.syntax.quotes().open, cx)
    }

    /// Whether a delimiter is next. It waits for no more input than it must.
    #[inline]
    fn is_at(&mut self, delimiter: impl Fn(&Self) -> &[u8], cx: &mut Context) -> Result<bool> {
        loop {
            let (text, delimiter) = (self.input.ready(), delimiter(self));
            if delimiter.is_empty() || text.iter().zip(delimiter).any(|(a, b)| a != b) {
                return Ok(false);
            }
            if text.len() >= delimiter.len() {
                return Ok(true);
            }
            if !self.fill_hole(cx)? {
                return Ok(false);
            }
        }
    }

    fn read_comment(&mut self, cx: &mut Context) -> Result {
        let token = self.begin_token(cx)?;
        self.collect(self.syntax.comments().open.len());
        let last = self
            .syntax
            .comments()
            .close
            .first()
            .copied()
            .unwrap_or_default();
        loop {
            let text = self.input.ready();
            let found = memchr::memchr(last, text);
            self.collect(found.unwrap_or(text.len()));
            if found.is_none() {
                if !self.fill_hole(cx)? {
                    self.locate_next(cx)?;
                    let message = Message::new(&[b"ERROR: end of file in comment"]);
                    return Err(self.unclosed(token, b"", message, "this comment never ends"));
                }
            } else if self.is_at(|m4| &m4.syntax.comments().close, cx)? {
                self.collect(self.syntax.comments().close.len());
                return self.end_token(token, cx);
            } else {
                self.collect(1);
            }
        }
    }

    #[inline(never)]
    fn read_string(&mut self, cx: &mut Context) -> Result {
        let token = self.begin_token(cx)?;
        self.input.skip(self.syntax.quotes().open.len());
        let mut depth = 1;
        while depth > 0 {
            if !self.input.ready().is_empty() {
                depth = self.read_in_string(depth, cx)?;
            } else if !self.embed_list() && !self.fill_hole(cx)? {
                self.locate_next(cx)?;
                let message = Message::new(&[b"ERROR: end of file in string"]);
                let quote = &self.syntax.quotes().open;
                return Err(self.unclosed(token, quote, message, "this quote is never closed"));
            }
        }
        self.end_token(token, cx)
    }

    /// Reads some more of a string in which `depth` quotes are open, and says how many are open then.
    fn read_in_string(&mut self, depth: usize, cx: &mut Context) -> Result<usize> {
        let (text, quotes) = (self.input.ready(), self.syntax.quotes());
        if let Some(pair) = self.syntax.pair() {
            let (len, depth) = match pair.finder().search(text, depth) {
                QuoteSearch::Closed(len) => (len, 0),
                QuoteSearch::Open(depth) => (text.len(), depth),
            };
            self.collect(len);
            self.input.skip(usize::from(depth == 0));
            return Ok(depth);
        }
        let (open_len, close_len) = (quotes.open.len(), quotes.close.len());
        let close = quotes.close.first().copied().unwrap_or_default();
        let found = memchr::memchr2(quotes.open[0], close, text);
        self.collect(found.unwrap_or(text.len()));
        if found.is_none() {
            Ok(depth)
        } else if self.is_at(|m4| &m4.syntax.quotes().close, cx)? {
            match depth {
                1 => self.input.skip(close_len),
                _ => self.collect(close_len),
            }
            Ok(depth - 1)
        } else if self.is_at_string(cx)? {
            self.collect(open_len);
            Ok(depth + 1)
        } else {
            self.collect(1);
            Ok(depth)
        }
    }

    /// `true` if the word is a whole call.
    fn read_word(&mut self, cx: &mut Context) -> Result<bool> {
        let token = self.begin_token(cx)?;
        loop {
            self.collect(word_len(self.input.ready()));
            if !self.input.ready().is_empty() || !self.fill_hole(cx)? {
                break;
            }
        }
        let has_arguments = self.input.ready().starts_with(b"(")
            && !self.is_at_comment(cx)?
            && !self.is_at_string(cx)?;
        let word = &self.arguments.text.bytes()[token.offset..];
        match self
            .symbols
            .find(word.into())
            .and_then(|it| Name::of(it, has_arguments))
        {
            Some(name) => {
                self.arguments.truncate_text(token.offset);
                self.open_call(name, token.start, cx)
            }
            None => self.end_token(token, cx).map(|()| false),
        }
    }

    /// Discards the input up to the end of its line. `false` if it ends first.
    pub(in crate::languages::m4) fn skip_line(&mut self, cx: &mut Context) -> Result<bool> {
        loop {
            let text = self.input.ready();
            let newline = memchr::memchr(b'\n', text);
            self.input.skip(newline.map_or(text.len(), |at| at + 1));
            if newline.is_some() || !self.fill_hole(cx)? {
                return Ok(newline.is_some());
            }
        }
    }

    /// `dropped` is what the token starts with that has not been gathered.
    fn unclosed(
        &self,
        token: Token,
        dropped: &[u8],
        message: Message,
        label: &'static str,
    ) -> Halt {
        let gathered = self.arguments.text.bytes()[token.offset..].iter();
        let line = dropped
            .iter()
            .chain(gathered)
            .take_while(|&&byte| byte != b'\n');
        let message = Message {
            rest_of_line: line.copied().collect(),
            ..message.at(token.location)
        };
        message
            .pointing_to(token.start.origin.map(Span::at), label)
            .into()
    }
}
