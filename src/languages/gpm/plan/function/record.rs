//! How calls of one function have fared.

use std::cell::Cell;

/// After this many calls in a row have needed frames, only one in [`RETRY_INTERVAL`] is tried.
const MAX_FAILURES: u8 = 16;
const RETRY_INTERVAL: u8 = 64;

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// The calls since one last succeeded, up to a point.
    calls: Cell<u8>,
}

impl Record {
    /// Counts a call as a failure, until it is known to be otherwise.
    #[inline(always)]
    pub fn is_worth_trying(&self) -> bool {
        let calls = match self.calls.get() + 1 {
            calls if calls == MAX_FAILURES + RETRY_INTERVAL => MAX_FAILURES,
            calls => calls,
        };
        self.calls.set(calls);
        calls <= MAX_FAILURES
    }

    #[inline(always)]
    pub fn count_success(&self) {
        self.calls.set(0);
    }
}
