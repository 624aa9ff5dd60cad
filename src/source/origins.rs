//! Where the bytes of an evaluated text were first written.

use super::{Position, Span};
use std::ops::Range;

/// The most pieces that one store of text records. Past this, origins are forgotten rather than
/// counted against the stack, so that recording them can never change the result of a run.
pub const MAX_PIECES: usize = 1 << 22;

/// Most texts have a few pieces, which a binary search would only slow down.
const MAX_PIECES_SCANNED: usize = 8;

/// `len` bytes from offset `at` of some text, which were written together at `origin`.
///
/// A text's pieces are kept in order of `at` and never overlap. Bytes in no piece have no known origin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Piece {
    pub at: u32,
    pub len: u32,
    pub origin: Position,
}

impl Piece {
    #[inline]
    pub fn new(at: usize, len: usize, origin: Position) -> Self {
        Self {
            at: at as u32,
            len: len as u32,
            origin,
        }
    }

    #[inline]
    pub fn end(self) -> usize {
        self.at as usize + self.len as usize
    }

    /// The source text that the piece stands for.
    pub fn span(self) -> Span {
        if self.origin.is_pinned() {
            Span::at(self.origin)
        } else {
            Span {
                start: self.origin,
                len: self.len,
            }
        }
    }
}

/// The pieces that overlap `range`, cut to fit it, with offsets counted from its start.
#[inline(always)]
pub fn pieces_within(mut pieces: &[Piece], range: Range<usize>) -> impl Iterator<Item = Piece> {
    let Range { start, end } = range;
    if pieces.len() > MAX_PIECES_SCANNED {
        pieces = &pieces[pieces.partition_point(|piece| piece.end() <= start)..];
    }
    std::iter::from_fn(move || {
        loop {
            let piece = pieces
                .split_off_first()
                .filter(|piece| (piece.at as usize) < end)?;
            let (from, to) = (start.max(piece.at as usize), end.min(piece.end()));
            if from < to {
                return Some(Piece::new(
                    from - start,
                    to - from,
                    piece.origin.advance(from - piece.at as usize),
                ));
            }
        }
    })
}

/// Shows `visit` each run of `text[range]`, with its origin if it has one.
#[inline]
pub fn each_run(
    text: &[u8],
    pieces: &[Piece],
    range: Range<usize>,
    mut visit: impl FnMut(&[u8], Option<Position>),
) {
    let (bytes, mut done) = (&text[range.clone()], 0);
    for piece in pieces_within(pieces, range) {
        if done < piece.at as usize {
            visit(&bytes[done..piece.at as usize], None);
        }
        visit(&bytes[piece.at as usize..piece.end()], Some(piece.origin));
        done = piece.end();
    }
    if done < bytes.len() {
        visit(&bytes[done..], None);
    }
}

/// Where the byte at `offset` was written.
#[inline(always)]
pub fn origin_at(pieces: &[Piece], offset: usize) -> Option<Position> {
    let piece = match pieces.len() {
        ..=MAX_PIECES_SCANNED => pieces.iter().find(|piece| piece.end() > offset),
        _ => pieces.get(pieces.partition_point(|piece| piece.end() <= offset)),
    }?;
    Some(piece.origin.advance(offset.checked_sub(piece.at as usize)?))
}
