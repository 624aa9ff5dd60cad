//! The places in the source to which a page refers, and the files that they are in.

use super::column::{Column, Table};
use super::utf16::Utf16Offsets;
use crate::source::{Position, SourceId, Sources, Span};
use foldhash::fast::RandomState;
use indexmap::IndexSet;
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Places(IndexSet<Span, RandomState>);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct File {
    pub name: String,
    text: String,
    first_line: u64,
    /// The bytes at its end for which there was no room.
    #[serde(skip)]
    pub bytes_left_out: usize,
}

impl Places {
    pub fn index(&mut self, span: Option<Span>) -> Option<usize> {
        Some(self.0.insert_full(span?).0)
    }

    /// The files have at most `max_bytes` between them. The `main` one comes first. A place in
    /// text that is left out has no file.
    pub fn finish(
        self,
        sources: &Sources,
        main: Option<SourceId>,
        mut max_bytes: usize,
    ) -> (Vec<File>, Table) {
        let used: BTreeSet<_> = self.0.iter().map(|it| it.start.source()).collect();
        let others = used.into_iter().filter(|&id| Some(id) != main);
        let (mut files, mut known) = (Vec::new(), BTreeMap::new());
        for id in main.into_iter().chain(others) {
            let whole = sources.text(id);
            let text = &whole[..whole.floor_char_boundary(max_bytes)];
            max_bytes -= text.len();
            known.insert(id, (files.len(), text.len(), Utf16Offsets::new(text)));
            files.push(File {
                name: sources.name(id).into(),
                text: text.into(),
                first_line: sources.line_number(Position::new(id, 0)).unwrap_or(1),
                bytes_left_out: whole.len() - text.len(),
            });
        }
        let locate = |span: &Span| {
            let (file, len, offsets) = &known[&span.start.source()];
            let (start, end) = (span.start.offset() as usize, span.end_offset() as usize);
            (start < *len).then(|| (*file, offsets.of(start), offsets.of(end)))
        };
        let rows: Vec<_> = self.0.iter().map(locate).collect();
        let table = Table::from([
            ("file", Column::of(&rows, |it| it.map(|it| it.0))),
            ("start", Column::of(&rows, |it| it.map(|it| it.1))),
            ("end", Column::of(&rows, |it| it.map(|it| it.2))),
        ]);
        (files, table)
    }
}
