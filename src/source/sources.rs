//! Every text that a run has read.

use super::stream::Stream;
use super::{Decoder, Decoding, FileLine, Line, Position, ReadError, SourceId, Span, escape};
use std::cell::OnceCell;
use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

/// How much streamed text may pile up before it is swept. Memory that is reused costs no page faults.
const SWEEP_AFTER_BYTES: usize = 1 << 19;

/// The same while a pipe is read, since ML/I can rewind that only if its start has been kept.
const SWEEP_PIPE_AFTER_BYTES: usize = 6 << 20;

/// A position as a person names it. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub name: &'a str,
    pub line: u64,
    pub column: u64,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", escape(self.name), self.line, self.column)
    }
}

/// The line on which a span starts, and the bytes of that line which it covers.
pub struct Excerpt<'a> {
    pub location: Location<'a>,
    pub line: &'a str,
    pub range: Range<usize>,
}

/// A file as it was when it was read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FileVersion {
    file: PathBuf,
    modified: Option<SystemTime>,
}

/// Holds source text so that messages can quote it and a replay can read it again.
///
/// A stream is kept as chunks, and an engine that [sweeps](Self::sweep) keeps only those that it may yet point at.
#[derive(Default)]
pub struct Sources {
    all: Vec<Source>,
    built_in: Vec<SourceId>,
    /// The sources that hold chunks which a sweep may drop.
    streamed: Vec<SourceId>,
    streamed_since_sweep: usize,
    kept_by_sweep: usize,
    /// Set where runs are replayed, and so must find their input again.
    keeps_everything: bool,
}

struct Source {
    name: String,
    path: Option<PathBuf>,
    modified: Option<SystemTime>,
    chunks: Vec<Chunk>,
    stream: Option<Box<Stream>>,
    /// The offsets of the first chunk's newlines, once many lines may be wanted.
    newlines: OnceCell<Vec<usize>>,
}

#[derive(Clone)]
struct Chunk {
    text: Rc<str>,
    offset: u64,
    line: u64,
    column: u64,
}

impl Chunk {
    fn end(&self) -> u64 {
        self.offset + self.text.len() as u64
    }

    fn line_and_column(&self, at: usize) -> (u64, u64) {
        let before = &self.text[..at];
        let line = self.line + bytecount::count(before.as_bytes(), b'\n') as u64;
        match memchr::memrchr(b'\n', before.as_bytes()) {
            Some(newline) => (line, before[newline..].chars().count() as u64),
            None => (line, self.column + before.chars().count() as u64),
        }
    }
}

impl Sources {
    /// Sources that a sweep leaves alone, for runs that are replayed.
    pub fn recording() -> Self {
        Self {
            keeps_everything: true,
            ..Self::default()
        }
    }

    pub fn add_text(&mut self, name: &str, text: &str) -> SourceId {
        self.add_lines(name, 1, text)
    }

    /// Adds a text that is built into the program, unless it is here already.
    pub fn add_once(&mut self, name: &str, text: &str) -> SourceId {
        let known = self
            .built_in
            .iter()
            .copied()
            .find(|&id| self.name(id) == name);
        known.unwrap_or_else(|| {
            let id = self.add_text(name, text);
            self.built_in.push(id);
            id
        })
    }

    /// Adds a text unless it is here under the same name, so that a replay gets the same positions.
    pub fn add_unless_known(&mut self, name: &str, text: &str) -> SourceId {
        let known = self
            .ids()
            .find(|&id| self.name(id) == name && *self.text(id) == *text);
        known.unwrap_or_else(|| self.add_text(name, text))
    }

    pub fn is_built_in(&self, source: SourceId) -> bool {
        self.built_in.contains(&source)
    }

    /// Adds text that stands at `first_line` of a longer whole, as a line of a script does.
    pub fn add_lines(&mut self, name: &str, first_line: u64, text: &str) -> SourceId {
        self.add_at(
            Location {
                name,
                line: first_line,
                column: 1,
            },
            text,
        )
    }

    /// Adds text that starts part of the way along a line.
    pub fn add_at(&mut self, start: Location, text: &str) -> SourceId {
        self.add(
            start.name,
            vec![Chunk {
                text: text.into(),
                offset: 0,
                line: start.line,
                column: start.column,
            }],
            None,
        )
    }

    /// Adds undecoded input, to be read when it is wanted.
    pub fn add_stream(
        &mut self,
        name: &str,
        reader: Box<dyn Read>,
        decoding: &Decoding,
    ) -> SourceId {
        let stream = Stream::new(reader, Decoder::new(name, decoding));
        let id = self.add(name, Vec::new(), Some(Box::new(stream)));
        self.streamed.push(id);
        id
    }

    fn add(&mut self, name: &str, chunks: Vec<Chunk>, stream: Option<Box<Stream>>) -> SourceId {
        self.all.push(Source {
            name: name.to_owned(),
            path: None,
            modified: None,
            chunks,
            stream,
            newlines: OnceCell::new(),
        });
        SourceId(self.all.len() as u32 - 1)
    }

    /// Records the canonical path of a file, by which a file that includes itself is known.
    pub fn set_path(&mut self, source: SourceId, path: PathBuf, modified: Option<SystemTime>) {
        let source = &mut self.all[source.0 as usize];
        (source.path, source.modified) = (Some(path), modified);
    }

    pub fn version(&self, source: SourceId) -> FileVersion {
        FileVersion {
            file: self.file(source).to_owned(),
            modified: self.get(source).and_then(|source| source.modified),
        }
    }

    /// Closes a stream that will not be read.
    pub fn close(&mut self, source: SourceId) {
        self.all[source.0 as usize].stream = None;
    }

    pub fn path(&self, source: SourceId) -> Option<&Path> {
        self.get(source)?.path.as_deref()
    }

    pub fn name(&self, source: SourceId) -> &str {
        self.get(source).map_or("", |source| &source.name)
    }

    pub fn rename(&mut self, source: SourceId, name: String) {
        self.all[source.0 as usize].name = name;
    }

    /// Oldest first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = SourceId> + use<> {
        (0..self.all.len() as u32).map(SourceId)
    }

    /// What is the same in every source that holds part or all of one file: its path, or else its name.
    pub fn file(&self, source: SourceId) -> &Path {
        self.path(source).unwrap_or(Path::new(self.name(source)))
    }

    /// The lines of a source that was added whole.
    pub fn lines(&self, source: SourceId) -> impl Iterator<Item = Line<'_>> {
        let chunk = self.get(source).and_then(|source| source.chunks.first());
        chunk.into_iter().flat_map(move |chunk| {
            let mut offset = chunk.offset;
            let lines = chunk.text.split_terminator('\n').zip(chunk.line..);
            lines.map(move |(text, number)| {
                let start = Position::new(source, offset);
                offset += text.len() as u64 + 1;
                Line {
                    number,
                    start,
                    text,
                }
            })
        })
    }

    /// The positions of a line, in each source that has it.
    pub fn positions_of(&self, line: &FileLine) -> Vec<Range<Position>> {
        let copies = self.ids().filter(|&id| self.file(id) == line.file);
        let lines = copies.filter_map(|id| self.lines(id).find(|it| it.number == line.number));
        lines.map(Line::positions).collect()
    }

    /// The text of a source that was added whole.
    pub fn text(&self, source: SourceId) -> Rc<str> {
        self.get(source)
            .and_then(|source| source.chunks.first())
            .map(|chunk| chunk.text.clone())
            .unwrap_or_default()
    }

    fn get(&self, source: SourceId) -> Option<&Source> {
        self.all.get(source.0 as usize)
    }

    /// The chunk that starts at `from`, which is the start of a source or the end of a chunk; `None` at the end.
    pub fn read(&mut self, from: Position) -> Result<Option<Rc<str>>, ReadError> {
        let source = &mut self.all[from.source().0 as usize];
        if let Some(chunk) = source
            .chunk_at(from.offset())
            .filter(|chunk| chunk.end() > from.offset())
        {
            return Ok(Some(chunk.text.clone()));
        }
        if source
            .chunks
            .last()
            .is_some_and(|last| last.end() > from.offset())
        {
            return Err(ReadError {
                name: source.name.clone(),
                cause: "it is too long to be read twice".into(),
            });
        }
        let Some(stream) = &mut source.stream else {
            return Ok(None);
        };
        let text = stream.next_text(&source.name)?;
        if text.is_empty() {
            source.stream = None;
            return Ok(None);
        }
        self.streamed_since_sweep += text.len();
        let (line, column) = source
            .chunks
            .last()
            .map_or((1, 1), |last| last.line_and_column(last.text.len()));
        source.chunks.push(Chunk {
            text: text.clone(),
            offset: from.offset(),
            line,
            column,
        });
        Ok(Some(text))
    }

    /// Forgets the chunk at `start`, to which nothing refers, if it is the last but one of its stream.
    pub fn release(&mut self, start: Position) {
        let chunks = &mut self.all[start.source().0 as usize].chunks;
        if let [.., spent, _] = &chunks[..]
            && spent.offset == start.offset()
            && !self.keeps_everything
        {
            self.streamed_since_sweep = self.streamed_since_sweep.saturating_sub(spent.text.len());
            chunks.remove(chunks.len() - 2);
        }
    }

    /// Whether enough has been streamed to pay for a sweep that must look at `cost` spans.
    pub fn wants_sweep(&self, cost: usize) -> bool {
        let is_file = |&id: &SourceId| self.path(id).is_some_and(Path::is_file);
        !self.keeps_everything
            && self.streamed_since_sweep > SWEEP_AFTER_BYTES.max(self.kept_by_sweep).max(cost * 64)
            && (self.streamed_since_sweep > SWEEP_PIPE_AFTER_BYTES
                || self.streamed.iter().all(is_file))
    }

    /// Forgets the streamed text that no `live` span touches, except the newest chunk of a stream still open.
    pub fn sweep(&mut self, live: impl IntoIterator<Item = Span>) {
        let mut wanted = foldhash::HashSet::default();
        for span in live {
            let Some(source) = self.get(span.start.source()) else {
                continue;
            };
            let first = source
                .chunks
                .partition_point(|chunk| chunk.end() <= span.start.offset());
            let touched = source.chunks[first..]
                .iter()
                .take_while(|chunk| chunk.offset < span.end_offset());
            wanted.extend(touched.map(|chunk| Position::new(span.start.source(), chunk.offset)));
        }
        (self.streamed_since_sweep, self.kept_by_sweep) = (0, 0);
        self.streamed.retain(|&id| {
            let source = &mut self.all[id.0 as usize];
            let newest = source
                .stream
                .as_ref()
                .and(source.chunks.last())
                .map(|chunk| chunk.offset);
            source.chunks.retain(|chunk| {
                Some(chunk.offset) == newest || wanted.contains(&Position::new(id, chunk.offset))
            });
            self.kept_by_sweep += source
                .chunks
                .iter()
                .map(|chunk| chunk.text.len())
                .sum::<usize>();
            source.stream.is_some() || !source.chunks.is_empty()
        });
    }

    /// The line of a position in a source that was added whole. It is quick enough for a long table.
    pub fn line_number(&self, position: Position) -> Option<u64> {
        let source = self.get(position.source())?;
        let chunk = source.chunks.first()?;
        let find_all = || memchr::memchr_iter(b'\n', chunk.text.as_bytes()).collect();
        let newlines = source.newlines.get_or_init(find_all);
        let before = newlines.partition_point(|&at| (at as u64) < position.offset());
        Some(chunk.line + before as u64)
    }

    pub fn locate(&self, position: Position) -> Option<Location<'_>> {
        self.excerpt(Span::at(position))
            .map(|excerpt| excerpt.location)
    }

    /// `None` if the text has been swept away.
    pub fn excerpt(&self, span: Span) -> Option<Excerpt<'_>> {
        let source = self.get(span.start.source())?;
        let chunk = source.chunk_at(span.start.offset())?;
        let text = &*chunk.text;
        let start = text.floor_char_boundary((span.start.offset() - chunk.offset) as usize);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..]
            .find('\n')
            .map_or(text.len(), |newline| start + newline);
        let end = text.ceil_char_boundary((start + span.len as usize).min(line_end));
        let (line, column) = chunk.line_and_column(start);
        Some(Excerpt {
            location: Location {
                name: &source.name,
                line,
                column,
            },
            line: &text[line_start..line_end],
            range: start - line_start..end - line_start,
        })
    }
}

impl Source {
    fn chunk_at(&self, offset: u64) -> Option<&Chunk> {
        let after = self.chunks.partition_point(|chunk| chunk.offset <= offset);
        self.chunks[..after]
            .last()
            .filter(|chunk| offset <= chunk.end())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sweep_keeps_what_is_live_and_its_line_numbers() {
        let mut sources = Sources::default();
        let id = sources.add_stream(
            "long",
            Box::new(std::io::Cursor::new("ä line\n".repeat(50_000))),
            &Decoding::default(),
        );
        let mut next = Position::new(id, 0);
        while let Some(text) = sources.read(next).unwrap() {
            next = next.advance(text.len());
        }
        let live = Position::new(id, 8 * 30_000 + 3);
        sources.sweep([Span::at(live)]);
        assert_eq!(sources.locate(live).unwrap().to_string(), "long:30001:3");
        assert_eq!(sources.locate(Position::new(id, 0)), None);
    }
}
