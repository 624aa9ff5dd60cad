//! The steps that a run may still take.

use crate::engine::Observer;
use crate::languages::gpm::fault_kind::FaultKind;
use crate::source::Position;
use std::ops::Range;

#[derive(Clone)]
pub struct StepBudget {
    left: u64,
}

impl StepBudget {
    pub fn new(steps: u64) -> Self {
        Self { left: steps }
    }

    #[inline(always)]
    pub fn left(&self) -> u64 {
        self.left
    }

    #[inline(always)]
    pub fn take_one(&mut self) -> Result<(), FaultKind> {
        self.left = self.left.checked_sub(1).ok_or(FaultKind::StepLimit)?;
        Ok(())
    }

    /// Counts `steps` as taken, if they are within the limit and the observer lets them be skipped.
    #[inline(always)]
    pub fn try_skip(
        &mut self,
        steps: u64,
        may_call: impl Fn(&[u8]) -> bool,
        may_start_in: impl Fn(&Range<Position>) -> bool,
        observer: &mut impl Observer,
    ) -> bool {
        let is_skipped =
            self.left >= steps && observer.may_skip_steps(steps, may_call, may_start_in);
        if is_skipped {
            self.left -= steps;
        }
        is_skipped
    }
}
