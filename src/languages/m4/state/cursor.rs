//! The input, lent to a loop that keeps its place in a register. Places here are indexes into the buffer.

use super::FreeSpace;
use super::locations::{Location, Locations};
use std::hint::cold_path;

pub struct Cursor<'a> {
    pub(super) buffer: &'a mut [u8],
    pub(super) locations: &'a mut Locations,
    pub at: usize,
    /// The first hole, or the end. The byte there is a NUL.
    pub limit: usize,
    pub(super) end: usize,
    /// The end of the result that was last entered, or 0 in a file, whose location changes with each line.
    pub(super) result_end: usize,
    pub(super) location: Location,
}

impl Cursor<'_> {
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.end - self.at
    }

    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        self.buffer[at]
    }

    #[inline(always)]
    pub fn ready_from(&self, at: usize) -> &[u8] {
        &self.buffer[at..self.limit]
    }

    #[inline(always)]
    pub fn padded_from(&self, at: usize) -> &[u8] {
        &self.buffer[at..]
    }

    #[inline(always)]
    pub fn free_space(&mut self) -> FreeSpace<'_> {
        FreeSpace(&mut self.buffer[..self.at])
    }

    /// Brings the locations up to the end of the word that is next. `false` if it runs from one
    /// segment into another, or a file has ended.
    #[inline(always)]
    pub fn enter_word(&mut self, end: usize) -> bool {
        end <= self.result_end || self.enter(self.height() - 1, end)
    }

    /// Where the locations have been brought to.
    #[inline(always)]
    pub fn location(&self) -> Location {
        self.location
    }

    /// Brings the locations up to date, unless a file has ended.
    #[inline(always)]
    pub fn is_located(&mut self) -> bool {
        self.at <= self.result_end || self.enter(self.height(), self.at)
    }

    /// The location of the byte that was read last.
    #[inline(always)]
    pub fn locate(&mut self) -> Location {
        if self.at <= self.result_end {
            return self.location;
        }
        cold_path();
        self.locations.peek(self.buffer, self.height())
    }

    /// The unread text before `end` has been given by a call at `location`.
    #[inline(always)]
    pub fn mark_result(&mut self, end: usize, location: Location) {
        if end > self.result_end || self.location != location {
            cold_path();
            self.locations.begin_text(self.end - end, location);
            (self.result_end, self.location) = (end, location);
        }
    }

    /// Goes to the first segment whose floor is no higher than `floor`, if it reaches to `end`.
    #[inline(always)]
    fn enter(&mut self, floor: usize, end: usize) -> bool {
        cold_path();
        let found = self
            .locations
            .advance_within_file(self.buffer, floor, self.end - end);
        if let Some((location, floor)) = found {
            (self.result_end, self.location) = (floor.map_or(0, |it| self.end - it), location);
        }
        found.is_some()
    }
}
