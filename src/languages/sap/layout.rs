//! The program after replacement: what a modification deletes from it, and how the rest is laid
//! out.
//!
//! Blanks, separators and labels are held back until the instruction that they lead to begins,
//! since a modification or an introduction may yet remove them.

use super::grammar::{Grammar, Token};
use super::introduction::Introduction;
use super::text::{Text, lossy_string};
use crate::engine::{Channel, Host, Observer, OutputBuffer};
use crate::source::{Position, Span, is_continuation};
use std::io;
use std::rc::Rc;

/// Bounds the pending tokens. The labels of a real instruction make far fewer.
const MAX_PENDING: usize = 256;

/// The instructions that a modification has still to delete.
#[derive(Clone)]
pub struct Deletion {
    pub left: u64,
    pub introduction: Rc<Introduction>,
    pub label: Span,
}

#[derive(Clone, Default)]
pub struct Layout {
    pub grammar: Grammar,
    pub buffer: OutputBuffer,
    pub deletion: Option<Deletion>,
    pending: Vec<(Token, Text)>,
    line: Line,
}

/// The line of output being made.
#[derive(Clone, Default)]
struct Line {
    indentation: Option<Text>,
    has_instruction: bool,
    has_label: bool,
    /// Something was removed from it, so the line is dropped if nothing is left.
    has_removal: bool,
    /// Whatever comes next belongs on a new line.
    needs_newline: bool,
}

impl Line {
    fn is_empty(&self) -> bool {
        !self.has_instruction && !self.has_label
    }
}

impl Layout {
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
                // A B-line (`/`) stays, and joins the inserted order to the one that it modifies.
                Token::Separator if &*text == "/" && self.line.has_instruction => {
                    self.line.needs_newline = false;
                    write(&mut self.buffer, " ", None, observer);
                }
                _ => return self.close_line(),
            }
        }
        if self.pending.len() > MAX_PENDING {
            self.flush_pending(observer);
        }
        match token {
            Token::Blank if self.line.needs_newline && self.grammar.is_line_start() => {
                self.line.indentation = Some(text)
            }
            Token::Blank
                if self.line.needs_newline || self.line.has_removal && self.line.is_empty() => {}
            Token::Blank => {
                if self.line.is_empty() {
                    self.line.indentation = Some(text.clone());
                }
                self.pending.push((token, text));
            }
            Token::Newline => self.end_line(Some(text), observer),
            Token::Separator => self.pending.push((token, text)),
            Token::Label => {
                self.break_line_if_needed(observer);
                self.line.has_label = true;
                self.pending.push((token, text));
            }
            Token::Control | Token::Other => {
                self.break_line_if_needed(observer);
                self.flush_pending(observer);
                self.line.has_instruction = true;
                if would_join(self.buffer.recent(), &text) {
                    write(&mut self.buffer, " ", None, observer);
                }
                write(&mut self.buffer, &text, Some(text.origin), observer);
            }
        }
    }

    pub fn put_label(&mut self, label: [Text; 2], observer: &mut impl Observer) {
        for part in label {
            self.put(Token::Label, part, observer);
        }
    }

    /// Notes that an introduction or a call has been taken out of this line.
    pub fn mark_removal(&mut self) {
        self.line.has_removal = true;
    }

    /// Lets a text that has its own indentation use it in place of the call's.
    pub fn unindent(&mut self) -> bool {
        let is_empty = self.deletion.is_none() && self.line.is_empty();
        if is_empty {
            self.drop_trailing(&[Token::Blank]);
            self.line = Line::default();
        }
        is_empty || self.line.needs_newline
    }

    /// Ends the current instruction, so that the next starts a line.
    pub fn end_instruction(&mut self, next: Grammar) {
        let has_ended = self.grammar.advance(Token::Newline, "\n");
        self.grammar = next;
        self.deletion.take_if(|deletion| {
            deletion.left -= u64::from(has_ended);
            deletion.left == 0
        });
        self.close_line();
    }

    /// Prepares for a modification's text. It starts a word, and the labels of a deleted
    /// instruction are deleted too.
    pub fn open_modification(&mut self, deletes: bool) {
        let first_label = self
            .pending
            .iter()
            .position(|(token, _)| *token == Token::Label)
            .unwrap_or(self.pending.len());
        let labels = self.pending.split_off(first_label);
        if self
            .pending
            .iter()
            .any(|(token, text)| *token == Token::Separator && &**text == ":")
        {
            self.pending.clear();
            self.line.needs_newline = true;
        }
        self.line.has_label &= !deletes;
        self.pending.extend(labels.into_iter().filter(|_| !deletes));
        self.mark_removal();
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
        if !self.line.is_empty() {
            self.end_line(None, observer);
        }
        self.drop_trailing(&[Token::Blank]);
        self.flush_pending(observer);
        self.line = Line::default();
    }

    pub fn send(&mut self, host: &mut dyn Host) -> io::Result<()> {
        let unsent = self.buffer.unsent();
        let written = if unsent.is_empty() {
            Ok(())
        } else {
            host.write(Channel::Output, unsent)
        };
        self.buffer.mark_sent();
        written
    }

    /// The length of the output, counting the pending tokens except trailing blanks, which may
    /// still be dropped.
    pub fn offset(&self) -> u64 {
        let kept = self
            .pending
            .iter()
            .rev()
            .skip_while(|(token, _)| *token == Token::Blank);
        self.buffer.total() + kept.map(|(_, text)| text.len() as u64).sum::<u64>()
    }

    /// The text made since `offset`.
    pub fn since(&self, offset: u64) -> String {
        let (mut made, mut at) = (self.buffer.since(offset, lossy_string), self.buffer.total());
        for (_, text) in &self.pending {
            made += if at >= offset { text } else { "" };
            at += text.len() as u64;
        }
        made.trim().into()
    }

    fn close_line(&mut self) {
        self.line.has_removal = true;
        let has_pending_order = self
            .pending
            .iter()
            .rev()
            .any(|(token, _)| *token != Token::Blank);
        self.line.needs_newline |= self.line.has_instruction && !has_pending_order;
    }

    fn break_line_if_needed(&mut self, observer: &mut impl Observer) {
        if self.line.needs_newline {
            let indentation = self.line.indentation.take();
            self.drop_trailing(&[Token::Blank]);
            write(&mut self.buffer, "\n", None, observer);
            if let Some(blanks) = &indentation {
                write(&mut self.buffer, blanks, Some(blanks.origin), observer);
            }
            self.line = Line {
                indentation,
                has_label: !self.pending.is_empty(),
                ..Line::default()
            };
        }
    }

    fn end_line(&mut self, newline: Option<Text>, observer: &mut impl Observer) {
        let line = std::mem::take(&mut self.line);
        if line.has_removal {
            self.drop_trailing(&[Token::Blank, Token::Separator]);
            if line.is_empty() {
                return;
            }
        }
        match newline {
            Some(newline) if line.has_label && !line.has_instruction => {
                self.pending.push((Token::Newline, newline))
            }
            _ => {
                self.flush_pending(observer);
                write(
                    &mut self.buffer,
                    "\n",
                    newline.map(|newline| newline.origin),
                    observer,
                );
            }
        }
    }

    fn drop_trailing(&mut self, tokens: &[Token]) {
        while self
            .pending
            .pop_if(|(token, _)| tokens.contains(token))
            .is_some()
        {}
    }

    fn flush_pending(&mut self, observer: &mut impl Observer) {
        for (_, text) in self.pending.drain(..) {
            write(&mut self.buffer, &text, Some(text.origin), observer);
        }
    }
}

fn write(
    buffer: &mut OutputBuffer,
    text: &str,
    origin: Option<Position>,
    observer: &mut impl Observer,
) {
    buffer.write(text.as_bytes());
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
