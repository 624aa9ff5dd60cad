//! A slice of source text with its position, which is parsed by taking from its front.

use crate::engine::{CopyKind, Observer, TextCopy};
use crate::source::{Position, ReadError, SourceId, Sources, Span};
use std::ops::Deref;
use std::rc::Rc;

/// The longest program, library tape or typed text.
pub const MAX_TEXT_BYTES: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct Text {
    whole: Rc<str>,
    start: u32,
    end: u32,
    written_at: Position,
    /// The origin that the observer has given it, if calls have copied it.
    pub origin: Position,
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.whole[self.start as usize..self.end as usize]
    }
}

pub fn is_blank(character: char) -> bool {
    character != '\n' && character.is_whitespace()
}

pub fn lossy_string(excerpt: &[u8]) -> String {
    String::from_utf8_lossy(excerpt).into_owned()
}

pub fn too_long(sources: &Sources, source: SourceId) -> ReadError {
    ReadError {
        name: sources.name(source).into(),
        cause: format!("it is larger than {} MiB", MAX_TEXT_BYTES >> 20),
    }
}

impl Text {
    pub fn new(whole: Rc<str>, written_at: Position) -> Self {
        Self {
            start: 0,
            end: whole.len() as u32,
            whole,
            written_at,
            origin: written_at,
        }
    }

    pub fn of_source(sources: &mut Sources, source: SourceId) -> Result<Self, ReadError> {
        let (start, mut whole) = (Position::new(source, 0), String::new());
        while let Some(chunk) = sources.read(start.advance(whole.len()))? {
            if whole.len() + chunk.len() > MAX_TEXT_BYTES {
                return Err(too_long(sources, source));
            }
            whole += &chunk;
        }
        Ok(Self::new(whole.into(), start))
    }

    pub fn span(&self) -> Span {
        Span {
            start: self.written_at,
            len: self.end - self.start,
        }
    }

    pub fn copied<O: Observer>(mut self, observer: &mut O, by: impl FnOnce() -> TextCopy) -> Self {
        if O::TRACKS_TEXT && !self.is_empty() {
            self.origin = observer.on_copy(self.origin, self.len(), CopyKind::Expansion, by);
        }
        self
    }

    /// The part of this text that has been taken to leave `rest`.
    pub fn before(&self, rest: &Self) -> Self {
        Self {
            end: rest.start,
            ..self.clone()
        }
    }

    pub fn take(&mut self, len: usize) -> Self {
        let front = Self {
            end: self.start + len as u32,
            ..self.clone()
        };
        (self.start, self.written_at, self.origin) = (
            front.end,
            self.written_at.advance(len),
            self.origin.advance(len),
        );
        front
    }

    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> Self {
        self.take(
            self.find(|character| !test(character))
                .unwrap_or(self.len()),
        )
    }

    pub fn take_blanks(&mut self) -> Self {
        self.take_while(is_blank)
    }

    /// Blanks and newlines.
    pub fn take_whitespace(&mut self) -> Self {
        self.take_while(char::is_whitespace)
    }

    /// Takes `symbol` if it comes next.
    pub fn eat(&mut self, symbol: char) -> bool {
        self.starts_with(symbol)
            .then(|| self.take(symbol.len_utf8()))
            .is_some()
    }

    /// A letter, then letters and digits.
    pub fn take_word(&mut self) -> Option<Self> {
        self.starts_with(char::is_alphabetic)
            .then(|| self.take_while(char::is_alphanumeric))
    }

    /// A word, with any number that follows it after blanks, as in the manual's `Mod 17`.
    pub fn take_identifier(&mut self) -> Option<Self> {
        let start = self.clone();
        self.take_word()?;
        let mut ahead = self.clone();
        ahead.take_blanks();
        if !ahead
            .take_while(|character| character.is_ascii_digit())
            .is_empty()
        {
            *self = ahead;
        }
        Some(start.before(self))
    }

    /// Takes from the `<` that comes next to its matching `>`, inclusive. `None` if there is no
    /// match.
    pub fn take_bracketed(&mut self) -> Option<Self> {
        let mut depth = 0;
        let close = memchr::memchr2_iter(b'<', b'>', self.as_bytes()).find(|&at| {
            depth += if self.as_bytes()[at] == b'<' { 1 } else { -1 };
            depth == 0
        });
        close.map(|at| self.take(at + 1))
    }

    /// An identifier as it is looked up: blanks do not count.
    pub fn name(&self) -> std::borrow::Cow<'_, str> {
        if self.contains(is_blank) {
            self.replace(is_blank, "").into()
        } else {
            (**self).into()
        }
    }
}
