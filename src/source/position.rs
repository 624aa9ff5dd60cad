//! Places in source text.

/// One file, stream or typed line held by [`Sources`](super::Sources).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceId(pub(super) u32);

impl SourceId {
    /// Belongs to no text, so an observer may give its positions any meaning.
    pub const SYNTHETIC: Self = Self((1 << SOURCE_BITS) - 1);

    /// The same, for an observer that needs two kinds of position.
    pub const LABELS: Self = Self(Self::SYNTHETIC.0 - 1);

    /// How many sources were added before it.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

const OFFSET_BITS: u32 = 40;
const SOURCE_BITS: u32 = 23;
const PINNED: u64 = 1 << (OFFSET_BITS + SOURCE_BITS);

/// A byte of decoded source text, packed into a word because one travels with each run of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(u64);

impl Position {
    pub fn new(source: SourceId, offset: u64) -> Self {
        Self(u64::from(source.0) << OFFSET_BITS | offset & ((1 << OFFSET_BITS) - 1))
    }

    pub fn source(self) -> SourceId {
        SourceId(((self.0 & !PINNED) >> OFFSET_BITS) as u32)
    }

    pub fn offset(self) -> u64 {
        self.0 & ((1 << OFFSET_BITS) - 1)
    }

    /// The origin of text that was computed here rather than written here: every byte of it has this one position.
    pub fn pinned(self) -> Self {
        Self(self.0 | PINNED)
    }

    pub fn unpinned(self) -> Self {
        Self(self.0 & !PINNED)
    }

    pub fn is_pinned(self) -> bool {
        self.0 & PINNED != 0
    }

    /// The origin of the byte `bytes` further on in the same run of text.
    #[inline]
    pub fn advance(self, bytes: usize) -> Self {
        if self.is_pinned() {
            self
        } else {
            Self(self.0 + bytes as u64)
        }
    }
}

/// A run of bytes in one source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: Position,
    pub len: u32,
}

impl Span {
    pub fn new(source: SourceId, bytes: std::ops::Range<usize>) -> Self {
        let len = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
        Self {
            start: Position::new(source, bytes.start as u64),
            len,
        }
    }

    /// The one character at `position`.
    pub fn at(position: Position) -> Self {
        Self {
            start: position.unpinned(),
            len: 1,
        }
    }

    /// From `first` to `last` inclusive; `first` alone when the two were not written together.
    pub fn between(first: Position, last: Position) -> Self {
        let distance = last.offset().checked_sub(first.offset());
        match distance.and_then(|bytes| u32::try_from(bytes + 1).ok()) {
            Some(len) if first.source() == last.source() => Self {
                start: first.unpinned(),
                len,
            },
            _ => Self::at(first),
        }
    }

    pub fn contains(self, position: Position) -> bool {
        (self.start..self.start.advance(self.len as usize)).contains(&position)
    }

    pub fn end_offset(self) -> u64 {
        self.start.offset() + u64::from(self.len)
    }
}
