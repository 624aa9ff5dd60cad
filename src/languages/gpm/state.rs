//! The parts of a macrogenerator.

use super::check::Subroutines;
use super::environment::Environment;
use super::eval::{FunctionCalls, StepBudget};
use super::fault_kind::FaultKind;
use super::output::Output;
use super::plan::PlanBudget;
use super::stack::{Input, Stacks};
use super::syntax::{Builtin, Dialect, Marks};
use crate::engine::Limits;
use crate::source::SourceId;
use std::rc::Rc;

/// A macrogenerator: its definitions, and any expansion in progress.
#[derive(Clone)]
pub struct Gpm {
    pub(super) dialect: &'static Dialect,
    pub(super) marks: Rc<Marks>,
    pub(super) limits: Limits,
    pub(super) environment: Environment,
    pub(super) stacks: Stacks,
    pub(super) output: Output,
    pub(super) resume: Resume,
    pub(super) steps: StepBudget,
    pub(super) plans: PlanBudget,
    pub(super) function_calls: FunctionCalls,
    /// The sources to read after this one, last first.
    pub(super) later_inputs: Vec<SourceId>,
    /// Kept only while the run is being checked.
    pub(super) subroutines: Subroutines,
}

/// What the engine does when it next runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Resume {
    Scan,
    /// Carry out the built-in that has just been entered.
    Apply(Builtin),
    /// Pop the frame that has just returned.
    Leave,
    Finished,
}

impl Resume {
    pub fn builtin(self) -> Option<Builtin> {
        match self {
            Self::Apply(builtin) => Some(builtin),
            _ => None,
        }
    }
}

impl Gpm {
    /// Drops any run in progress, and makes `input` the next thing read.
    pub(super) fn start_input(&mut self, input: Input) {
        self.clear_stacks();
        self.stacks.entered.start_input(input);
        self.resume = Resume::Scan;
    }

    /// Drops any run in progress, and leaves the chain in force as it is.
    pub(super) fn clear_stacks(&mut self) {
        self.environment.drop_suspended();
        self.output.drop_all(&self.stacks.collecting);
        (self.stacks, self.function_calls) = Default::default();
        self.stacks.collecting.keeps_origins = !self.environment.spelling.is_uniform();
        self.resume = Resume::Finished;
    }

    /// The marks under which the text at the point of scan was written.
    pub(super) fn marks_being_read(&self) -> &Marks {
        let entered = &self.stacks.entered;
        let last_read = (entered.top.at as usize).checked_sub(1);
        let origin = last_read.and_then(|at| entered.text_of(&entered.top).origin(at));
        let origin = origin.or_else(|| entered.top_call_origin());
        self.environment.spelling.marks_at(origin, &self.marks)
    }

    pub(super) fn check_size(&self) -> Result<(), FaultKind> {
        if self.size() > self.limits.stack {
            Err(FaultKind::StackOverflow)
        } else {
            Ok(())
        }
    }

    /// The bytes that count against the stack limit.
    pub(super) fn size(&self) -> usize {
        self.size_with_output() - self.stacks.collecting.output_len()
    }

    #[inline(always)]
    pub(super) fn size_with_output(&self) -> usize {
        self.stacks.size() + self.environment.size()
    }
}
