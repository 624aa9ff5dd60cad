//! Sources, lines and columns, in the editor's terms.

use super::protocol::{InitializeArguments, Place, Source};
use crate::source::{Position, SourceId, Sources, Span};
use foldhash::HashMap;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Positions {
    lines_start_at_0: bool,
    columns_start_at_0: bool,
    /// What the editor calls each file that it has named. A link gives a file two names, and the
    /// other would open a second tab.
    aliases: HashMap<PathBuf, PathBuf>,
}

impl Positions {
    pub fn new(arguments: &InitializeArguments) -> Self {
        Self {
            lines_start_at_0: arguments.lines_start_at1 == Some(false),
            columns_start_at_0: arguments.columns_start_at1 == Some(false),
            aliases: HashMap::default(),
        }
    }

    pub fn add_alias(&mut self, path: &Path) {
        if let (true, Ok(file)) = (path.is_absolute(), path.canonicalize()) {
            self.aliases.insert(file, path.to_owned());
        }
    }

    pub fn line_from_editor(&self, line: u64) -> u64 {
        line.saturating_add(self.lines_start_at_0.into())
    }

    pub fn line_to_editor(&self, line: u64) -> u64 {
        line.saturating_sub(self.lines_start_at_0.into())
    }

    /// A text that is in no file, such as the prelude's, is given by reference.
    pub fn source(&self, source: SourceId, sources: &Sources) -> Source {
        let file = sources.path(source).filter(|it| it.to_str().is_some());
        let path = file.map(|file| self.aliases.get(file).map_or(file, PathBuf::as_path));
        let name = path.and_then(|path| path.file_name()?.to_str());
        Source {
            name: Some(name.unwrap_or(sources.name(source)).into()),
            path: path.map(Path::to_owned),
            source_reference: path.map_or(source.index() + 1, |_| 0),
        }
    }

    /// The source that [`source`](Self::source) gave this reference to.
    pub fn referred_to(reference: usize, sources: &Sources) -> Option<SourceId> {
        sources.ids().nth(reference.checked_sub(1)?)
    }

    pub fn place(&self, span: Span, sources: &Sources) -> Option<Place> {
        let (line, column) = self.line_and_column(span.start, sources)?;
        let end = Position::new(span.start.source(), span.end_offset());
        let (end_line, end_column) = self.line_and_column(end, sources).unzip();
        Some(Place {
            source: Some(self.source(span.start.source(), sources)),
            line,
            column,
            end_line,
            end_column,
        })
    }

    /// The protocol counts columns in units of UTF-16.
    fn line_and_column(&self, position: Position, sources: &Sources) -> Option<(u64, u64)> {
        let excerpt = sources.excerpt(Span::at(position))?;
        let before = &excerpt.line[..excerpt.range.start];
        let column = before.encode_utf16().count() as u64 + u64::from(!self.columns_start_at_0);
        Some((self.line_to_editor(excerpt.location.line), column))
    }
}
