//! Origins that stand for a record, so that an observer can follow text as an engine copies it.

use crate::source::{Position, SourceId, Span};

pub struct Record<T> {
    /// The first of the synthetic offsets that stand for this copy.
    offset: u64,
    written_at: Position,
    pub value: T,
}

pub struct SyntheticOrigins<T> {
    records: Vec<Record<T>>,
    next_offset: u64,
}

impl<T> Default for SyntheticOrigins<T> {
    fn default() -> Self {
        Self {
            records: Vec::new(),
            next_offset: 0,
        }
    }
}

impl<T> SyntheticOrigins<T> {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// A new origin for a copy of `len` bytes that came from `origin`.
    pub fn add(&mut self, origin: Position, len: usize, value: T) -> Position {
        let offset = self.next_offset;
        // The gap keeps an engine from taking two copies for one run of text.
        self.next_offset += len as u64 + 1;
        self.records.push(Record {
            offset,
            written_at: self.real(origin),
            value,
        });
        Position::new(SourceId::SYNTHETIC, offset)
    }

    /// The copy that a synthetic position lies in, and how far into it.
    pub fn record(&self, position: Position) -> Option<(&Record<T>, usize)> {
        if position.source() != SourceId::SYNTHETIC {
            return None;
        }
        let later = self
            .records
            .partition_point(|record| record.offset <= position.offset());
        let record = self.records[..later].last()?;
        Some((record, (position.offset() - record.offset) as usize))
    }

    /// Where the text at `position` was written.
    pub fn real(&self, position: Position) -> Position {
        let real = self.record(position).map_or(position, |(record, within)| {
            record.written_at.advance(within)
        });
        match position.is_pinned() {
            true => real.pinned(),
            false => real,
        }
    }

    pub fn real_span(&self, span: Span) -> Span {
        let last = span.start.advance((span.len as usize).saturating_sub(1));
        Span::between(self.real(span.start), self.real(last))
    }
}
