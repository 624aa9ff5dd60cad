//! Reading source text into internal form.

use super::dialect::Layout;
use super::marks::{HALT_CODE, IGNORED, Marks, NEEDS_CARE};
use super::role::Role;
use super::text::Text;
use crate::source::{Piece, Position, ReadError, SourceId, Sources};

/// Whose text an input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    User,
    Library,
    /// A chain written out by `:env write`. Its definitions are the user's, but must not upset its own calls.
    SavedChain,
}

/// A source being read, with the part of it that is still needed.
#[derive(Clone)]
pub struct Input {
    pub text: Text,
    pub source: SourceId,
    pub author: Author,
    /// Where the next chunk starts, if there may be one.
    next: Option<Position>,
    /// Where the latest chunk starts, and how many texts had been defined when it was read.
    pub latest: Option<(Position, u64)>,
    reader: Reader,
}

impl Input {
    pub fn new(source: SourceId) -> Self {
        Self {
            next: Some(Position::new(source, 0)),
            ..Self::whole(Text::default(), source, Author::User)
        }
    }

    pub fn whole(text: Text, source: SourceId, author: Author) -> Self {
        Self {
            text,
            source,
            author,
            next: None,
            latest: None,
            reader: Reader::default(),
        }
    }

    pub fn next(&self) -> Option<Position> {
        self.next
    }

    /// Drops the first `finished` bytes and appends the next chunk, or else says that there is none.
    pub fn read_on(
        &mut self,
        finished: usize,
        sources: &mut Sources,
        marks: &Marks,
    ) -> Result<bool, ReadError> {
        let Some(position) = self.next.take() else {
            return Ok(false);
        };
        let Some(chunk) = sources.read(position)? else {
            return Ok(false);
        };
        self.text.drop_front(finished);
        self.reader
            .read(&chunk, Some(position), marks, &mut self.text);
        self.next = (self.reader != Reader::Halted).then(|| position.advance(chunk.len()));
        Ok(true)
    }
}

/// What carries over from one chunk of source to the next.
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
    /// Appends `source` to `text`, with marks turned into roles and comments removed.
    pub fn read(&mut self, source: &str, origin: Option<Position>, marks: &Marks, text: &mut Text) {
        let translated: Vec<u8> = source
            .bytes()
            .map(|byte| marks.translation[usize::from(byte)])
            .collect();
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
                let run =
                    memchr::memchr(NEEDS_CARE, &translated[at..]).unwrap_or(source.len() - at);
                append(&translated[at..at + run], at);
                at += run;
            }
            let Some(character) = source[at..].chars().next() else {
                break;
            };
            let role = marks.role(character);
            match (*self, marks.layout) {
                _ if IGNORED.contains(&character) => {}
                _ if character == HALT_CODE && role.is_none() => *self = Self::Halted,
                (Self::InComment, _) if character == '\n' => *self = Self::AfterComment,
                (Self::InComment, _) => {}
                (Self::AfterComment, Layout::Comment(dropped)) if dropped.contains(character) => {}
                (Self::AfterComment, _) => {
                    *self = Self::InText;
                    continue;
                }
                (_, Layout::Comment(_)) if role == Some(Role::Layout) => *self = Self::InComment,
                _ => match role {
                    Some(role) => append(&[role.byte()], at),
                    None => append(&source.as_bytes()[at..at + character.len_utf8()], at),
                },
            }
            at += character.len_utf8();
        }
    }
}
