//! The bounds on a run.

use crate::source::{Diagnostic, Span, count};

/// How much a run may use before it is stopped with a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Bytes for frames, items and definitions together; at most [`Self::MAX_STACK`].
    pub stack: usize,
    /// Entries to calls and returns from them.
    pub steps: u64,
}

impl Limits {
    /// Offsets into a stack have 31 bits, and a single append may double it before the check.
    pub const MAX_STACK: usize = 1 << 30;

    /// The fault of a run that has used up its steps in the call `at`.
    pub fn out_of_steps(&self, at: Option<Span>) -> Diagnostic {
        Diagnostic::error("STEP LIMIT")
            .at(
                at,
                format!("still running after {}", count(self.steps, "step")),
            )
            .help("--max-steps sets the limit".to_owned())
    }

    /// The stack's size as it would be typed.
    pub fn stack_size(&self) -> String {
        let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
        match units
            .into_iter()
            .find(|(bits, _)| self.stack.trailing_zeros() >= *bits)
        {
            Some((bits, unit)) => format!("{} {unit}", self.stack >> bits),
            None => format!("{} bytes", self.stack),
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            stack: 256 << 20,
            steps: u64::MAX,
        }
    }
}
