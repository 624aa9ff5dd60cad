//! Text in internal form, with the origins of some of it.

use super::padded_vec::PaddedVec;
use crate::engine::{Address, Labeller};
use crate::source::{MAX_PIECES, Piece, Position, each_run, origin_at, pieces_within};
use std::ops::Range;

/// A text that can grow.
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub bytes: PaddedVec<u8>,
    pub pieces: PaddedVec<Piece>,
}

/// A text to read from. Its bytes are padded, so a whole block can be read from anywhere in it.
#[derive(Clone, Copy, Default)]
pub struct View<'a> {
    pub bytes: &'a [u8],
    pub pieces: &'a [Piece],
}

impl View<'_> {
    #[inline(always)]
    pub fn origin(self, offset: usize) -> Option<Position> {
        origin_at(self.pieces, offset)
    }
}

impl Text {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View {
            bytes: self.bytes.padded(),
            pieces: &self.pieces,
        }
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize, pieces: usize) {
        self.bytes.truncate(len);
        self.pieces.truncate(pieces);
    }

    /// Keeps the first `len` bytes, and their origins.
    pub fn cut(&mut self, len: usize) {
        let pieces = self.pieces.partition_point(|it| (it.at as usize) < len);
        self.truncate(len, pieces);
        if let Some(last) = self.pieces.last_mut() {
            last.len = last.len.min(len as u32 - last.at);
        }
    }

    /// Gives every byte a new origin. `start` is the address of the first. No piece crosses one of the `breaks`,
    /// which are in order, and each is told the index of the piece that follows it.
    pub fn label<'a>(
        &mut self,
        start: Address,
        breaks: impl Iterator<Item = (usize, &'a mut u32)>,
        label: &mut Labeller,
    ) {
        let (mut pieces, mut done) = (PaddedVec::default(), 0);
        for (at, first_piece) in breaks {
            pieces.add_labels(self.view(), done..at, start, label);
            (*first_piece, done) = (pieces.len() as u32, at);
        }
        pieces.add_labels(self.view(), done..self.len(), start, label);
        self.pieces = pieces;
    }

    /// Drops the first `len` bytes.
    pub fn drop_front(&mut self, len: usize) {
        if len > 0 {
            let pieces: Vec<Piece> = pieces_within(&self.pieces, len..self.len()).collect();
            self.pieces.truncate(0);
            self.pieces.extend(&pieces);
            self.bytes.copy_within(len.., 0);
            self.bytes.truncate(self.len() - len);
        }
    }

    /// Appends source text as it is, so that none of it is a mark.
    pub fn push_plain(&mut self, source: &str, origin: Position) {
        if !source.is_empty() {
            self.pieces
                .add(Piece::new(self.len(), source.len(), origin));
            self.bytes.extend(source.as_bytes());
        }
    }

    /// Appends `range` of another text. `map_origin` chooses the origin of each piece copied.
    #[inline(always)]
    pub fn append(
        &mut self,
        from: View,
        range: Range<usize>,
        map_origin: impl FnMut(Piece) -> Position,
    ) {
        self.append_bytes(from.bytes, range.clone());
        self.copy_origins(from, range, map_origin);
    }

    #[inline(always)]
    pub fn append_bytes(&mut self, from: &[u8], range: Range<usize>) {
        self.bytes.extend_with::<32>(from, range, |byte| byte);
    }

    /// Records that the bytes just appended are a copy of `range` of another text.
    #[inline(always)]
    pub fn copy_origins(
        &mut self,
        from: View,
        range: Range<usize>,
        map_origin: impl FnMut(Piece) -> Position,
    ) {
        let at = self.len() - (range.end - range.start);
        self.pieces.add_copies(at, from.pieces, range, map_origin);
    }
}

impl PaddedVec<Piece> {
    /// The piece must not be empty.
    #[inline(always)]
    pub fn add(&mut self, piece: Piece) {
        if self.len() < MAX_PIECES {
            self.push(piece);
        }
    }

    /// Adds a piece for each run in `range` of a text whose address is `start`, whether it has an origin or not.
    pub fn add_labels(
        &mut self,
        text: View,
        range: Range<usize>,
        start: Address,
        label: &mut Labeller,
    ) {
        let mut at = range.start;
        each_run(text.bytes, text.pieces, range, |run, origin| {
            let offset = start.offset + at as u64;
            let origin = label(Address { offset, ..start }, run.len(), origin);
            self.add(Piece::new(at, run.len(), origin));
            at += run.len();
        });
    }

    /// Adds the origins of `range` in a text that has these `pieces`, for a copy of it at offset `at`.
    #[inline(always)]
    pub fn add_copies(
        &mut self,
        at: usize,
        pieces: &[Piece],
        range: Range<usize>,
        mut map_origin: impl FnMut(Piece) -> Position,
    ) {
        for piece in pieces_within(pieces, range) {
            self.add(Piece::new(
                at + piece.at as usize,
                piece.len as usize,
                map_origin(piece),
            ));
        }
    }
}
