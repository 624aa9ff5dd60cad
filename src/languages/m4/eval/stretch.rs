//! The inner loops, which measure a stretch of the input that can be copied in one piece.
//!
//! Between arguments a stretch takes in commas, quotes and white space too, since an argument is
//! only a range of what has been copied.

use crate::languages::m4::state::{ArgumentStack, Definition, OpenArgument, Symbol, Symbols};
use crate::languages::m4::text::{Class, QuoteSearch, Syntax};
use std::rc::Rc;

/// A word that is a call.
pub struct Name {
    pub definition: Rc<Definition>,
    pub is_traced: bool,
    pub has_arguments: bool,
}

impl Name {
    #[inline(always)]
    pub fn of(symbol: &Symbol, has_arguments: bool) -> Option<Self> {
        let definition = &symbol.top;
        (has_arguments || !definition.is_blind()).then(|| Self {
            definition: definition.clone(),
            is_traced: symbol.is_traced,
            has_arguments,
        })
    }
}

/// What ends a stretch.
pub enum Next {
    /// The end of a result, or of what is ready.
    End,
    Call(Name),
    /// A string with so many bytes between its quotes.
    String(usize),
    /// The closing quote of a string whose text is in the stretch.
    ClosingQuote,
    /// A token that may have a long delimiter, or run into text that is not ready.
    Unclear,
    /// Nothing: the stretch took in the call's closing bracket.
    Closed,
}

pub struct Stretch {
    pub len: usize,
    pub next: Next,
}

pub struct Scanner<'a> {
    /// The input that is ready, and then at least one byte that is in no word.
    pub padded: &'a [u8],
    pub ready: usize,
    /// How far tokens may start.
    pub reach: usize,
    pub syntax: &'a Syntax,
    pub symbols: &'a Symbols,
}

impl Scanner<'_> {
    #[inline(never)]
    pub fn measure_output(&self, has_sync_lines: bool) -> Stretch {
        let (text, mut at) = (&self.padded[..self.reach], 0);
        let next = loop {
            let Some(&byte) = text.get(at) else {
                break Next::End;
            };
            let class = self.syntax.class(byte);
            if !class.is(Class::LETTER | Class::DELIMITER | Class::BREAK) {
                at += 1;
            } else if !class.is(Class::DELIMITER | Class::BREAK) {
                match self.plain_word(at) {
                    Ok(end) => at = end,
                    Err(next) => break next,
                }
            } else if class == Class::SPACE | Class::BREAK {
                at += 1;
                break Next::End;
            } else {
                match self.delimited(class, at).filter(|_| !has_sync_lines) {
                    Some(len) if class.is(Class::QUOTE) => break Next::String(len),
                    Some(len) => at += len + 2,
                    None => break Next::Unclear,
                }
            }
        };
        Stretch { len: at, next }
    }

    /// Finishes each argument that ends in the stretch, and tells `on_comma` the offset after its comma.
    #[inline(never)]
    pub fn measure_arguments(
        &self,
        argument: &mut OpenArgument,
        stack: &mut ArgumentStack,
        mut on_comma: impl FnMut(usize),
    ) -> Stretch {
        // What is at `at` in the input will be at `base + at` in the stack.
        let (text, base, mut at) = (&self.padded[..self.reach], stack.text.len(), 0);
        let class_at = |at: usize| {
            text.get(at)
                .map_or(Class::DELIMITER, |&it| self.syntax.class(it))
        };
        let next = 'stretch: loop {
            let mut class = class_at(at);
            if argument.is_at_start {
                while class.is(Class::SPACE) && !class.is(Class::DELIMITER) {
                    at += 1;
                    class = class_at(at);
                }
                argument.start = base + at;
                argument.is_at_start = class.is(Class::DELIMITER);
            }
            let end = loop {
                if class.is(Class::DELIMITER) {
                    if at >= text.len() {
                        break 'stretch Next::End;
                    }
                    let Some(len) = self.delimited(class, at) else {
                        break 'stretch Next::Unclear;
                    };
                    argument.is_at_start = false;
                    if class.is(Class::QUOTE) {
                        if argument.start != base + at {
                            break 'stretch Next::String(len);
                        }
                        (argument.start, at) = (base + at + 1, at + 1 + len);
                        if class_at(at + 1) != Class::SEPARATOR {
                            break 'stretch Next::ClosingQuote;
                        }
                        at += 1;
                        break at - 1;
                    }
                    at += len + 2;
                } else if class.is(Class::LETTER) {
                    match self.plain_word(at) {
                        Ok(end) => at = end,
                        Err(next) => break 'stretch next,
                    }
                } else if class.is(Class::SEPARATOR) && argument.brackets == 0 {
                    break at;
                } else {
                    argument.count_bracket(self.padded[at]);
                    at += 1;
                }
                class = class_at(at);
            };
            at += 1;
            argument.finish(base + end, base + at, stack);
            if self.padded[at - 1] == b')' {
                break Next::Closed;
            }
            on_comma(at);
        };
        Stretch { len: at, next }
    }

    /// The length of what is between the delimiters of a string or comment, if they are bytes and it is all ready.
    #[inline(always)]
    fn delimited(&self, class: Class, at: usize) -> Option<usize> {
        let text = &self.padded[at + 1..self.ready];
        if !class.is(Class::QUOTE) {
            let close = class
                .is(Class::COMMENT)
                .then(|| self.syntax.comments().close[0])?;
            return memchr::memchr(close, text);
        }
        match self.syntax.pair()?.finder().search(text, 1) {
            QuoteSearch::Closed(len) => Some(len),
            QuoteSearch::Open(_) => None,
        }
    }

    /// The end of the word at `at`, if it is no name.
    #[inline(always)]
    fn plain_word(&self, at: usize) -> Result<usize, Next> {
        let text = &self.padded[at..];
        let (len, symbol) = self.symbols.find_call(text);
        if at + len == self.ready {
            return Err(Next::Unclear);
        }
        let Some(symbol) = symbol else {
            return Ok(at + len);
        };
        let has_bracket = text[len] == b'(';
        if has_bracket && self.syntax.class(b'(').is(Class::DELIMITER) {
            return Err(Next::Unclear);
        }
        Name::of(symbol, has_bracket).map_or(Ok(at + len), |name| Err(Next::Call(name)))
    }
}
