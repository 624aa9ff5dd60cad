//! The introductions in force, as a value that is cheap to copy.

use super::introduction::{Introduction, Source};
use crate::engine::{Change, SharedMap};
use std::rc::Rc;

/// The bytes that an entry takes besides its text.
const ENTRY_OVERHEAD: usize = 300;

#[derive(Clone)]
pub struct Entry {
    pub introduction: Rc<Introduction>,
    /// Whether a modification's label has been reached.
    pub has_applied: bool,
    /// Greater for newer entries.
    serial: u64,
}

#[derive(Clone, Default)]
pub struct Chain {
    entries: SharedMap<String, Entry>,
    serial: u64,
    bytes: usize,
}

fn entry_bytes(introduction: &Introduction) -> usize {
    let body = introduction.body().map_or(0, |body| {
        body.written.len() + body.formals.len() * size_of::<[String; 3]>()
    });
    ENTRY_OVERHEAD + introduction.identifier.len() + body
}

impl Chain {
    pub fn find(&self, key: &str) -> Option<&Rc<Introduction>> {
        self.entries.get(key).map(|entry| &entry.introduction)
    }

    /// Puts an introduction in place of any older one of its identifier, and says what changed.
    pub fn introduce(&mut self, introduction: Introduction) -> Option<Change> {
        let key = introduction.key();
        let old = self.find(&key).map(|old| entry_bytes(old));
        self.bytes -= old.unwrap_or(0);
        if matches!(introduction.source, Source::Withdrawn) {
            self.entries.remove(&key);
            return old.map(|_| Change::Ended);
        }
        (self.serial, self.bytes) = (self.serial + 1, self.bytes + entry_bytes(&introduction));
        let entry = Entry {
            introduction: Rc::new(introduction),
            has_applied: false,
            serial: self.serial,
        };
        self.entries.insert(key, entry);
        Some(if old.is_some() {
            Change::Updated
        } else {
            Change::Defined
        })
    }

    pub fn mark_applied(&mut self, key: &str) {
        if let Some(entry) = self.entries.get_mut(key) {
            entry.has_applied = true;
        }
    }

    pub fn oldest_first(&self) -> Vec<&Entry> {
        let mut entries: Vec<&Entry> = self.entries.values().collect();
        entries.sort_unstable_by_key(|entry| entry.serial);
        entries
    }

    /// The bytes that count against the stack limit.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
