//! The scanner: it copies the program until it meets an introduction or a call.

use super::grammar::{Grammar, Token, is_basic, is_control};
use super::introduction::{Introduction, Source, Verb, label_key};
use super::mistake::{Exit, Mistake};
use super::parameters::take_list;
use super::stack::{Cursor, Job};
use super::text::{Text, is_blank};
use super::{RunContext, Sap};
use crate::engine::Observer;
use crate::source::Span;
use std::rc::Rc;

/// Why the scanner stopped.
pub enum Stop {
    /// A call has been put on the stack.
    Called,
    /// The newest call's text has ended or, with no call, the input has.
    TextEnd,
}

impl Sap {
    pub(super) fn scan<O: Observer>(&mut self, world: &mut RunContext<O>) -> Result<Stop, Exit> {
        let (depth, height) = (
            self.stack.calls.len(),
            self.stack.calls.last().map_or(0, |call| call.height),
        );
        loop {
            self.check_size()?;
            if self.page.outlet.is_full() {
                self.page.send(world.host)?;
            }
            let is_last = self.stack.cursors.len() == height + 1;
            let cursor = self.stack.top();
            let Some(first) = cursor.rest.chars().next() else {
                if is_last {
                    return Ok(Stop::TextEnd);
                }
                if self
                    .stack
                    .cursors
                    .pop()
                    .is_some_and(|cursor| cursor.ends_line)
                {
                    self.page.end_instruction(Grammar::default());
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
                _ if first.is_alphabetic() => {
                    self.read_word(world)?;
                    if self.stack.calls.len() > depth {
                        return Ok(Stop::Called);
                    }
                    continue;
                }
                _ => {
                    let symbol = cursor.rest.take(first.len_utf8());
                    (self.page.grammar.classify(&symbol), symbol)
                }
            };
            let text = self.stack.top().carry(text, world.observer);
            self.page.put(token, text, world.observer);
        }
    }

    /// A parameter comes before a replacement, and that before any other meaning.
    fn read_word<O: Observer>(&mut self, world: &mut RunContext<O>) -> Result<(), Exit> {
        if self.page.grammar.is_line_start() && self.read_list(world)? {
            return Ok(());
        }
        let written = self.take_identifier();
        let cursor = self.stack.top();
        let actual = cursor
            .parameters
            .as_ref()
            .and_then(|them| them.substitute(&written.name(), world.observer));
        let identifier = match actual {
            None => cursor.carry(written.clone(), world.observer),
            Some(mut pieces) if pieces[0].starts_with(char::is_alphabetic) => pieces.swap_remove(0),
            Some(pieces) => {
                self.stack.cursors.extend(
                    pieces
                        .into_iter()
                        .rev()
                        .map(|piece| Cursor::new(piece, None, false)),
                );
                return Ok(());
            }
        };
        match self.callable(&identifier.name()) {
            Some(introduction) => self.replace(introduction, identifier, written.span(), world),
            None => self.read_ordinary(identifier, written.span(), world),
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
                            .is_some_and(|them| them.is_formal(name))
                };
                let next = || {
                    self.stack
                        .next_on_line(&cursor.rest)
                        .map(|(_, character)| character)
                };
                let starts_instruction =
                    self.page.grammar.allows_label() && !is_known(&word) && !is_basic(&word);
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

    fn read_ordinary<O: Observer>(
        &mut self,
        word: Text,
        at: Span,
        world: &mut RunContext<O>,
    ) -> Result<(), Exit> {
        let grammar = &self.page.grammar;
        if !grammar.allows_keyword() {
            self.page.put(Token::Other, word, world.observer);
            return Ok(());
        }
        let (allows_label, is_line_start) = (grammar.allows_label(), grammar.is_line_start());
        let mut ahead = self.stack.top().rest.clone();
        if let Some((cursor, ')')) = self.stack.next_on_line(&ahead).filter(|_| allows_label) {
            return self.read_label(word, at, cursor, world);
        }
        if let Some(verb) = Verb::named(&word) {
            return Ok(self.read_statement(verb, at, world.observer)?);
        }
        let is_unknown = !is_basic(&word) && !self.stack.is_active(&word.name());
        if is_line_start
            && is_unknown
            && take_list(&mut ahead).is_ok()
            && self.stack.next_on_line(&ahead).is_none()
        {
            self.stack.top().rest = ahead;
            self.push_call(word.name().into(), Job::Ignore, at);
        } else {
            self.page.put(
                if is_control(&word) {
                    Token::Control
                } else {
                    Token::Other
                },
                word,
                world.observer,
            );
        }
        Ok(())
    }

    /// `cursor` is the one that holds the label's bracket.
    fn read_label<O: Observer>(
        &mut self,
        identifier: Text,
        at: Span,
        cursor: usize,
        world: &mut RunContext<O>,
    ) -> Result<(), Exit> {
        let cursor = &mut self.stack.cursors[cursor];
        let start = cursor.rest.clone();
        cursor.rest.take_blanks();
        cursor.rest.eat(')');
        cursor.rest.take_blanks();
        let bracket = cursor.carry(start.before(&cursor.rest), world.observer);
        match self
            .callable(&label_key(&identifier.name()))
            .filter(|_| self.page.deletion.is_none())
        {
            Some(introduction) => self.modify(introduction, [identifier, bracket], at, world),
            None => {
                self.put_label([identifier, bracket], world.observer);
                Ok(())
            }
        }
    }

    pub(super) fn put_label(&mut self, label: [Text; 2], observer: &mut impl Observer) {
        label
            .into_iter()
            .for_each(|part| self.page.put(Token::Label, part, observer));
    }

    fn read_statement(
        &mut self,
        verb: Verb,
        at: Span,
        observer: &mut impl Observer,
    ) -> Result<(), Mistake> {
        let cursor = self.stack.top();
        let mut list = Introduction::parse_list(verb, &mut cursor.rest)?;
        for entry in &mut list {
            let actual = cursor
                .parameters
                .as_ref()
                .and_then(|them| them.substitute(&entry.identifier.name(), observer));
            match actual.map(|mut pieces| pieces.swap_remove(0)) {
                Some(name) if name.starts_with(char::is_alphabetic) => entry.identifier = name,
                Some(other) => return Err(Mistake::expected("an identifier", &other)),
                None => {}
            }
        }
        self.push_call(verb.name().into(), Job::Introduce(list.into()), at);
        Ok(())
    }

    /// Takes a line `A, B, …`, if that is what comes, and arranges to read each call as a line of its own.
    fn read_list<O: Observer>(&mut self, world: &mut RunContext<O>) -> Result<bool, Exit> {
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
        // Those on the library tape change places among themselves, to come in the order of the tape.
        let mut found = Vec::new();
        for (place, (identifier, call)) in calls.iter().enumerate() {
            let actual = parameters
                .as_ref()
                .and_then(|them| them.substitute(&identifier.name(), world.observer));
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
                    self.search_tape(&name, identifier.span(), world)?.0,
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
