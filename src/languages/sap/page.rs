//! The program after replacement: what a modification deletes from it, and how the rest is laid out.
//!
//! Blanks, separators and labels are held back until the instruction that they lead to begins, since a modification
//! or an introduction may yet remove them.

use super::grammar::{Grammar, Token};
use super::introduction::Introduction;
use super::text::{Text, spell};
use crate::engine::{Channel, Host, Observer, OutputBuffer};
use crate::source::{Position, Span, is_continuation};
use std::io;
use std::rc::Rc;

/// Far more pieces than the labels of any real instruction make.
const MOST_HELD: usize = 256;

/// The instructions that a modification has still to delete.
#[derive(Clone)]
pub struct Deletion {
    pub left: u64,
    pub by: Rc<Introduction>,
    pub label: Span,
}

#[derive(Clone, Default)]
pub struct Page {
    pub grammar: Grammar,
    pub outlet: OutputBuffer,
    pub deletion: Option<Deletion>,
    held: Vec<(Token, Text)>,
    line: Line,
}

/// The line of output being made.
#[derive(Clone, Default)]
struct Line {
    indentation: Option<Text>,
    has_instruction: bool,
    has_label: bool,
    /// Something was taken out of it, so it goes if nothing is left.
    is_cut: bool,
    /// Whatever comes next belongs on a new line.
    is_full: bool,
}

impl Line {
    fn is_bare(&self) -> bool {
        !self.has_instruction && !self.has_label
    }
}

impl Page {
    pub fn put(&mut self, token: Token, text: Text, observer: &mut impl Observer) {
        let has_ended = self.grammar.advance(token, &text);
        if let Some(deletion) = &mut self.deletion {
            deletion.left -= u64::from(has_ended);
            if deletion.left > 0 {
                return;
            }
            self.deletion = None;
            match token {
                Token::Newline | Token::Control => {}
                // The B-line joins whatever now stands first to the order that it modifies.
                Token::Separator if &*text == "/" && self.line.has_instruction => {
                    self.line.is_full = false;
                    write(&mut self.outlet, " ", None, observer);
                }
                _ => return self.close_line(),
            }
        }
        if self.held.len() > MOST_HELD {
            self.release(observer);
        }
        match token {
            Token::Blank if self.line.is_full && self.grammar.is_line_start() => {
                self.line.indentation = Some(text)
            }
            Token::Blank if self.line.is_full || self.line.is_cut && self.line.is_bare() => {}
            Token::Blank => {
                if self.line.is_bare() {
                    self.line.indentation = Some(text.clone());
                }
                self.held.push((token, text));
            }
            Token::Newline => self.end_line(Some(text), observer),
            Token::Separator => self.held.push((token, text)),
            Token::Label => {
                self.make_room(observer);
                self.line.has_label = true;
                self.held.push((token, text));
            }
            Token::Control | Token::Other => {
                self.make_room(observer);
                self.release(observer);
                self.line.has_instruction = true;
                if would_join(self.outlet.recent(), &text) {
                    write(&mut self.outlet, " ", None, observer);
                }
                write(&mut self.outlet, &text, Some(text.origin), observer);
            }
        }
    }

    /// Notes that an introduction or a call has been taken out of this line.
    pub fn cut(&mut self) {
        self.line.is_cut = true;
    }

    /// Lets a text that has its own indentation use it in place of the call's.
    pub fn unindent(&mut self) -> bool {
        let is_bare = self.deletion.is_none() && self.line.is_bare();
        if is_bare {
            self.drop_trailing(&[Token::Blank]);
            self.line = Line::default();
        }
        is_bare || self.line.is_full
    }

    /// Ends the instruction in hand, so that the next starts a line.
    pub fn end_instruction(&mut self, next: Grammar) {
        let has_ended = self.grammar.advance(Token::Newline, "\n");
        self.grammar = next;
        self.deletion.take_if(|deletion| {
            deletion.left -= u64::from(has_ended);
            deletion.left == 0
        });
        self.close_line();
    }

    /// Makes way for a modification's text: it starts a word, and labels go with the instruction that is deleted.
    pub fn open_modification(&mut self, deletes: bool) {
        let first_label = self
            .held
            .iter()
            .position(|(token, _)| *token == Token::Label)
            .unwrap_or(self.held.len());
        let labels = self.held.split_off(first_label);
        if self
            .held
            .iter()
            .any(|(token, text)| *token == Token::Separator && &**text == ":")
        {
            self.held.clear();
            self.line.is_full = true;
        }
        self.line.has_label &= !deletes;
        self.held.extend(labels.into_iter().filter(|_| !deletes));
        self.cut();
    }

    /// Starts to delete, after any deletion that ran on from the modification's own text.
    pub fn delete(&mut self, mut deletion: Deletion) {
        deletion.left += self.deletion.as_ref().map_or(0, |earlier| earlier.left);
        self.deletion = Some(deletion).filter(|deletion| deletion.left > 0);
    }

    /// Ends the last line, if the input did not.
    pub fn finish(&mut self, observer: &mut impl Observer) {
        if self.deletion.is_some() {
            self.end_instruction(Grammar::default());
        }
        self.grammar.advance(Token::Newline, "\n");
        if !self.line.is_bare() {
            self.end_line(None, observer);
        }
        self.drop_trailing(&[Token::Blank]);
        self.release(observer);
        self.line = Line::default();
    }

    pub fn send(&mut self, host: &mut dyn Host) -> io::Result<()> {
        let unsent = self.outlet.unsent();
        let written = if unsent.is_empty() {
            Ok(())
        } else {
            host.write(Channel::Output, unsent)
        };
        self.outlet.mark_sent();
        written
    }

    /// The length of the output if all that is held were written, but for blanks at the end, which may yet go.
    pub fn point(&self) -> u64 {
        let kept = self
            .held
            .iter()
            .rev()
            .skip_while(|(token, _)| *token == Token::Blank);
        self.outlet.total() + kept.map(|(_, text)| text.len() as u64).sum::<u64>()
    }

    /// The text made since `point`.
    pub fn since(&self, point: u64) -> String {
        let (mut made, mut at) = (self.outlet.since(point, spell), self.outlet.total());
        for (_, text) in &self.held {
            made += if at >= point { text } else { "" };
            at += text.len() as u64;
        }
        made.trim().into()
    }

    fn close_line(&mut self) {
        self.line.is_cut = true;
        let awaits_order = self
            .held
            .iter()
            .rev()
            .any(|(token, _)| *token != Token::Blank);
        self.line.is_full |= self.line.has_instruction && !awaits_order;
    }

    fn make_room(&mut self, observer: &mut impl Observer) {
        if self.line.is_full {
            let indentation = self.line.indentation.take();
            self.drop_trailing(&[Token::Blank]);
            write(&mut self.outlet, "\n", None, observer);
            if let Some(blanks) = &indentation {
                write(&mut self.outlet, blanks, Some(blanks.origin), observer);
            }
            self.line = Line {
                indentation,
                has_label: !self.held.is_empty(),
                ..Line::default()
            };
        }
    }

    fn end_line(&mut self, newline: Option<Text>, observer: &mut impl Observer) {
        let line = std::mem::take(&mut self.line);
        if line.is_cut {
            self.drop_trailing(&[Token::Blank, Token::Separator]);
            if line.is_bare() {
                return;
            }
        }
        match newline {
            Some(newline) if line.has_label && !line.has_instruction => {
                self.held.push((Token::Newline, newline))
            }
            _ => {
                self.release(observer);
                write(
                    &mut self.outlet,
                    "\n",
                    newline.map(|newline| newline.origin),
                    observer,
                );
            }
        }
    }

    fn drop_trailing(&mut self, tokens: &[Token]) {
        while self
            .held
            .pop_if(|(token, _)| tokens.contains(token))
            .is_some()
        {}
    }

    fn release(&mut self, observer: &mut impl Observer) {
        for (_, text) in self.held.drain(..) {
            write(&mut self.outlet, &text, Some(text.origin), observer);
        }
    }
}

fn write(
    outlet: &mut OutputBuffer,
    text: &str,
    origin: Option<Position>,
    observer: &mut impl Observer,
) {
    outlet.write(text.as_bytes());
    observer.on_output(text.len(), origin);
}

/// Whether `word` would run into the word before it, as a number for the `C` of `20C` would.
fn would_join(before: &[u8], word: &str) -> bool {
    let last = String::from_utf8_lossy(
        &before[before
            .iter()
            .rposition(|&byte| !is_continuation(byte))
            .unwrap_or(0)..],
    );
    let is_digit = |character: char| character.is_ascii_digit();
    word.starts_with(is_digit) && last.ends_with(is_digit)
        || word.starts_with(char::is_alphanumeric) && last.ends_with(char::is_alphabetic)
}
