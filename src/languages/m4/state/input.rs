//! The text that is still to be read.
//!
//! It is one buffer, which grows downwards, so a result lies right against what follows it and a
//! token may run from one into the other. A place in it is a *height*: the bytes from there to the
//! end. Text that is not there yet, the rest of a file or a shared list, is a one-byte *hole*.

use super::input_origins::InputOrigins;
use super::locations::{EndedFile, Location, Locations, OpenFile};
use super::{Cursor, FreeSpace, SharedList, StackFull};
use crate::languages::m4::text::{PADDING, Slice, Text};
use crate::source::Position;

/// Stands in a text for what a hole or a shared list will give.
pub const PLACEHOLDER: u8 = 0;

#[derive(Clone)]
pub enum Hole {
    File(OpenFile),
    List(SharedList),
}

/// The `removed` bytes that stood on `floor` have become `added` bytes.
#[derive(Clone, Copy)]
pub struct Splice {
    floor: usize,
    removed: usize,
    added: usize,
}

impl Splice {
    /// Moves a height that lies above the change. `false` if it does not.
    pub fn adjust(self, height: &mut usize) -> bool {
        let is_above = *height >= self.floor + self.removed;
        if is_above {
            *height = *height + self.added - self.removed;
        }
        is_above
    }
}

#[derive(Clone)]
pub struct Input {
    buffer: Vec<u8>,
    /// The next byte, the first hole, and the end: indexes into the buffer.
    at: usize,
    limit: usize,
    end: usize,
    /// Each after its height. The first to be met is last.
    holes: Vec<(usize, Hole)>,
    /// What the lists among the holes stand for.
    shared_bytes: usize,
    max_bytes: usize,
    origins: InputOrigins,
    locations: Locations,
}

impl Input {
    pub fn new(max_bytes: usize) -> Self {
        Self {
            buffer: vec![0; PADDING],
            at: 0,
            limit: 0,
            end: 0,
            holes: Vec::new(),
            shared_bytes: 0,
            max_bytes,
            origins: InputOrigins::default(),
            locations: Locations::default(),
        }
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.end - self.at
    }

    /// The bytes that count against the stack limit.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.height() + self.shared_bytes
    }

    pub fn memory_size(&self) -> usize {
        self.buffer.len() + size_of_val(&self.holes[..]) + self.origins.memory_size()
    }

    /// The text before the first hole.
    #[inline(always)]
    pub fn ready(&self) -> &[u8] {
        &self.buffer[self.at..self.limit]
    }

    /// The same, and at least [`PADDING`] more bytes.
    #[inline(always)]
    pub fn padded(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    /// The unread bytes between two heights, with a placeholder for each hole.
    pub fn between(&self, top: usize, floor: usize) -> &[u8] {
        let top = top.min(self.height());
        &self.buffer[self.end - top..self.end - floor.min(top)]
    }

    /// The unread text above `floor`, with its lists written out.
    pub fn text_above(&self, floor: usize) -> Vec<u8> {
        let (mut text, mut top) = (Vec::new(), self.height());
        for (height, hole) in self.holes.iter().rev().take_while(|it| it.0 > floor) {
            text.extend(self.between(top, *height));
            if let Hole::List(list) = hole {
                text.extend(list.to_text().bytes());
            }
            top = height - 1;
        }
        text.extend(self.between(top, floor));
        text
    }

    pub fn origin_at(&self, height: usize) -> Option<Position> {
        self.origins.at(height)
    }

    #[inline(always)]
    pub fn skip(&mut self, len: usize) {
        self.at += len;
    }

    /// Reads `len` bytes that are ready, and shows `visit` each run of them with its origin.
    #[inline(always)]
    pub fn take(&mut self, len: usize, mut visit: impl FnMut(&[u8], Option<Position>)) {
        let (bytes, height) = (&self.buffer[self.at..self.at + len], self.end - self.at);
        self.at += len;
        match self.origins.is_empty() {
            true => visit(bytes, None),
            false => self.origins.each_run(bytes, height, &mut visit),
        }
    }

    #[inline(always)]
    pub fn move_to(&mut self, text: &mut Text, len: usize) {
        if !self.origins.is_empty() {
            let (at, height) = (text.len(), self.height());
            self.origins.move_to(text.pieces_mut(), at, height, len);
        }
        text.push_padded(self.padded(), len);
        self.at += len;
    }

    /// Makes ready to push text that a call at `location` gives. Locations must be up to date.
    #[inline]
    pub fn begin_result(&mut self, location: Location) {
        self.origins.drop_above(self.height());
        self.locations.begin_text(self.height(), location);
    }

    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8], origin: Option<Position>) -> Result<(), StackFull> {
        if bytes.len() > self.at {
            self.grow(bytes.len())?;
        }
        if let Some(origin) = origin {
            self.origins.push(self.height(), bytes.len(), origin);
        }
        self.at -= bytes.len();
        match *bytes {
            [byte] => self.buffer[self.at] = byte,
            _ => self.buffer[self.at..self.at + bytes.len()].copy_from_slice(bytes),
        }
        Ok(())
    }

    #[inline(always)]
    pub fn push_slice(&mut self, slice: Slice) -> Result<(), StackFull> {
        if slice.has_origins() {
            self.origins.push_slice(self.height(), slice);
        }
        let mut space = FreeSpace(&mut self.buffer[..self.at]);
        match space.push_slice(slice) {
            Some(()) => self.at = space.len(),
            None => self.push(slice.bytes(), None)?,
        }
        Ok(())
    }

    /// Lends out an input that has no origins.
    #[inline(always)]
    pub fn cursor(&mut self) -> Cursor<'_> {
        Cursor {
            buffer: &mut self.buffer,
            locations: &mut self.locations,
            at: self.at,
            limit: self.limit,
            end: self.end,
            result_end: 0,
            location: Location::default(),
        }
    }

    /// Takes up where a [`Cursor`] has got to.
    #[inline(always)]
    pub fn move_cursor(&mut self, at: usize) {
        self.at = at;
    }

    pub fn push_list(&mut self, list: SharedList) -> Result<(), StackFull> {
        self.shared_bytes += list.bytes();
        if self.bytes() > self.max_bytes {
            return Err(StackFull);
        }
        self.push_hole(Hole::List(list))
    }

    /// Pushes a file, of which nothing has been read.
    pub fn push_file(&mut self, start: Location, file: OpenFile) -> Result<(), StackFull> {
        self.locations.begin_file(self.height(), start);
        self.push_hole(Hole::File(file))
    }

    fn push_hole(&mut self, hole: Hole) -> Result<(), StackFull> {
        self.push(&[PLACEHOLDER], None)?;
        self.holes.push((self.height(), hole));
        self.limit = self.at;
        Ok(())
    }

    /// Gives new origins to the text that has just been pushed above `floor`.
    pub fn relabel_above(
        &mut self,
        floor: usize,
        relabel: impl FnMut(Position, usize) -> Position,
    ) {
        self.origins.relabel_above(floor, relabel);
    }

    /// The hole at the end of what is ready.
    #[inline]
    pub fn hole(&self) -> Option<&Hole> {
        self.holes.last().map(|(_, hole)| hole)
    }

    /// The byte after that hole, unless it is another.
    pub fn byte_after_hole(&self) -> Option<u8> {
        let byte = *self.buffer[..self.end].get(self.limit + 1)?;
        (byte != PLACEHOLDER).then_some(byte)
    }

    /// Reads past the hole, which is next.
    pub fn skip_hole(&mut self) {
        self.remove_hole();
        self.at += 1;
    }

    /// Puts `text` in the first hole. A file with `more` to come keeps its hole, after the text.
    /// Locations must be up to date.
    pub fn fill_hole(&mut self, text: Slice, more: Option<OpenFile>) -> Result<Splice, StackFull> {
        let height = self.end - self.limit;
        let splice = self.splice(height - 1, 1, text.len() + usize::from(more.is_some()))?;
        self.remove_hole();
        let floor = match more {
            Some(file) => {
                self.limit = self.end - height;
                self.holes.push((height, Hole::File(file)));
                height
            }
            None => height - 1,
        };
        self.buffer[self.end - floor - text.len()..self.end - floor].copy_from_slice(text.bytes());
        self.origins.insert(floor, text);
        Ok(splice)
    }

    /// The unread bytes of standard input, if it is the file that a command line named and no other is open.
    pub fn unread_standard_input(&self) -> Option<usize> {
        match self.holes.first()? {
            (1, Hole::File(file)) if file.is_standard_input() => {
                Some(self.locations.unread_of_first_file().min(self.height()) - 1)
            }
            _ => None,
        }
    }

    /// Forgets those bytes, so that they are asked for again.
    pub fn drop_standard_input(&mut self, len: usize) -> Result<Splice, StackFull> {
        let splice = self.splice(1, len, 0)?;
        for (height, _) in &mut self.holes[1..] {
            splice.adjust(height);
        }
        self.find_limit();
        Ok(splice)
    }

    /// Moves the unread text above the bytes to be removed, to leave room for those to be added.
    fn splice(&mut self, floor: usize, removed: usize, added: usize) -> Result<Splice, StackFull> {
        if added > self.at {
            self.grow(added)?;
        }
        self.origins.drop_above(self.height());
        let (above, start) = (
            self.at..self.end - floor - removed,
            self.at + removed - added,
        );
        self.buffer.copy_within(above, start);
        self.at = start;
        let splice = Splice {
            floor,
            removed,
            added,
        };
        self.origins.adjust(splice);
        self.locations.adjust(splice);
        Ok(splice)
    }

    fn remove_hole(&mut self) {
        if let Some((_, Hole::List(list))) = self.holes.pop() {
            self.shared_bytes -= list.bytes();
        }
        self.find_limit();
    }

    fn find_limit(&mut self) {
        self.limit = self.end - self.holes.last().map_or(0, |(height, _)| *height);
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result<(), StackFull> {
        let (height, needed) = (self.height(), self.height() + more);
        if needed > self.max_bytes {
            return Err(StackFull);
        }
        let end = (2 * needed).min(self.max_bytes);
        let mut buffer = vec![0; end + PADDING];
        buffer[end - height..end].copy_from_slice(&self.buffer[self.at..self.end]);
        (self.buffer, self.at, self.end) = (buffer, end - height, end);
        self.find_limit();
        Ok(())
    }

    /// The location of the byte that was read on getting to `height`, or with `ahead` at 1, of the next.
    /// If that is past the end of a file, it gives the file, and must be asked again.
    #[inline(always)]
    pub fn locate(&mut self, height: usize, ahead: usize) -> Result<Location, EndedFile> {
        self.locations.advance(&self.buffer, height, ahead)
    }
}
