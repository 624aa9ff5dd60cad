//! Text with its source positions.

use crate::source::{MAX_PIECES, Piece, Position, Span, origin_at, pieces_within};
use std::ops::Range;

/// UTF-8 and startlines. `pieces` gives the origins of the parts that are tracked.
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub bytes: Vec<u8>,
    pub pieces: Vec<Piece>,
}

impl Text {
    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Appends bytes that were written together at `origin`.
    #[inline]
    pub fn push(&mut self, bytes: &[u8], origin: Option<Position>) {
        if let Some(origin) = origin {
            self.record(Piece::new(self.len(), bytes.len(), origin));
        }
        self.bytes.extend_from_slice(bytes);
    }

    /// Appends part of another text, with its origins.
    pub fn append(&mut self, from: &Text, range: Range<usize>) {
        for piece in pieces_within(&from.pieces, range.clone()) {
            self.record(Piece {
                at: piece.at + self.len() as u32,
                ..piece
            });
        }
        self.bytes.extend_from_slice(&from.bytes[range]);
    }

    #[inline]
    fn record(&mut self, piece: Piece) {
        let has_room = self.pieces.len() < MAX_PIECES;
        match self.pieces.last_mut() {
            Some(last)
                if last.end() == piece.at as usize
                    && last.origin.advance(last.len as usize) == piece.origin =>
            {
                last.len += piece.len;
            }
            _ if has_room && piece.len > 0 => self.pieces.push(piece),
            _ => {}
        }
    }

    pub fn part(&self, range: Range<usize>) -> Self {
        let mut part = Self {
            bytes: Vec::with_capacity(range.len()),
            pieces: Vec::new(),
        };
        part.append(self, range);
        part.pieces.shrink_to_fit();
        part
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.bytes.truncate(len);
        while let Some(last) = self.pieces.last_mut().filter(|last| last.end() > len) {
            match len.checked_sub(last.at as usize) {
                Some(kept @ 1..) => last.len = kept as u32,
                _ => drop(self.pieces.pop()),
            }
        }
    }

    pub fn drop_front(&mut self, len: usize) {
        self.pieces = pieces_within(&self.pieces, len..self.len()).collect();
        self.bytes.drain(..len);
    }

    /// A startline has no origin, so it takes that of the character after it.
    #[inline]
    pub fn origin(&self, offset: usize) -> Option<Position> {
        origin_at(&self.pieces, offset).or_else(|| origin_at(&self.pieces, offset + 1))
    }

    /// The source text that `range` was copied from.
    pub fn span(&self, range: Range<usize>) -> Option<Span> {
        let first = self.origin(range.start)?;
        let last = range
            .end
            .checked_sub(1)
            .and_then(|last| origin_at(&self.pieces, last));
        Some(Span::between(first, last.unwrap_or(first)))
    }
}
