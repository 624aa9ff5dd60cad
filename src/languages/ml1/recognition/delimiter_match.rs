//! A name or delimiter that has been found in a text.

use std::ops::Range;

/// Where one delimiter of a construction stands in its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DelimiterMatch {
    pub start: usize,
    pub end: usize,
    /// Which of the delimiters of its choice it is.
    pub branch: u32,
}

impl DelimiterMatch {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}
