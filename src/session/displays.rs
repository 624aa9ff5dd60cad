//! The texts that are expanded at every stop.

use crate::source::SourceId;

/// Texts by number. A number is never used twice.
#[derive(Default)]
pub struct Displays {
    all: Vec<(usize, SourceId)>,
    last_number: usize,
}

impl Displays {
    pub fn add(&mut self, text: SourceId) -> usize {
        self.last_number += 1;
        self.all.push((self.last_number, text));
        self.last_number
    }

    pub fn all(&self) -> &[(usize, SourceId)] {
        &self.all
    }

    /// Removes one or all, and tells whether there was any.
    pub fn remove(&mut self, number: Option<usize>) -> bool {
        let before = self.all.len();
        self.all
            .retain(|(it, _)| number.is_some_and(|number| *it != number));
        self.all.len() < before
    }
}
