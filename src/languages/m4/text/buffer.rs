//! Bytes, with where each was written if that is being kept.

use crate::source::{MAX_PIECES, Piece, Position, each_run, origin_at, pieces_within};
use std::ops::Range;

/// So much is copied whole, even if less is wanted.
pub const BLOCK_BYTES: usize = 32;

const MAX_PIECES_SCANNED: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Text {
    bytes: Vec<u8>,
    pieces: Vec<Piece>,
}

/// Part of a [`Text`].
#[derive(Clone, Copy)]
pub struct Slice<'a> {
    text: &'a Text,
    start: usize,
    end: usize,
}

impl Text {
    pub fn new(bytes: &[u8], origin: Option<Position>) -> Self {
        Self::from_bytes(bytes.into(), origin)
    }

    pub fn from_bytes(bytes: Vec<u8>, origin: Option<Position>) -> Self {
        let piece = origin
            .filter(|_| !bytes.is_empty())
            .map(|it| Piece::new(0, bytes.len(), it));
        Self {
            bytes,
            pieces: piece.into_iter().collect(),
        }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The bytes that a copy takes.
    pub fn memory_size(&self) -> usize {
        self.bytes.len() + size_of_val(&self.pieces[..])
    }

    #[inline]
    pub fn slice(&self, Range { start, end }: Range<usize>) -> Slice<'_> {
        Slice {
            text: self,
            start,
            end,
        }
    }

    #[inline]
    pub fn whole(&self) -> Slice<'_> {
        self.slice(0..self.len())
    }

    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8], origin: Option<Position>) {
        if let Some(origin) = origin {
            self.push_piece(Piece::new(self.len(), bytes.len(), origin));
        }
        self.bytes.extend_from_slice(bytes);
    }

    /// Adds the first `len` bytes of `padded`, which have no origin.
    #[inline(always)]
    pub fn push_padded(&mut self, padded: &[u8], len: usize) {
        // A copy of a fixed size needs no call.
        match padded.first_chunk::<BLOCK_BYTES>() {
            Some(block) if len <= BLOCK_BYTES => {
                let end = self.len() + len;
                self.bytes.extend_from_slice(block);
                self.bytes.truncate(end);
            }
            _ => self.bytes.extend_from_slice(&padded[..len]),
        }
    }

    #[inline]
    pub fn append(&mut self, slice: Slice) {
        for piece in slice.pieces() {
            let at = self.len() + piece.at as usize;
            self.push_piece(Piece::new(at, piece.len as usize, piece.origin));
        }
        self.bytes.extend_from_slice(slice.bytes());
    }

    /// For giving origins to bytes that are about to be added.
    #[inline(always)]
    pub fn pieces_mut(&mut self) -> &mut Vec<Piece> {
        &mut self.pieces
    }

    #[inline(always)]
    fn push_piece(&mut self, piece: Piece) {
        if let Some(last) = self.pieces.last_mut()
            && last.end() == piece.at as usize
            && last.origin.advance(last.len as usize) == piece.origin
        {
            last.len += piece.len;
        } else if piece.len > 0 && self.pieces.len() < MAX_PIECES {
            self.pieces.push(piece);
        }
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.bytes.truncate(len);
        if !self.pieces.is_empty() {
            self.truncate_pieces(len);
        }
    }

    #[inline(never)]
    fn truncate_pieces(&mut self, len: usize) {
        let last = self.pieces.iter().rposition(|it| (it.at as usize) < len);
        self.pieces.truncate(last.map_or(0, |last| last + 1));
        if let Some(last) = self.pieces.last_mut() {
            last.len = last.len.min(len as u32 - last.at);
        }
    }

    /// Gives each run of text the origin that `relabel` makes of its own and its length.
    pub fn relabel(&mut self, mut relabel: impl FnMut(Position, usize) -> Position) {
        for piece in &mut self.pieces {
            piece.origin = relabel(piece.origin, piece.len as usize);
        }
    }
}

impl<'a> Slice<'a> {
    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        &self.text.bytes[self.start..self.end]
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.end - self.start
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Its bytes, and whatever follows them.
    pub fn padded(self) -> &'a [u8] {
        &self.text.bytes[self.start..]
    }

    /// Its bytes, and whatever comes before them.
    #[inline(always)]
    pub fn with_text_before(self) -> &'a [u8] {
        &self.text.bytes[..self.end]
    }

    /// Whether the two have the same bytes. Short ones are compared with no call.
    #[inline(always)]
    pub fn is_same(self, other: Self) -> bool {
        let (one, other) = (self.bytes(), other.bytes());
        one.len() == other.len()
            && if one.len() < 8 {
                one.iter().zip(other).all(|(a, b)| a == b)
            } else {
                one == other
            }
    }

    /// Where it starts in its text.
    #[inline]
    pub fn offset(self) -> usize {
        self.start
    }

    #[inline]
    pub fn part(self, range: Range<usize>) -> Self {
        self.text
            .slice(self.start + range.start..self.start + range.end)
    }

    #[inline(always)]
    pub fn has_origins(self) -> bool {
        !self.text.pieces.is_empty()
    }

    /// With offsets counted from its start.
    #[inline]
    pub fn pieces(self) -> impl Iterator<Item = Piece> + 'a {
        pieces_within(&self.text.pieces, self.start..self.end)
    }

    /// The whole pieces that overlap it, last first, with their offsets in its text.
    #[inline(always)]
    pub fn pieces_backwards(self) -> impl Iterator<Item = &'a Piece> {
        let (pieces, is_before) = (&self.text.pieces, |piece: &Piece| {
            (piece.at as usize) < self.end
        });
        // An argument is near the end of its text, and most macros have few pieces.
        let near = pieces.len().saturating_sub(MAX_PIECES_SCANNED);
        let count = match pieces[near..].iter().rposition(is_before) {
            Some(last) => near + last + 1,
            None => pieces[..near].partition_point(is_before),
        };
        pieces[..count]
            .iter()
            .rev()
            .take_while(move |piece| piece.end() > self.start)
    }

    /// Where its first byte was written.
    pub fn origin(self) -> Option<Position> {
        origin_at(&self.text.pieces, self.start).filter(|_| !self.is_empty())
    }

    pub fn each_run(self, visit: impl FnMut(&[u8], Option<Position>)) {
        let Text { bytes, pieces } = self.text;
        each_run(bytes, pieces, self.start..self.end, visit);
    }

    #[inline]
    pub fn to_text(self) -> Text {
        let mut text = Text::from_bytes(self.bytes().into(), None);
        if self.has_origins() {
            self.pieces().for_each(|piece| text.push_piece(piece));
        }
        text
    }
}
