//! When a macro gets a plan, and how much memory plans may take.

use super::op::Plan;
use super::planner;
use crate::languages::gpm::syntax::Dialect;
use crate::languages::gpm::text::View;
use std::cell::{Cell, OnceCell};

/// Compiling a plan costs about as much as it saves over this many calls.
const CALLS_BEFORE_PLANNING: u8 = 30;

/// The bytes that may still be spent on plans. They are only a cache, so they do not count against the stack limit.
#[derive(Clone)]
pub struct PlanBudget(usize);

impl Default for PlanBudget {
    fn default() -> Self {
        Self(64 << 20)
    }
}

/// One definition's plan, compiled once it has been called often enough.
#[derive(Clone, Debug, Default)]
pub struct PlanCache {
    calls: Cell<u8>,
    plan: OnceCell<Box<Plan>>,
}

impl PlanCache {
    #[inline(always)]
    pub fn get(&self) -> Option<&Plan> {
        self.plan.get().map(Box::as_ref)
    }

    /// Counts a call, and compiles the `text` of that length, if it gives one, when it is due. `true` if there is a plan.
    #[inline(always)]
    pub fn count_call<'a>(
        &self,
        text: impl FnOnce() -> Option<(View<'a>, usize)>,
        dialect: &Dialect,
        budget: &mut PlanBudget,
    ) -> bool {
        if self.calls.get() < CALLS_BEFORE_PLANNING {
            self.calls.set(self.calls.get() + 1);
            if self.calls.get() == CALLS_BEFORE_PLANNING
                && budget.0 > 0
                && let Some((text, len)) = text()
                && let Some(plan) = planner::compile(text, len, dialect)
            {
                budget.0 = budget
                    .0
                    .saturating_sub(self.plan.get_or_init(|| plan).size());
            }
        }
        self.plan.get().is_some()
    }
}
