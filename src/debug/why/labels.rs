//! Origins that stand for the addresses at which text lay when a replay began.

use crate::engine::Address;
use crate::source::{Position, SourceId};

/// A byte as a replay found it.
#[derive(Clone, Copy)]
pub struct Label {
    pub address: Address,
    /// `None` if the run had not kept it.
    pub written_at: Option<Position>,
}

#[derive(Default)]
pub struct Labels {
    /// The label of the first byte of each run of text, after the offset that stands for it.
    runs: Vec<(u64, Label)>,
    next_offset: u64,
}

impl Labels {
    pub fn add(&mut self, address: Address, len: usize, written_at: Option<Position>) -> Position {
        let offset = self.next_offset;
        self.next_offset += len as u64;
        self.runs.push((
            offset,
            Label {
                address,
                written_at,
            },
        ));
        Position::new(SourceId::LABELS, offset)
    }

    /// The label of the byte with this origin. A byte that has been computed since has none.
    pub fn get(&self, origin: Position) -> Option<Label> {
        if origin.source() != SourceId::LABELS || origin.is_pinned() {
            return None;
        }
        let later = self.runs.partition_point(|run| run.0 <= origin.offset());
        let &(offset, first) = self.runs[..later].last()?;
        let within = origin.offset() - offset;
        Some(Label {
            address: Address {
                offset: first.address.offset + within,
                ..first.address
            },
            written_at: first.written_at.map(|it| it.advance(within as usize)),
        })
    }

    /// Where the text with this origin was written. If that is not known, it is a position that is in no source and has no label.
    pub fn real(&self, origin: Position) -> Position {
        let Some(label) = self.get(origin.unpinned()) else {
            return origin;
        };
        match label.written_at {
            Some(real) if !origin.is_pinned() => real,
            real => real.unwrap_or(origin).pinned(),
        }
    }
}
