//! Translating source text into internal form.

use super::dialect::Layout;
use super::marks::{HALT_CODE, IGNORED, Marks, SLOW_PATH};
use crate::languages::gpm::text::{MarkKind, Text};
use crate::source::{Piece, Position};
use std::ops::Range;

/// The state that lasts from one chunk of source to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reader {
    #[default]
    InText,
    InComment,
    AfterComment,
    Halted,
}

/// A whole text in internal form.
pub fn translate(source: &str, origin: Option<Position>, marks: &Marks) -> Text {
    let mut text = Text::default();
    Reader::default().read(source, origin, marks, &mut text);
    text
}

impl Reader {
    /// Like [`read`](Self::read), but the `plain` ranges of `source` have no marks. They are in order.
    pub fn read_with_plain(
        &mut self,
        source: &str,
        plain: Vec<Range<usize>>,
        origin: Position,
        marks: &Marks,
        text: &mut Text,
    ) {
        let mut at = 0;
        for Range { start, end } in plain {
            self.read(&source[at..start], Some(origin.advance(at)), marks, text);
            if *self != Self::InText {
                at = start;
                continue;
            }
            text.push_plain(&source[start..end], origin.advance(start));
            at = end;
        }
        self.read(&source[at..], Some(origin.advance(at)), marks, text);
    }

    /// Appends `source` to `text`, with each mark replaced by its byte and comments removed.
    pub fn read(&mut self, source: &str, origin: Option<Position>, marks: &Marks, text: &mut Text) {
        let translated = marks.translate(source);
        let mut at = 0;
        let mut append = |bytes: &[u8], at: usize| {
            let start = text.len();
            text.bytes.extend(bytes);
            if let Some(origin) = origin.filter(|_| !bytes.is_empty()) {
                text.pieces
                    .add(Piece::new(start, bytes.len(), origin.advance(at)));
            }
        };
        while at < source.len() && *self != Self::Halted {
            if *self == Self::InText {
                let run = memchr::memchr(SLOW_PATH, &translated[at..]).unwrap_or(source.len() - at);
                append(&translated[at..at + run], at);
                at += run;
            }
            let Some(character) = source[at..].chars().next() else {
                break;
            };
            let kind = marks.kind_of(character);
            match (*self, marks.layout) {
                _ if IGNORED.contains(&character) => {}
                _ if character == HALT_CODE && kind.is_none() => *self = Self::Halted,
                (Self::InComment, _) if character == '\n' => *self = Self::AfterComment,
                (Self::InComment, _) => {}
                (Self::AfterComment, Layout::Comment(dropped)) if dropped.contains(character) => {}
                (Self::AfterComment, _) => {
                    *self = Self::InText;
                    continue;
                }
                (_, Layout::Comment(_)) if kind == Some(MarkKind::Layout) => {
                    *self = Self::InComment
                }
                _ => match kind {
                    Some(kind) => append(&[kind.byte()], at),
                    None => append(&source.as_bytes()[at..at + character.len_utf8()], at),
                },
            }
            at += character.len_utf8();
        }
    }
}
