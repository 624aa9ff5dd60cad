//! The scanner: it copies the program until it meets an introduction or a call.

use super::chain::Chain;
use super::cursor::Cursor;
use super::devices::Devices;
use super::fault_kind::{Exit, FaultKind};
use super::grammar::{Grammar, Token, is_basic, is_control};
use super::introduction::{Introduction, Source, Verb, label_key};
use super::layout::Layout;
use super::parameters::take_list;
use super::stack::Stack;
use super::syntax_error::SyntaxError;
use super::text::{Text, is_blank};
use crate::engine::{Observer, RunContext};
use crate::source::Span;
use std::rc::Rc;

/// What a scan stops at.
pub enum ScanResult {
    /// An identifier that has a replacement, and where it was written.
    Replacement(Rc<Introduction>, Text, Span),
    /// A label that has a modification: its identifier and bracket, and where it was written.
    Modification(Rc<Introduction>, [Text; 2], Span),
    /// A `replace` or `modify` statement.
    Statement(Verb, Vec<Introduction>, Span),
    /// An identifier that stands alone and has no introduction.
    Ignored(Text, Span),
    /// The newest call's text has ended or, with no call, the input has.
    TextEnd,
}

pub struct Scanner<'a> {
    stack: &'a mut Stack,
    layout: &'a mut Layout,
    chain: &'a Chain,
    /// A line of calls is put in the order of the library tape.
    devices: &'a mut Devices,
    /// The limit on the stack and the chain together.
    max_bytes: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(
        stack: &'a mut Stack,
        layout: &'a mut Layout,
        chain: &'a Chain,
        devices: &'a mut Devices,
        max_bytes: usize,
    ) -> Self {
        Self {
            stack,
            layout,
            chain,
            devices,
            max_bytes,
        }
    }

    pub fn scan<O: Observer>(&mut self, context: &mut RunContext<O>) -> Result<ScanResult, Exit> {
        let cursor_base = self.stack.calls.last().map_or(0, |call| call.cursor_base);
        loop {
            if self.stack.bytes() + self.chain.bytes() > self.max_bytes {
                return Err(FaultKind::StackOverflow.into());
            }
            if self.layout.buffer.is_full() {
                self.layout.send(context.host)?;
            }
            let is_last = self.stack.cursors.len() == cursor_base + 1;
            let cursor = self.stack.top();
            let Some(first) = cursor.rest.chars().next() else {
                if is_last {
                    return Ok(ScanResult::TextEnd);
                }
                if self
                    .stack
                    .cursors
                    .pop()
                    .is_some_and(|cursor| cursor.ends_line)
                {
                    self.layout.end_instruction(Grammar::default());
                }
                continue;
            };
            let (token, text) = match first {
                '\n' => (Token::Newline, cursor.rest.take(1)),
                '0'..='9' => (
                    Token::Other,
                    cursor
                        .rest
                        .take_while(|character| character.is_ascii_digit()),
                ),
                _ if is_blank(first) => (Token::Blank, cursor.rest.take_blanks()),
                _ if first.is_alphabetic() => match self.read_word(context)? {
                    Some(result) => return Ok(result),
                    None => continue,
                },
                _ => {
                    let symbol = cursor.rest.take(first.len_utf8());
                    (self.layout.grammar.classify(&symbol), symbol)
                }
            };
            let text = self.stack.top().track(text, context.observer);
            self.layout.put(token, text, context.observer);
        }
    }

    /// A parameter comes before a replacement, and that before any other meaning.
    fn read_word<O: Observer>(
        &mut self,
        context: &mut RunContext<O>,
    ) -> Result<Option<ScanResult>, Exit> {
        if self.layout.grammar.is_line_start() && self.read_list(context)? {
            return Ok(None);
        }
        let written = self.take_identifier();
        let cursor = self.stack.top();
        let actual = cursor
            .parameters
            .as_ref()
            .and_then(|parameters| parameters.substitute(&written.name(), context.observer));
        let identifier = match actual {
            None => cursor.track(written.clone(), context.observer),
            Some(mut pieces) if pieces[0].starts_with(char::is_alphabetic) => pieces.swap_remove(0),
            Some(pieces) => {
                self.stack.cursors.extend(
                    pieces
                        .into_iter()
                        .rev()
                        .map(|piece| Cursor::new(piece, None, false)),
                );
                return Ok(None);
            }
        };
        match self.callable(&identifier.name()) {
            Some(introduction) => Ok(Some(ScanResult::Replacement(
                introduction,
                identifier,
                written.span(),
            ))),
            None => Ok(self.read_ordinary(identifier, written.span(), context.observer)?),
        }
    }

    /// A word, or an identifier such as `Mod 17` if that is known or stands alone.
    fn take_identifier(&mut self) -> Text {
        let mut cursor = self.stack.top().clone();
        let mut after_word = cursor.rest.clone();
        let word = after_word.take_while(char::is_alphanumeric);
        let longer = cursor
            .rest
            .take_identifier()
            .filter(|longer| longer.len() > word.len())
            .filter(|longer| {
                let is_known = |name: &str| {
                    self.chain.find(name).is_some()
                        || cursor
                            .parameters
                            .as_ref()
                            .is_some_and(|parameters| parameters.is_formal(name))
                };
                let next = || {
                    self.stack
                        .next_on_line(&cursor.rest)
                        .map(|(_, character)| character)
                };
                let starts_instruction =
                    self.layout.grammar.allows_label() && !is_known(&word) && !is_basic(&word);
                is_known(&longer.name())
                    || starts_instruction && matches!(next(), None | Some(')' | '('))
            });
        self.stack.top().rest.take(longer.unwrap_or(word).len())
    }

    /// What `key` calls, unless that would be a call of itself.
    fn callable(&self, key: &str) -> Option<Rc<Introduction>> {
        self.chain
            .find(key)
            .filter(|_| !self.stack.is_active(key))
            .cloned()
    }

    /// Reads on from a word that has no replacement.
    fn read_ordinary(
        &mut self,
        word: Text,
        at: Span,
        observer: &mut impl Observer,
    ) -> Result<Option<ScanResult>, SyntaxError> {
        let grammar = &self.layout.grammar;
        if !grammar.allows_keyword() {
            self.layout.put(Token::Other, word, observer);
            return Ok(None);
        }
        let (allows_label, is_line_start) = (grammar.allows_label(), grammar.is_line_start());
        let mut ahead = self.stack.top().rest.clone();
        if let Some((cursor, ')')) = self.stack.next_on_line(&ahead).filter(|_| allows_label) {
            return Ok(self.read_label(word, at, cursor, observer));
        }
        if let Some(verb) = Verb::named(&word) {
            let list = self.read_statement(verb, observer)?;
            return Ok(Some(ScanResult::Statement(verb, list, at)));
        }
        let is_unknown = !is_basic(&word) && !self.stack.is_active(&word.name());
        if is_line_start
            && is_unknown
            && take_list(&mut ahead).is_ok()
            && self.stack.next_on_line(&ahead).is_none()
        {
            self.stack.top().rest = ahead;
            return Ok(Some(ScanResult::Ignored(word, at)));
        }
        let token = if is_control(&word) {
            Token::Control
        } else {
            Token::Other
        };
        self.layout.put(token, word, observer);
        Ok(None)
    }

    /// `cursor` is the one that holds the label's bracket.
    fn read_label(
        &mut self,
        identifier: Text,
        at: Span,
        cursor: usize,
        observer: &mut impl Observer,
    ) -> Option<ScanResult> {
        let cursor = &mut self.stack.cursors[cursor];
        let start = cursor.rest.clone();
        cursor.rest.take_blanks();
        cursor.rest.eat(')');
        cursor.rest.take_blanks();
        let bracket = cursor.track(start.before(&cursor.rest), observer);
        let modification = self.callable(&label_key(&identifier.name()));
        match modification.filter(|_| self.layout.deletion.is_none()) {
            Some(introduction) => Some(ScanResult::Modification(
                introduction,
                [identifier, bracket],
                at,
            )),
            None => {
                self.layout.put_label([identifier, bracket], observer);
                None
            }
        }
    }

    fn read_statement(
        &mut self,
        verb: Verb,
        observer: &mut impl Observer,
    ) -> Result<Vec<Introduction>, SyntaxError> {
        let cursor = self.stack.top();
        let mut list = Introduction::parse_list(verb, &mut cursor.rest)?;
        for entry in &mut list {
            let actual = cursor
                .parameters
                .as_ref()
                .and_then(|parameters| parameters.substitute(&entry.identifier.name(), observer));
            match actual.map(|mut pieces| pieces.swap_remove(0)) {
                Some(name) if name.starts_with(char::is_alphabetic) => entry.identifier = name,
                Some(other) => return Err(SyntaxError::expected("an identifier", &other)),
                None => {}
            }
        }
        Ok(list)
    }

    /// Takes a line `A, B, …`, if that is what comes, and arranges to read each call as a line of
    /// its own.
    fn read_list<O: Observer>(&mut self, context: &mut RunContext<O>) -> Result<bool, Exit> {
        let Cursor {
            mut rest,
            parameters,
            ..
        } = self.stack.top().clone();
        let Some(mut calls) =
            take_calls(&mut rest).filter(|_| self.stack.next_on_line(&rest).is_none())
        else {
            return Ok(false);
        };
        // The calls of texts on the library tape are sorted, among themselves, into the order of
        // the tape.
        let mut found = Vec::new();
        for (place, (identifier, call)) in calls.iter().enumerate() {
            let actual = parameters
                .as_ref()
                .and_then(|parameters| parameters.substitute(&identifier.name(), context.observer));
            let name = actual
                .as_ref()
                .map_or(identifier, |pieces| &pieces[0])
                .name();
            if self
                .callable(&name)
                .is_some_and(|introduction| matches!(introduction.source, Source::Reader))
            {
                found.push((
                    place,
                    self.devices
                        .search_tape(&name, identifier.span(), context.host.sources())?
                        .0,
                    call.clone(),
                ));
            }
        }
        let places: Vec<usize> = found.iter().map(|(place, ..)| *place).collect();
        found.sort_by_key(|(_, on_tape, _)| *on_tape);
        places
            .into_iter()
            .zip(found)
            .for_each(|(place, (.., call))| calls[place].1 = call);

        self.stack.top().rest = rest;
        self.stack.cursors.extend(
            calls
                .into_iter()
                .rev()
                .map(|(_, call)| Cursor::new(call, parameters.clone(), true)),
        );
        Ok(true)
    }
}

/// Two or more calls with commas between them, each with its identifier.
fn take_calls(rest: &mut Text) -> Option<Vec<(Text, Text)>> {
    let mut calls = Vec::new();
    loop {
        let start = rest.clone();
        let identifier = rest.take_identifier()?;
        take_list(rest).ok()?;
        calls.push((identifier, start.before(rest)));
        rest.take_blanks();
        if !rest.eat(',') {
            return (calls.len() > 1).then_some(calls);
        }
        rest.take_blanks();
    }
}
