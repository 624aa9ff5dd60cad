//! The four priority levels.

use crate::elliott::word::Address;
use std::fmt;

/// Level 1 is the highest. Level 4 runs when no other is active.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    #[default]
    One,
    Two,
    Three,
    Four,
}

impl Level {
    /// The levels that an interrupt can request.
    pub const INTERRUPTS: [Self; 3] = [Self::One, Self::Two, Self::Three];

    /// Where this level keeps S.
    pub const fn s(self) -> Address {
        Address(2 * self as u16)
    }

    /// Where this level keeps B.
    pub const fn b(self) -> Address {
        self.s().plus(1)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (*self as u8 + 1).fmt(f)
    }
}

#[derive(Clone)]
pub struct Levels {
    current: Level,
    /// How many times each level has yet to terminate: once if it is active, twice if it has been requested again since.
    requests: [u8; 4],
}

impl Default for Levels {
    fn default() -> Self {
        Self {
            current: Level::One,
            requests: [1, 0, 0, 0],
        }
    }
}

impl Levels {
    pub fn current(&self) -> Level {
        self.current
    }

    pub fn request(&mut self, level: Level) {
        self.requests[level as usize] = (self.requests[level as usize] + 1).min(2);
    }

    /// Whether a level above the current one is waiting.
    pub fn is_interrupt_pending(&self) -> bool {
        self.current != Level::One && self.highest() < self.current
    }

    pub fn enter_highest(&mut self) {
        self.current = self.highest();
    }

    pub fn terminate(&mut self) {
        self.requests[self.current as usize] =
            self.requests[self.current as usize].saturating_sub(1);
        self.enter_highest();
    }

    fn highest(&self) -> Level {
        Level::INTERRUPTS
            .into_iter()
            .find(|&level| self.requests[level as usize] > 0)
            .unwrap_or(Level::Four)
    }
}
