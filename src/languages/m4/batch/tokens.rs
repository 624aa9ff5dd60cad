//! Reading text, up to a name or to the end of an argument.

use super::stack::TEXT_BYTES;
use super::{Batch, Flow, unusual};
use crate::languages::m4::state::{Definition, Symbols};
use crate::languages::m4::text::{Class, QuoteSearch, Syntax, space_len, word_len};
use std::hint::cold_path;
use std::ops::Range;
use std::rc::Rc;

/// A word that is a call. The input is at its start.
pub struct Name {
    pub definition: Rc<Definition>,
    pub end: usize,
}

/// An argument that is not simple.
pub struct NextArgument {
    /// After any white space.
    pub start: usize,
    /// Whether it is known to run into a hole, or to need more room than there is.
    pub is_unusual: bool,
}

impl Batch<'_> {
    /// Collects the text before the next name, or else before the comma or bracket that ends the unfinished argument.
    #[inline(always)]
    pub(super) fn read_text(&mut self) -> Flow<Option<Name>> {
        let mut at = self.input.at;
        loop {
            let byte = self.input.byte(at);
            let class = self.syntax.class(byte);
            if class == Class::LETTER {
                let text = self.input.padded_from(at);
                let (len, symbol) = self.environment.symbols.find_call(text);
                let end = at + len;
                if end == self.input.limit || symbol.is_some_and(|it| it.is_traced) {
                    self.collect_up_to(at)?;
                    return unusual();
                }
                if let Some(definition) = symbol.map(|it| it.top.clone()) {
                    self.collect_up_to(at)?;
                    return Ok(Some(Name { definition, end }));
                }
                at = end;
            } else if class.is(Class::DELIMITER) {
                self.collect_up_to(at)?;
                let (text, end) = self.delimited(class, at)?;
                self.collect(text)?;
                (self.input.at, at) = (end, end);
            } else if self.is_outermost && self.stack.calls.is_empty() {
                at += prose_len(
                    self.input.padded_from(at),
                    self.syntax,
                    self.environment.symbols,
                );
            } else if !class.is(Class::SEPARATOR | Class::BRACKET) {
                at += 1;
            } else {
                self.collect_up_to(at)?;
                if class == Class::SEPARATOR && self.argument.brackets == 0 {
                    return Ok(None);
                }
                at += 1;
                self.collect_up_to(at)?;
                self.argument.brackets += usize::from(byte == b'(');
                self.argument.brackets -= usize::from(byte == b')');
            }
        }
    }

    /// Reads a bracket or a comma, and finishes each argument after it that is one string, a number
    /// or nothing. Unless they end the call, it gives the next.
    #[inline(always)]
    pub(super) fn read_simple_arguments(&mut self) -> Option<NextArgument> {
        let (first, open) = (self.input.at + 1, self.environment.quotes.open);
        // The NUL at the limit is in the text, so that each byte before it has one after.
        let text = &self.input.padded_from(first)[..self.input.limit - first + 1];
        let searched = &text[..text.len().min(TEXT_BYTES)];
        let (mut done, mut top) = (0, self.top);
        let next = loop {
            let mut at = done + usize::from(text[done] == b' ');
            let is_string = text[at] == open || {
                if self.syntax.class(text[at]) == Class::SPACE {
                    at += space_len(self.input.padded_from(first + at));
                }
                text[at] == open
            };
            let (start, end, after) = if is_string {
                match self
                    .finder
                    .search(searched.get(at + 1..).unwrap_or_default(), 1)
                {
                    QuoteSearch::Closed(len) => (at + 1, at + 1 + len, at + 2 + len),
                    QuoteSearch::Open(_) => break Some((at, true)),
                }
            } else {
                let mut end = at;
                while self.syntax.class(text[end]) == Class::DIGIT {
                    end += 1;
                }
                (at, end, end)
            };
            let (separator, item) = (text[after], top.text + start..top.text + end);
            if !matches!(separator, b',' | b')') || self.stack.push_item(&mut top, item).is_none() {
                break Some((at, false));
            }
            done = after + 1;
            if separator == b')' {
                break None;
            }
        };
        // They are copied in one piece, with their quotes and commas.
        if self.stack.push_text(&mut top, text, done).is_none() {
            cold_path();
            self.input.at = first;
            return Some(NextArgument {
                start: first,
                is_unusual: true,
            });
        }
        (self.input.at, self.top) = (first + done, top);
        next.map(|(at, is_unusual)| NextArgument {
            start: first + at,
            is_unusual,
        })
    }

    #[inline(always)]
    pub(super) fn class_at(&self, at: usize) -> Class {
        self.syntax.class(self.input.byte(at))
    }

    #[inline(always)]
    fn collect_up_to(&mut self, end: usize) -> Flow {
        if end != self.input.at {
            self.collect(self.input.at..end)?;
            self.input.at = end;
        }
        Ok(())
    }

    #[inline(always)]
    fn collect(&mut self, text: Range<usize>) -> Flow {
        let (padded, len) = (self.input.padded_from(text.start), text.end - text.start);
        let pushed = self.stack.push_text(&mut self.top, padded, len);
        pushed.map_or_else(unusual, Ok)
    }

    /// The text that the string or comment at `start` gives, and where it ends.
    #[inline(always)]
    fn delimited(&self, class: Class, start: usize) -> Flow<(Range<usize>, usize)> {
        if class.is(Class::QUOTE) {
            let close = self.closing_quote(start).map_or_else(unusual, Ok)?;
            return Ok((start + 1..close, close + 1));
        }
        cold_path();
        let close = class
            .is(Class::COMMENT)
            .then(|| self.syntax.comments().close[0]);
        let len = close.and_then(|close| memchr::memchr(close, self.input.ready_from(start + 1)));
        let end = start + len.map_or_else(unusual, Ok)? + 2;
        Ok((start..end, end))
    }

    #[inline(always)]
    fn closing_quote(&self, open: usize) -> Option<usize> {
        let text = self.input.ready_from(open + 1);
        match self.finder.search(&text[..text.len().min(TEXT_BYTES)], 1) {
            QuoteSearch::Closed(len) => Some(open + 1 + len),
            QuoteSearch::Open(_) => None,
        }
    }
}

/// The length of the output before a delimiter, or a word that may be a name or may run into a hole.
#[inline(never)]
fn prose_len(padded: &[u8], syntax: &Syntax, symbols: &Symbols) -> usize {
    let mut rest = padded;
    loop {
        rest = &rest[syntax.plain_len(rest)..];
        let (word, after) = rest.split_at(word_len(rest));
        if syntax.class(rest[0]) != Class::LETTER || after[0] == 0 || symbols.may_have(word) {
            return padded.len() - rest.len();
        }
        rest = after;
    }
}
