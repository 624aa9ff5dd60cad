//! Making a call of a [`Function`], and all the calls within it, with no frames.
//!
//! Such a call changes nothing but the end of the collecting stack's text. So when it meets anything unusual, it
//! drops what it has written and declines, and the call is made again with a frame. The calls that it had left
//! unfinished are not tried again, so no step is taken in vain more than once.

mod evaluation;
mod slots;

use super::step_budget::StepBudget;
use crate::engine::Observer;
use crate::languages::gpm::chain::{Chain, Link};
use crate::languages::gpm::plan::function::{Function, Value};
use crate::languages::gpm::stack::Stacks;
use evaluation::{Callee, Evaluation};
use slots::Slots;

/// What lasts from one call to the next.
#[derive(Default)]
pub struct FunctionCalls {
    slots: Slots,
    item_starts: Vec<usize>,
    /// For each call that was left unfinished, the steps left in the budget when it is entered. The next is last.
    unfinished: Vec<u64>,
}

/// A checkpoint need not copy what only saves time.
impl Clone for FunctionCalls {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl FunctionCalls {
    /// Whether to try a call that is about to be entered.
    #[inline(always)]
    pub fn is_promising(&mut self, function: &Function, steps: &StepBudget) -> bool {
        while let Some(entry) = self.unfinished.pop_if(|entry| *entry >= steps.left()) {
            if entry == steps.left() {
                return false;
            }
        }
        function.record.is_worth_trying()
    }

    /// Replaces the innermost call, which is complete, with its result. `None` if the call needs a frame.
    #[inline(never)]
    pub fn try_call(
        &mut self,
        link: &Link,
        stacks: &mut Stacks,
        chain: &Chain,
        free_stack: usize,
        steps: &mut StepBudget,
        observer: &mut impl Observer,
    ) -> Option<()> {
        let (collecting, entered) = (&mut stacks.collecting, &stacks.entered);
        let (items, call) = (collecting.last_items(), *collecting.last_call());
        let starts_in = |source: &_| entered.is_written_in(call.mark_at as usize, source);
        if call.locals.is_some() || !observer.may_skip_steps(0, |_| false, starts_in) {
            return None;
        }
        let function = Callee::function(link, items.len(), chain, observer)?;
        let slots = self.slots.window(0);
        for number in function.used_items() {
            slots[number] = match items.get(number) {
                Some(_) if items.holds_definition(number) => return None,
                Some(text) => {
                    Value::starting(&items.padded()[items.range(number).start..], text.len())?
                }
                None => Value::EMPTY,
            };
        }

        let (start, result_start) = (items.range(0).start, collecting.text.len());
        let mut evaluation = Evaluation {
            chain,
            text: &mut collecting.text.bytes,
            item_starts: &mut self.item_starts,
            callers: Vec::new(),
            is_output: collecting.calls.len() == 1,
            result_start,
            free_stack,
            max_steps: steps.left().min(observer.skippable_steps()),
        };
        let taken = evaluation.run(function, &mut self.slots, observer);
        let unfinished = evaluation.callers.into_iter().rev();
        self.unfinished
            .extend(unfinished.map(|caller| steps.left().saturating_sub(caller.steps)));
        self.slots.free_if_many();
        if !taken.is_some_and(|taken| steps.try_skip(taken, |_| false, |_| false, observer)) {
            self.item_starts.clear();
            collecting.text.bytes.truncate(result_start);
            return None;
        }

        function.record.count_success();
        collecting.text.bytes.copy_within(result_start.., start);
        let len = collecting.text.len() - (result_start - start);
        collecting.text.truncate(len, call.first_piece as usize);
        collecting.calls.pop();
        collecting.starts.truncate(call.first_item as usize);
        Some(())
    }
}
