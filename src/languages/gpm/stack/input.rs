//! A source that a frame is reading.

use crate::languages::gpm::library::Library;
use crate::languages::gpm::syntax::{Marks, Reader, translate};
use crate::languages::gpm::text::{Text, mark};
use crate::source::{Position, ReadError, SourceId, Sources};

/// Whose text an input is.
#[derive(Clone, Copy, Debug)]
pub enum Author {
    User,
    Library(&'static Library),
    /// A chain written by `:env write`. Its definitions are the user's, but its own calls ignore them.
    SavedChain,
}

/// A source being read, with the part of it that is still needed.
#[derive(Clone)]
pub struct Input {
    text: Text,
    source: SourceId,
    author: Author,
    /// Where the next chunk starts, if there may be one.
    next: Option<Position>,
    /// Where the latest chunk starts, and how many texts had been stored when it was read.
    latest: Option<(Position, u64)>,
    reader: Reader,
}

impl Input {
    /// The user's source, to be read a chunk at a time.
    pub fn new(source: SourceId) -> Self {
        Self {
            next: Some(Position::new(source, 0)),
            ..Self::empty(source)
        }
    }

    /// No text, but the files that are included from it are sought beside `source`.
    pub fn empty(source: SourceId) -> Self {
        Self::whole(Text::default(), source, Author::User)
    }

    pub fn of_library(library: &'static Library, sources: &mut Sources) -> Self {
        let (text, source) = library.open(sources);
        Self::whole(text, source, Author::Library(library))
    }

    /// Its unquoted calls become library calls, so it loads even if it redefines DEF.
    pub fn of_saved_chain(source: SourceId, text: &str, marks: &Marks) -> Self {
        let mut text = translate(text, Some(Position::new(source, 0)), marks);
        let mut quotes = 0_usize;
        for byte in &mut *text.bytes {
            match *byte {
                mark::OPEN_QUOTE => quotes += 1,
                mark::CLOSE_QUOTE => quotes = quotes.saturating_sub(1),
                mark::CALL if quotes == 0 => *byte = mark::LIBRARY_CALL,
                _ => {}
            }
        }
        Self::whole(text, source, Author::SavedChain)
    }

    fn whole(text: Text, source: SourceId, author: Author) -> Self {
        Self {
            text,
            source,
            author,
            next: None,
            latest: None,
            reader: Reader::default(),
        }
    }

    #[inline(always)]
    pub fn text(&self) -> &Text {
        &self.text
    }

    pub fn source(&self) -> SourceId {
        self.source
    }

    #[inline(always)]
    pub fn author(&self) -> Author {
        self.author
    }

    /// Where the latest chunk starts, if no text has been stored since it was read. `texts_stored` is the count now.
    pub fn unreferenced_chunk(&self, texts_stored: u64) -> Option<Position> {
        let (start, stored_before) = self.latest?;
        (stored_before == texts_stored).then_some(start)
    }

    /// Drops the first `finished` bytes and appends the next chunk. `false` at the end of the source.
    pub fn read_chunk(
        &mut self,
        finished: usize,
        texts_stored: u64,
        sources: &mut Sources,
        marks: &Marks,
    ) -> Result<bool, ReadError> {
        self.latest = self.next.map(|start| (start, texts_stored));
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
