//! The files of a text, read a line at a time.

use crate::files;
use crate::source::{Decoding, Position, ReadError, Sources};
use std::collections::VecDeque;
use std::path::PathBuf;
use std::rc::Rc;

/// A line with its newline, or a part of a very long one.
pub struct Line {
    pub text: String,
    pub file: Rc<str>,
    pub number: u64,
}

pub enum Input {
    Line(Line),
    End,
    /// Ctrl-C.
    Break,
}

/// It keeps only the block that it is reading, so a text may be of any length.
pub struct Text {
    paths: VecDeque<PathBuf>,
    decoding: Decoding,
    file: Option<File>,
}

impl Text {
    /// Makes sure that every file can be opened, before any is read.
    pub fn open(paths: &[PathBuf], decoding: &Decoding) -> Result<Self, ReadError> {
        // Opening a pipe twice would lose what is in it.
        for path in paths
            .iter()
            .filter(|it| it.is_file() || it.is_dir() || !it.exists())
        {
            files::stream_source(&mut Sources::default(), path, decoding)?;
        }
        Ok(Self {
            paths: paths.iter().cloned().collect(),
            decoding: decoding.clone(),
            file: None,
        })
    }

    pub fn next_input(&mut self) -> Result<Input, ReadError> {
        loop {
            if let Some(line) = self
                .file
                .as_mut()
                .map(File::next_line)
                .transpose()?
                .flatten()
            {
                return Ok(Input::Line(line));
            }
            let Some(path) = self.paths.pop_front() else {
                return Ok(Input::End);
            };
            let mut sources = Sources::default();
            let source = files::stream_source(&mut sources, &path, &self.decoding)?;
            self.file = Some(File::new(sources, Position::new(source, 0)));
        }
    }
}

struct File {
    sources: Sources,
    name: Rc<str>,
    block: Rc<str>,
    block_start: Position,
    /// How much of the block has been given.
    taken: usize,
    lines_ended: u64,
    is_mid_line: bool,
}

impl File {
    fn new(sources: Sources, start: Position) -> Self {
        Self {
            name: sources.name(start.source()).into(),
            sources,
            block: "".into(),
            block_start: start,
            taken: 0,
            lines_ended: 0,
            is_mid_line: false,
        }
    }

    /// A last line is given a newline if it has none.
    fn next_line(&mut self) -> Result<Option<Line>, ReadError> {
        if self.taken == self.block.len() {
            let next = self.block_start.advance(self.block.len());
            (self.block, self.taken) = (self.sources.read(next)?.unwrap_or_default(), 0);
            self.sources
                .release(std::mem::replace(&mut self.block_start, next));
        }
        let rest = &self.block[self.taken..];
        let Some(text) = rest
            .split_inclusive('\n')
            .next()
            .or(self.is_mid_line.then_some("\n"))
        else {
            return Ok(None);
        };
        let line = Line {
            text: text.to_owned(),
            file: self.name.clone(),
            number: self.lines_ended + 1,
        };
        self.taken += text.len().min(rest.len());
        self.is_mid_line = !text.ends_with('\n');
        self.lines_ended += u64::from(!self.is_mid_line);
        Ok(Some(line))
    }
}
