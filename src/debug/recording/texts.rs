//! The names, items and results of a recording, each kept once.

use foldhash::fast::RandomState;
use indexmap::IndexSet;

const MIN_CHARS: usize = 100;
const MAX_CHARS: usize = 1000;

/// Stands for a text for which there was no room.
const OMITTED: &str = "…";

pub struct Texts {
    all: IndexSet<Box<str>, RandomState>,
    max_chars: usize,
    room: usize,
    has_cut: bool,
    pub(super) omitted: u64,
}

impl Texts {
    /// The more `calls` there are to share `max_bytes`, the shorter each text is cut.
    pub(super) fn new(max_bytes: usize, calls: usize) -> Self {
        Self {
            all: IndexSet::from_iter([OMITTED.into()]),
            max_chars: (max_bytes / calls.max(1)).clamp(MIN_CHARS, MAX_CHARS),
            room: max_bytes,
            has_cut: false,
            omitted: 0,
        }
    }

    pub(super) fn add(&mut self, mut text: String) -> u32 {
        if let Some((cut, _)) = text.char_indices().nth(self.max_chars) {
            text.replace_range(cut.., OMITTED);
            self.has_cut = true;
        }
        if let Some(index) = self.all.get_index_of(&*text) {
            return index as u32;
        }
        let Some(room) = self.room.checked_sub(text.len()) else {
            self.omitted += 1;
            return 0;
        };
        self.room = room;
        self.all.insert_full(text.into()).0 as u32
    }

    /// The characters to which texts were cut, if any was.
    pub(super) fn cut_at(&self) -> Option<usize> {
        self.has_cut.then_some(self.max_chars)
    }

    /// In order of index.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|it| &**it)
    }
}
