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
    /// The end of the file or result that was last entered, or else the limit.
    pub segment_end: usize,
    /// That of the whole segment. A file has a different one for each line.
    pub(super) location: Option<Location>,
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

    #[inline(always)]
    pub fn is_in_segment(&self) -> bool {
        self.at < self.segment_end
    }

    /// Goes on to the segment that has the next byte. `false` at a hole, or the end of a file.
    #[inline(always)]
    pub fn enter_segment(&mut self) -> bool {
        self.at < self.limit && self.find_segment(self.height() - 1)
    }

    /// The segment is the first whose floor is no higher than `floor`.
    #[inline(always)]
    fn find_segment(&mut self, floor: usize) -> bool {
        let Some((floor, location)) = self.locations.find_within_file(floor) else {
            return false;
        };
        (self.segment_end, self.location) = (self.limit.min(self.end - floor), location);
        true
    }

    /// Brings the locations up to date, unless a file has ended.
    #[inline(always)]
    pub fn is_located(&mut self) -> bool {
        let is_found = self.at <= self.segment_end || self.find_segment(self.height());
        if is_found && self.location.is_none() {
            self.locations.count_lines(self.buffer, self.height());
        }
        is_found
    }

    /// The location of the byte that was read last.
    #[inline(always)]
    pub fn locate(&mut self) -> Location {
        match self.location {
            Some(location) if self.at <= self.segment_end => location,
            _ => {
                cold_path();
                self.locations.peek(self.buffer, self.height())
            }
        }
    }

    /// The text above `floor` has been given by a call at `location`.
    #[inline(always)]
    pub fn mark_result(&mut self, floor: usize, location: Location) {
        if self.location != Some(location) {
            cold_path();
            self.locations.begin_text(floor, location);
            self.find_segment(floor);
        }
    }
}
