//! A source that a frame is reading.

use super::Discard;
use crate::languages::gpm::fault_kind::{Exit, FaultKind};
use crate::languages::gpm::library::Library;
use crate::languages::gpm::syntax::{
    DescriptionFinder, Dialect, Marks, MarksLine, Reader, translate,
};
use crate::languages::gpm::text::{Text, mark};
use crate::source::{Position, SourceId, Sources, Span};
use std::cell::Cell;
use std::rc::Rc;

/// Whose text an input is.
#[derive(Clone, Copy, Debug)]
pub enum Author {
    User,
    Library(&'static Library),
    /// A chain written by `:env write`. Its definitions are the user's, but its own calls ignore them.
    SavedChain,
}

#[derive(Clone, Copy)]
pub enum InputKind {
    /// Text that is not a file, and so cannot name its own marks.
    Text,
    File,
    /// A file whose result is discarded, with the state of the IMPORT outside this one.
    Import(Option<Discard>),
    /// A file with no marks in it.
    Verbatim,
}

/// How source is read just now.
pub struct Syntax<'a> {
    pub dialect: &'a Dialect,
    pub marks: &'a Marks,
    /// Whether REM is the built-in.
    pub has_rem: bool,
}

/// A source being read, with the part of it that is still needed.
#[derive(Clone)]
pub struct Input {
    text: Text,
    source: SourceId,
    author: Author,
    kind: InputKind,
    /// The marks that it is read with, in place of those in force.
    own_marks: Option<Rc<Marks>>,
    /// Where the next chunk starts, if there may be one.
    next: Option<Position>,
    /// Where the latest chunk starts, and how many texts had been stored when it was read.
    latest: Option<(Position, u64)>,
    /// How much of the text has had the links of its calls prefetched.
    pub prefetched: Cell<usize>,
    reader: Reader,
    descriptions: DescriptionFinder,
}

impl Input {
    /// The user's source, to be read a chunk at a time.
    pub fn new(source: SourceId, kind: InputKind) -> Self {
        Self {
            kind,
            next: Some(Position::new(source, 0)),
            ..Self::empty(source)
        }
    }

    pub fn with_marks(self, marks: Marks) -> Self {
        Self {
            own_marks: Some(marks.into()),
            ..self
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
            kind: InputKind::Text,
            own_marks: None,
            next: None,
            latest: None,
            prefetched: Cell::new(0),
            reader: Reader::default(),
            descriptions: DescriptionFinder::default(),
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

    pub fn kind(&self) -> InputKind {
        self.kind
    }

    pub fn own_marks(&self) -> Option<&Rc<Marks>> {
        self.own_marks.as_ref()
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
        syntax: &Syntax,
    ) -> Result<bool, Exit> {
        self.latest = self.next.map(|start| (start, texts_stored));
        let Some(position) = self.next.take() else {
            return Ok(false);
        };
        let Some(chunk) = sources.read(position)? else {
            return Ok(false);
        };
        self.text.drop_front(finished);
        self.prefetched.set(0);
        self.append(&chunk, position, syntax)?;
        self.next = (self.reader != Reader::Halted).then(|| position.advance(chunk.len()));
        Ok(true)
    }

    fn append(&mut self, chunk: &str, start: Position, syntax: &Syntax) -> Result<(), FaultKind> {
        match self.kind {
            InputKind::Verbatim => {
                self.text.push_plain(chunk, start);
                return Ok(());
            }
            InputKind::File | InputKind::Import(_) if start.offset() == 0 => {
                self.take_marks_line(chunk, syntax.dialect)?
            }
            _ => {}
        }
        let marks = self.own_marks.as_deref().unwrap_or(syntax.marks);
        let plain = match syntax.has_rem {
            true => self.descriptions.find(chunk, marks),
            false => Vec::new(),
        };
        self.reader
            .read_with_plain(chunk, plain, start, marks, &mut self.text);
        Ok(())
    }

    fn take_marks_line(&mut self, chunk: &str, dialect: &Dialect) -> Result<(), FaultKind> {
        if let Some(MarksLine { range, marks }) = MarksLine::of(chunk, dialect) {
            let bad = |error| FaultKind::BadMarks(Box::new((Span::new(self.source, range), error)));
            (self.own_marks, self.reader) = (Some(marks.map_err(bad)?.into()), Reader::InComment);
        }
        Ok(())
    }
}
