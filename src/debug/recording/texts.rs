//! The names, items and results of a recording, each kept once.

use super::Budget;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

const MIN_CHARS: usize = 100;
/// Less than an engine's excerpt can ever be, so that every cut is marked.
const MAX_CHARS: usize = 400;

/// What each call keeps once the items have used up their budget.
const MIN_ITEMS: usize = 4;

/// Stands for a text for which there was no room.
const OMITTED: &str = "…";

pub struct Texts {
    all: IndexSet<Box<str>, RandomState>,
    max_chars: usize,
    room: usize,
    room_for_items: usize,
    has_cut: bool,
    pub(super) omitted: u64,
    pub(super) items_omitted: usize,
}

impl Texts {
    /// The more `calls` there are to share the budget, the shorter each text is cut.
    pub(super) fn new(budget: Budget, calls: usize) -> Self {
        Self {
            all: IndexSet::from_iter([OMITTED.into()]),
            max_chars: (budget.text_bytes / calls.max(1)).clamp(MIN_CHARS, MAX_CHARS),
            room: budget.text_bytes,
            room_for_items: budget.items,
            items_omitted: 0,
            has_cut: false,
            omitted: 0,
        }
    }

    pub(super) fn add_items(&mut self, mut items: Vec<String>) -> Box<[u32]> {
        let kept = items.len().min(self.room_for_items.max(MIN_ITEMS));
        self.items_omitted += items.len() - kept;
        self.room_for_items = self.room_for_items.saturating_sub(kept);
        items.drain(..kept).map(|it| self.add(it)).collect()
    }

    /// An engine gives only the end of a long result, so that is the part to keep.
    pub(super) fn add_result(&mut self, mut text: String) -> u32 {
        if text.starts_with(OMITTED)
            && let Some((cut, _)) = text.char_indices().nth_back(self.max_chars - 2)
        {
            text.replace_range(..cut, OMITTED);
            self.has_cut = true;
        }
        self.add(text)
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
