//! The input streams, read a line at a time because a macro may change how the next line is read.

use crate::engine::{Host, Observer, Unobserved};
use crate::languages::ml1::environment::{SystemVariable, VariableStore};
use crate::languages::ml1::lexical::{Alphabet, STARTLINE, Text, char_offsets};
use crate::source::{Position, ReadError, SourceId, Span};
use std::rc::Rc;

/// S10 rewinds a stream when it is this much more than the stream's number.
const REWIND: i64 = 100;

/// The input streams that S10 can select.
pub const MAX_INPUTS: usize = 5;

#[derive(Clone, Debug)]
struct Stream {
    chunk: Rc<str>,
    /// Where the chunk starts; pinned for the newline that is supplied at the end of a stream that
    /// lacks one.
    origin: Position,
    taken: usize,
}

impl Stream {
    fn new(source: SourceId) -> Self {
        Self {
            chunk: "".into(),
            origin: Position::new(source, 0),
            taken: 0,
        }
    }

    /// Makes sure that some of the chunk is left, unless the stream has ended.
    fn fill(&mut self, host: &mut dyn Host) -> Result<bool, ReadError> {
        if self.taken < self.chunk.len() || self.origin.is_pinned() {
            return Ok(self.taken < self.chunk.len());
        }
        let origin = self.origin.advance(self.chunk.len());
        *self = match host.sources().read(origin)? {
            Some(chunk) => Self {
                chunk,
                origin,
                taken: 0,
            },
            None if self.chunk.is_empty() || self.chunk.ends_with('\n') => return Ok(false),
            None => Self {
                chunk: "\n".into(),
                origin: origin.pinned(),
                taken: 0,
            },
        };
        Ok(true)
    }

    /// The start of a long file may have been freed, and then the host must open it again.
    fn rewind(&mut self, host: &mut dyn Host) -> Result<(), ReadError> {
        let mut source = self.origin.source();
        if host.sources().read(Position::new(source, 0)).is_err() {
            let name = host.sources().name(source).to_owned();
            source = host.open(&name, None)?;
        }
        *self = Self::new(source);
        Ok(())
    }
}

/// The result of one read.
pub enum ReadResult {
    /// Text that ends where an atom does.
    Whole,
    /// Text that may end in the middle of an atom.
    Partial,
    /// As `Partial`, and S17 stood for no character.
    IllegalCharacter,
    Ended,
    NoSuchStream,
}

#[derive(Clone, Debug, Default)]
pub struct Input {
    streams: Vec<Stream>,
    /// The stream last read, and the bytes that the reading added.
    last: (usize, usize),
    is_in_line: bool,
    pub has_ended: bool,
    pub lines: u64,
}

impl Input {
    pub fn new(sources: &[SourceId]) -> Self {
        Self {
            streams: sources.iter().copied().map(Stream::new).collect(),
            ..Self::default()
        }
    }

    pub fn count(&self) -> usize {
        self.streams.len()
    }

    /// Whether the next reading will ask the host for text, which may mean waiting for it.
    #[inline]
    pub fn needs_refill(&self) -> bool {
        self.streams
            .get(self.last.0)
            .is_none_or(|stream| stream.taken == stream.chunk.len())
    }

    /// Adds the rest of a line to `source`, or a part of a very long one.
    #[inline(always)]
    pub fn read(
        &mut self,
        source: &mut Text,
        variables: &mut VariableStore,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<ReadResult, ReadError> {
        let index = loop {
            let selected = variables[SystemVariable::InputStream];
            let number = if (REWIND + 1..=REWIND + MAX_INPUTS as i64).contains(&selected) {
                selected - REWIND
            } else {
                selected
            };
            let Some(index) = (1..=self.streams.len() as i64)
                .contains(&number)
                .then(|| number as usize - 1)
            else {
                self.has_ended = true;
                return Ok(if selected == 0 {
                    ReadResult::Ended
                } else {
                    ReadResult::NoSuchStream
                });
            };
            if number != selected {
                variables.set(SystemVariable::InputStream, number, observer);
                self.streams[index].rewind(host)?;
            }
            if self.streams[index].fill(host)? {
                break index;
            }
            if number == variables[SystemVariable::RevertStream] {
                self.has_ended = true;
                return Ok(ReadResult::Ended);
            }
            let revert = variables[SystemVariable::RevertStream];
            variables.set(SystemVariable::InputStream, revert, observer);
            // Rewind only once: an endless loop here would make no steps, so no limit would end it.
            variables.set(SystemVariable::RevertStream, revert % REWIND, observer);
        };
        if !self.is_in_line {
            self.lines += 1;
            variables.add(SystemVariable::SourceLine, 1, observer);
            source
                .bytes
                .extend((variables[SystemVariable::Startlines] != 0).then_some(STARTLINE));
        }
        let (stream, before) = (&mut self.streams[index], source.len());
        let rest = &stream.chunk[stream.taken..];
        let whole = line_or_atoms(rest, variables.alphabet());
        let (text, origin) = (
            &rest[..whole.unwrap_or(rest.len())],
            stream.origin.advance(stream.taken),
        );
        let is_legal = translate(text, origin, variables, source);
        stream.taken += text.len();
        (self.last, self.is_in_line) = ((index, source.len() - before), !text.ends_with('\n'));
        Ok(match whole {
            _ if !is_legal => ReadResult::IllegalCharacter,
            // Translation may have changed the very character that the text was cut after.
            Some(_)
                if !variables
                    .alphabet()
                    .is_word_before(&source.bytes, source.len()) =>
            {
                ReadResult::Whole
            }
            _ => ReadResult::Partial,
        })
    }

    /// The chunk in hand and where its unread lines start, if they would be read just as they are.
    #[inline]
    pub fn lines_ahead(&self, variables: &VariableStore) -> Option<(Rc<str>, usize)> {
        let stream = self.streams.get(self.last.0)?;
        let is_unchanged = variables[SystemVariable::InputStream] == self.last.0 as i64 + 1
            && variables[SystemVariable::Startlines] == 0
            && variables[SystemVariable::TranslateFrom] < 0;
        (is_unchanged && !self.is_in_line && stream.chunk.ends_with('\n'))
            .then(|| (stream.chunk.clone(), stream.taken))
    }

    /// Counts `text`, which starts the [lines ahead](Self::lines_ahead), as read.
    pub fn pass(&mut self, text: &[u8], variables: &mut VariableStore) {
        if let Some((&last, before)) = text.split_last() {
            let lines = 1 + bytecount::count(before, b'\n');
            self.lines += lines as u64;
            variables.add(SystemVariable::SourceLine, lines as i64, &mut Unobserved);
            self.streams[self.last.0].taken += text.len();
            (self.last.1, self.is_in_line) = (0, last != b'\n');
        }
    }

    /// Returns the text after `seen` to its stream, so that a change of stream or translation takes
    /// effect at once.
    pub fn unread(&mut self, source: &mut Text, seen: usize) {
        let (index, added) = self.last;
        let kept = seen.max(source.len().saturating_sub(added));
        if kept < source.len() {
            let stream = &mut self.streams[index];
            let unread = char_offsets(&source.bytes[kept..]).count();
            stream.taken = char_offsets(&stream.chunk.as_bytes()[..stream.taken])
                .nth_back(unread - 1)
                .unwrap_or(0);
            (self.last.1, self.is_in_line) = (added - (source.len() - kept), true);
            source.truncate(kept);
        }
        self.has_ended = false;
    }

    /// The source text that is still to be read from the chunks in hand.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.streams.iter().map(|stream| Span {
            start: stream.origin.unpinned(),
            len: stream.chunk.len() as u32,
        })
    }
}

/// The length of the first line of `text` or, with no newline, of the longest prefix that splits no
/// word and no run of spaces.
#[inline(always)]
fn line_or_atoms(text: &str, alphabet: Alphabet) -> Option<usize> {
    let bytes = text.as_bytes();
    memchr::memchr(b'\n', bytes)
        .map(|newline| newline + 1)
        .or_else(|| {
            let splits_spaces =
                |at: usize| bytes[at - 1] == b' ' && bytes.get(at).is_none_or(|&next| next == b' ');
            (1..=text.len()).rfind(|&at| {
                text.is_char_boundary(at)
                    && !alphabet.is_word_before(bytes, at)
                    && !splits_spaces(at)
            })
        })
}

/// Appends `text` with the character S16 turned into S17. Returns `false` if S17 was needed and is
/// not a character.
#[inline(always)]
fn translate(text: &str, origin: Position, variables: &VariableStore, source: &mut Text) -> bool {
    let character = |variable| {
        u32::try_from(variables[variable])
            .ok()
            .and_then(char::from_u32)
    };
    let mut done = 0;
    if let Some(from) = character(SystemVariable::TranslateFrom) {
        let to = character(SystemVariable::TranslateTo)
            .unwrap_or('?')
            .to_string();
        for (at, found) in text.match_indices(from) {
            source.push(&text.as_bytes()[done..at], Some(origin.advance(done)));
            source.push(to.as_bytes(), Some(origin.advance(at).pinned()));
            done = at + found.len();
        }
    }
    source.push(&text.as_bytes()[done..], Some(origin.advance(done)));
    done == 0 || character(SystemVariable::TranslateTo).is_some()
}
