//! The variables that belong to the whole process.

use super::alphabet::Alphabet;
use super::text::Text;
use std::ops::{Index, IndexMut};

/// A macro variable, by its flag and its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub flag: u8,
    pub number: i64,
}

impl Variable {
    /// Its place among the first `count` of its sort, if it is one of them.
    #[inline]
    pub fn index(self, count: usize) -> Option<usize> {
        usize::try_from(self.number)
            .ok()?
            .checked_sub(1)
            .filter(|&index| index < count)
    }

    pub fn is(self, system: System) -> bool {
        self == Self {
            flag: b'S',
            number: system as i64,
        }
    }
}

/// The system variables that mean something, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Startlines = 1,
    SourceLine = 2,
    OptionalWarnings = 3,
    BareNotes = 4,
    Errors = 5,
    ExtraLetter = 6,
    InputStream = 10,
    MessageQuota = 12,
    TranslateFrom = 16,
    TranslateTo = 17,
    ClosingReport = 18,
    OutputLine = 19,
    Listing = 20,
    OutputStreams = 21,
    AlsoSecondOutput = 22,
    RevertStream = 23,
    AtLineStart = 24,
}

/// The lines that messages may take, to begin with.
pub const MESSAGE_QUOTA: i64 = 500;

#[derive(Clone, Debug)]
pub struct Variables {
    pub permanent: Vec<i64>,
    pub system: [i64; 24],
    pub character: Vec<Text>,
    /// The most characters that a character variable holds, once MCCVAR has said.
    pub range: Option<i64>,
    /// The bytes in all the character variables.
    pub characters_held: usize,
}

impl Default for Variables {
    fn default() -> Self {
        let mut new = Self {
            permanent: vec![0; 10],
            system: [0; 24],
            character: Vec::new(),
            range: None,
            characters_held: 0,
        };
        (new[System::ExtraLetter], new[System::TranslateFrom]) = (-1, -1);
        (new[System::OutputStreams], new[System::AtLineStart]) = (1, 0b1111);
        new
    }
}

impl Variables {
    /// Resets what belongs to one reading of the input.
    pub fn restart(&mut self) {
        (self[System::InputStream], self[System::RevertStream]) = (1, 1);
        (self[System::SourceLine], self[System::MessageQuota]) = (0, MESSAGE_QUOTA);
    }

    /// A count that the user may have set to anything stops at the end of the range.
    pub fn add(&mut self, variable: System, amount: i64) {
        self[variable] = self[variable].saturating_add(amount);
    }

    #[inline]
    pub fn alphabet(&self) -> Alphabet {
        Alphabet::with(self[System::ExtraLetter])
    }

    #[inline]
    pub fn memory_size(&self) -> usize {
        size_of_val(&self.permanent[..]) + size_of_val(&self.character[..]) + self.characters_held
    }
}

impl Index<System> for Variables {
    type Output = i64;

    #[inline]
    fn index(&self, variable: System) -> &i64 {
        &self.system[variable as usize - 1]
    }
}

impl IndexMut<System> for Variables {
    #[inline]
    fn index_mut(&mut self, variable: System) -> &mut i64 {
        &mut self.system[variable as usize - 1]
    }
}
