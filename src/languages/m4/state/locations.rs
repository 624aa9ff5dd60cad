//! The file and line of the input, as GNU m4 reckons them: a result is on the line of its call.

use super::Splice;
use crate::engine::FileHandle;
use crate::languages::m4::text::{PADDING, count};
use crate::source::SourceId;

/// One of the names of the files that a run has read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FileId(pub u32);

/// The default, line 0, is outside every file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Location {
    pub file: FileId,
    pub line: u32,
}

/// Where more of a file comes from.
#[derive(Clone, Copy)]
pub enum OpenFile {
    Stream {
        handle: FileHandle,
        offset: u64,
        is_standard_input: bool,
    },
    /// Text that the host holds whole.
    Source { source: SourceId, offset: u64 },
}

impl OpenFile {
    pub fn is_standard_input(self) -> bool {
        matches!(self, Self::Stream { is_standard_input, .. } if is_standard_input)
    }
}

pub struct EndedFile {
    pub end: Location,
    /// Where reading goes on, if there is more.
    pub next: Option<Location>,
}

/// The input above `floor`, as far as the next segment.
#[derive(Clone, Copy)]
struct Segment {
    floor: usize,
    location: Location,
    /// For a file, the height down to which its lines have been counted.
    counted: Option<usize>,
}

impl Segment {
    #[inline]
    fn count_lines(&mut self, buffer: &[u8], height: usize) {
        if let Some(counted) = &mut self.counted {
            let to = height.max(self.floor).min(*counted);
            let lines = count(
                &buffer[buffer.len() - PADDING - *counted..],
                *counted - to,
                b'\n',
            );
            (self.location.line, *counted) = (self.location.line.wrapping_add(lines as u32), to);
        }
    }
}

#[derive(Clone, Default)]
pub struct Locations(Vec<Segment>);

impl Locations {
    #[inline(always)]
    pub fn begin_text(&mut self, floor: usize, location: Location) {
        let is_same = |top: &Segment| top.counted.is_none() && top.location == location;
        if !self.0.last().is_some_and(is_same) {
            self.begin(floor, location, None);
        }
    }

    pub fn begin_file(&mut self, floor: usize, start: Location) {
        self.begin(floor, start, Some(floor + 1));
    }

    #[inline(never)]
    fn begin(&mut self, floor: usize, location: Location, counted: Option<usize>) {
        let is_read = |top: &mut Segment| top.counted.is_none() && top.floor >= floor;
        while self.0.pop_if(is_read).is_some() {}
        self.0.push(Segment {
            floor,
            location,
            counted,
        });
    }

    /// See [`Input::locate`](super::Input::locate).
    #[inline(always)]
    pub fn advance(
        &mut self,
        buffer: &[u8],
        height: usize,
        ahead: usize,
    ) -> Result<Location, EndedFile> {
        match self.0.last() {
            Some(top) if top.counted.is_none() && top.floor + ahead <= height => Ok(top.location),
            _ => self.advance_far(buffer, height, ahead),
        }
    }

    #[inline(never)]
    fn advance_far(
        &mut self,
        buffer: &[u8],
        height: usize,
        ahead: usize,
    ) -> Result<Location, EndedFile> {
        while let Some(top) = self.0.last_mut() {
            top.count_lines(buffer, height);
            if top.floor + ahead <= height {
                return Ok(top.location);
            }
            if let Some(file) = self.0.pop().filter(|it| it.counted.is_some()) {
                return Err(EndedFile {
                    end: file.location,
                    next: self.0.last().map(|it| it.location),
                });
            }
        }
        Ok(Location::default())
    }

    /// Drops the results that lie above `floor`, and gives the location at `height` in the segment
    /// that is left, with its floor if it is a result. `None` if that does not reach to `height`.
    #[inline(never)]
    pub fn advance_within_file(
        &mut self,
        buffer: &[u8],
        floor: usize,
        height: usize,
    ) -> Option<(Location, Option<usize>)> {
        let is_above = |top: &mut Segment| top.counted.is_none() && top.floor > floor;
        while self.0.pop_if(is_above).is_some() {}
        let top = self.0.last_mut().filter(|top| top.floor <= height)?;
        top.count_lines(buffer, height);
        Some((top.location, top.counted.is_none().then_some(top.floor)))
    }

    /// The location of the byte that was read on getting to `height`. It ends no file.
    #[inline(never)]
    pub fn peek(&mut self, buffer: &[u8], height: usize) -> Location {
        self.0
            .iter_mut()
            .rfind(|it| it.floor <= height)
            .map_or_else(Location::default, |segment| {
                segment.count_lines(buffer, height);
                segment.location
            })
    }

    pub fn unread_of_first_file(&self) -> usize {
        self.0.first().and_then(|it| it.counted).unwrap_or(1)
    }

    pub fn adjust(&mut self, splice: Splice) {
        for segment in self.0.iter_mut().rev() {
            if let Some(counted) = &mut segment.counted {
                splice.adjust(counted);
            }
            if !splice.adjust(&mut segment.floor) {
                break;
            }
        }
    }
}
