//! The names of variables.

use crate::engine::{Change, Observer};
use smallvec::SmallVec;
use std::fmt;

/// A macro variable, by its flag and its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariableId {
    pub flag: u8,
    pub number: i64,
}

impl VariableId {
    /// Its index, if there are `count` variables with its flag and it is one of them.
    #[inline]
    pub fn index(self, count: usize) -> Option<usize> {
        usize::try_from(self.number)
            .ok()?
            .checked_sub(1)
            .filter(|&index| index < count)
    }

    pub fn is(self, system: SystemVariable) -> bool {
        self == Self {
            flag: b'S',
            number: system as i64,
        }
    }

    /// Reads a flag and a decimal subscript, such as `P1`.
    pub fn parse(name: &str) -> Option<Self> {
        let (&flag, digits) = name.as_bytes().split_first()?;
        if !b"PSTC".contains(&flag) || !digits.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let number = name[1..].parse().ok()?;
        Some(Self { flag, number })
    }

    /// Tells the observer that this variable has been assigned.
    #[inline(always)]
    pub fn notify<O: Observer>(self, observer: &mut O) {
        if may_watch::<O>() {
            let mut name = SmallVec::<[u8; 24]>::from_slice(&[self.flag]);
            name.extend_from_slice(itoa::Buffer::new().format(self.number).as_bytes());
            observer.on_change(&name, Change::Updated);
        }
    }
}

/// The system variables that the engine uses, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SystemVariable {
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

impl SystemVariable {
    /// Tells the observer that the engine has changed this variable. That happens on every line, so
    /// the name is built in a way that folds to a constant.
    #[inline(always)]
    pub fn notify(self, observer: &mut impl Observer) {
        let (tens, units) = (self as u8 / 10, self as u8 % 10);
        match tens {
            0 => observer.on_change(&[b'S', b'0' + units], Change::Updated),
            _ => observer.on_change(&[b'S', b'0' + tens, b'0' + units], Change::Updated),
        }
    }
}

impl fmt::Display for VariableId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", char::from(self.flag), self.number)
    }
}

/// An observer with no state cannot have a watch, so a batch run compiles out what this guards.
pub const fn may_watch<O: Observer>() -> bool {
    size_of::<O>() > 0
}
