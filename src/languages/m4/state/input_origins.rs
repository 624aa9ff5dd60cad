//! Where the unread text was written.

use super::Splice;
use crate::languages::m4::text::Slice;
use crate::source::{MAX_PIECES, Piece, Position};

/// `len` bytes that stand on `floor`, of which the first to be read was written at `origin`.
#[derive(Clone, Copy)]
struct Run {
    floor: usize,
    len: usize,
    origin: Position,
}

impl Run {
    fn top(self) -> usize {
        self.floor + self.len
    }
}

/// The runs are in order of height.
#[derive(Clone, Default)]
pub struct InputOrigins(Vec<Run>);

impl InputOrigins {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn memory_size(&self) -> usize {
        size_of_val(&self.0[..])
    }

    pub fn at(&self, height: usize) -> Option<Position> {
        // Mostly it is the next byte that is wanted, so the search starts from the top.
        let run = self.0.iter().rfind(|run| run.floor < height)?;
        Some(run.origin.advance(run.top().checked_sub(height)?))
    }

    pub fn push(&mut self, floor: usize, len: usize, origin: Position) {
        if len > 0 && self.0.len() < MAX_PIECES {
            self.0.push(Run { floor, len, origin });
        }
    }

    #[inline]
    pub fn push_slice(&mut self, floor: usize, slice: Slice) {
        let (start, end) = (slice.offset(), slice.offset() + slice.len());
        if start == end || self.0.len() >= MAX_PIECES {
            return;
        }
        for piece in slice.pieces_backwards() {
            let (from, to) = (start.max(piece.at as usize), end.min(piece.end()));
            self.0.push(Run {
                floor: floor + end - to,
                len: to - from,
                origin: piece.origin.advance(from - piece.at as usize),
            });
        }
    }

    /// The same, beneath text that is there already.
    pub fn insert(&mut self, floor: usize, slice: Slice) {
        if slice.has_origins() {
            let above = self
                .0
                .split_off(self.0.partition_point(|run| run.floor < floor));
            self.push_slice(floor, slice);
            self.0.extend(above);
        }
    }

    /// Forgets what has been read.
    #[inline]
    pub fn drop_above(&mut self, height: usize) {
        if self.0.is_empty() {
            return;
        }
        while self.0.pop_if(|run| run.floor >= height).is_some() {}
        if let Some(run) = self.0.last_mut()
            && let Some(read) = run.top().checked_sub(height)
        {
            (run.origin, run.len) = (run.origin.advance(read), run.len - read);
        }
    }

    /// Adds the pieces of the `len` bytes that start at `height`, as they will lie from `at` on.
    /// It forgets those that they pass.
    #[inline(never)]
    pub fn move_to(&mut self, pieces: &mut Vec<Piece>, at: usize, height: usize, len: usize) {
        self.drop_above(height);
        let floor = height - len;
        let count = self
            .0
            .iter()
            .rev()
            .take_while(|run| run.top() > floor)
            .count();
        let first = self.0.len() - count;
        if count == 0 || len == 0 || pieces.len() >= MAX_PIECES {
            return;
        }
        let runs = self.0[first..].iter().rev();
        pieces.extend(runs.map(|run| Piece::new(at + height - run.top(), run.len, run.origin)));
        if let Some(last) = pieces.last_mut() {
            last.len = last.len.min((at + len) as u32 - last.at);
        }
        // The last byte that was read may yet be asked about.
        self.0.truncate(first + 1);
    }

    /// Shows `visit` each run of `bytes`, which start at `height`.
    #[inline(never)]
    pub fn each_run(
        &mut self,
        mut bytes: &[u8],
        mut height: usize,
        visit: &mut dyn FnMut(&[u8], Option<Position>),
    ) {
        while !bytes.is_empty() {
            self.drop_above(height);
            let (len, origin) = match self.0.last() {
                Some(run) if run.top() == height => (run.len, Some(run.origin)),
                Some(run) => (height - run.top(), None),
                None => (bytes.len(), None),
            };
            let run;
            (run, bytes) = bytes.split_at(len.min(bytes.len()));
            visit(run, origin);
            height -= run.len();
        }
    }

    pub fn relabel_above(
        &mut self,
        floor: usize,
        mut relabel: impl FnMut(Position, usize) -> Position,
    ) {
        for run in self.0.iter_mut().rev().take_while(|run| run.floor >= floor) {
            run.origin = relabel(run.origin, run.len);
        }
    }

    pub fn adjust(&mut self, splice: Splice) {
        for run in self.0.iter_mut().rev() {
            if !splice.adjust(&mut run.floor) {
                break;
            }
        }
    }
}
