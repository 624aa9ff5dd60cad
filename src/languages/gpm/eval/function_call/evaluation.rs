//! The loop that obeys the ops of functions. Each method gives `None` if the call needs frames after all.

use super::slots::{Slots, Window};
use crate::engine::Observer;
use crate::languages::gpm::chain::{Chain, Link, Template};
use crate::languages::gpm::eval::shortcut::HEADROOM;
use crate::languages::gpm::plan::function::{Call, Function, Label, Op, Operand, Value};
use crate::languages::gpm::stack::Frame;
use crate::languages::gpm::text::{PaddedVec, mark};
use smallvec::SmallVec;
use std::slice::Iter;

/// Output cannot be sent while it might be dropped. This much may wait, and as much again as frames would take.
const MAX_WAITING_OUTPUT: usize = 1 << 18;

/// How many of the calls that have been looked up are remembered.
const CACHED_CALLS: usize = 8;

static OMITTED: Operand = Operand::Constant(Value::EMPTY);

/// A macro that can be called with no frame.
#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Function(&'a Function),
    Template(&'a Template),
}

impl<'a> Callee<'a> {
    /// `None` if a call with the `given` number of items would fault, or is watched or traced.
    #[inline(always)]
    pub fn function(
        link: &'a Link,
        given: usize,
        chain: &Chain,
        observer: &mut impl Observer,
    ) -> Option<&'a Function> {
        let (definition, function) = (link.definition(), link.function()?);
        let omitted = || {
            definition
                .creator
                .signature()
                .map_or(0, |it| it.omitted(given - 1))
        };
        let may_call = |name: &[u8]| name == definition.name() || function.may_call_builtin(name);
        let is_usual = !link.traced
            && (given >= function.used_items().end
                || given + omitted() >= function.used_items().end)
            && chain.plain_builtins().includes(function.builtins)
            && observer.may_skip_steps(0, may_call, |source| function.may_call_from(source));
        is_usual.then_some(function)
    }

    #[inline(never)]
    fn of(
        call: &Call,
        slots: &Window,
        chain: &'a Chain,
        observer: &mut impl Observer,
    ) -> Option<Self> {
        let name = call.items[0].value(slots).text();
        let link = chain.find_for_call(name.padded(), 0..name.len(), call.from_library)?;
        let Some(template) = &link.template else {
            return Self::function(link, call.items.len(), chain, observer).map(Self::Function);
        };
        let is_usual = !link.traced
            && template.accepts(call.items.len())
            && observer.may_skip_steps(0, |watched| watched == name.bytes(), |_| false);
        is_usual.then_some(Self::Template(template))
    }
}

enum Stop<'a> {
    Call(&'a Call),
    End,
}

/// A function that is waiting for the result of another.
pub struct Caller<'a> {
    function: &'a Function,
    rest: Iter<'a, Op>,
    /// The steps that had been taken when it made the call.
    pub steps: u64,
}

pub struct Evaluation<'a> {
    pub chain: &'a Chain,
    pub text: &'a mut PaddedVec<u8>,
    pub item_starts: &'a mut Vec<usize>,
    pub callers: Vec<Caller<'a>>,
    /// Whether the result is output, and not part of an item.
    pub is_output: bool,
    pub result_start: usize,
    pub free_stack: usize,
    pub max_steps: u64,
}

impl<'a> Evaluation<'a> {
    /// Writes the result of a function whose items are in the first slots, and gives the steps that frames would take.
    #[inline(always)]
    pub fn run(
        &mut self,
        mut function: &'a Function,
        all_slots: &mut Slots,
        observer: &mut impl Observer,
    ) -> Option<u64> {
        let (mut ops, mut base, mut steps) = (function.ops.iter(), 0, 1);
        let mut stack = HEADROOM + function.max_stack;
        // No definition changes meanwhile, so a call with a constant name always finds the same macro.
        let mut cache = SmallVec::<[(&Call, Callee); CACHED_CALLS]>::new();
        self.check_limits(stack, steps)?;
        loop {
            let slots = all_slots.window(base);
            let Stop::Call(call) = self.run_to_call(function, &mut ops, slots, &mut steps)? else {
                let Some(caller) = self.callers.pop() else {
                    return Some(steps + 1);
                };
                (base, stack) = (
                    base - usize::from(caller.function.slots),
                    stack - function.max_stack,
                );
                (function, ops, steps) = (caller.function, caller.rest, steps + 1);
                continue;
            };
            let callee = match cache.iter().find(|(known, _)| std::ptr::eq(*known, call)) {
                Some(&(_, callee)) => callee,
                None => {
                    let callee = Callee::of(call, slots, self.chain, observer)?;
                    if matches!(call.items[0], Operand::Constant(_)) && cache.len() < CACHED_CALLS {
                        cache.push((call, callee));
                    }
                    callee
                }
            };
            match callee {
                Callee::Template(template) => {
                    expand(template, call, slots, self.text);
                    steps += 2;
                }
                Callee::Function(called) => {
                    let first = usize::from(function.slots);
                    for number in called.used_items() {
                        slots[first + number] =
                            *call.items.get(number).unwrap_or(&OMITTED).value(slots);
                    }
                    let rest = std::mem::replace(&mut ops, called.ops.iter());
                    self.callers.push(Caller {
                        function,
                        rest,
                        steps,
                    });
                    (base, stack) = (base + usize::from(function.slots), stack + called.max_stack);
                    (function, steps) = (called, steps + 1);
                }
            }
            self.check_limits(stack, steps)?;
        }
    }

    /// Obeys a function's `ops` as far as a call of a macro, or else to its end.
    #[inline(always)]
    fn run_to_call(
        &mut self,
        function: &'a Function,
        ops: &mut Iter<'a, Op>,
        slots: &mut Window,
        steps: &mut u64,
    ) -> Option<Stop<'a>> {
        let jump = |label: Label| function.ops[label as usize..].iter();
        while let Some(op) = ops.next() {
            match op {
                Op::WriteText(text) => text.write(self.text),
                Op::WriteValue(slot) => slots[usize::from(*slot)].write(self.text),
                Op::WriteSeparator if self.is_output && self.item_starts.is_empty() => {
                    self.text.push(mark::SEPARATOR)
                }
                Op::BeginItem => self.item_starts.push(self.text.len()),
                Op::EndItem(slot) => {
                    let start = self.item_starts.pop()?;
                    let (item, len) = (&self.text.padded()[start..], self.text.len() - start);
                    slots[usize::from(*slot)] = Value::starting(item, len)?;
                    self.text.truncate(start);
                }
                Op::Bar {
                    operator,
                    operands: [left, right],
                    result,
                } => {
                    let (left, right) = (left.value(slots).number()?, right.value(slots).number()?);
                    slots[usize::from(*result)] = Value::Number(operator.apply(left, right).ok()?);
                    *steps += 2;
                }
                Op::Cond {
                    value,
                    keys,
                    default,
                } => {
                    let value = value.value(slots);
                    let found = keys.iter().find(|(key, _)| key.value(slots) == value);
                    (*ops, *steps) = (jump(found.map_or(*default, |key| key.1)), *steps + 1);
                }
                Op::Leg { number, branches } => {
                    let sign = number.value(slots).number()?.signum();
                    (*ops, *steps) = (jump(branches[(sign + 1) as usize]), *steps + 1);
                }
                Op::EndBranch(end) => (*ops, *steps) = (jump(*end), *steps + 1),
                Op::Call(call) => return Some(Stop::Call(call)),
                Op::WriteSeparator | Op::Decline => return None,
            }
        }
        Some(Stop::End)
    }

    /// `stack` bounds what frames would take, and all that is written before the next check.
    #[inline(always)]
    fn check_limits(&self, stack: usize, steps: u64) -> Option<()> {
        let written = self.text.len() - self.result_start;
        let may_wait = || written <= MAX_WAITING_OUTPUT + self.callers.len() * size_of::<Frame>();
        (steps <= self.max_steps
            && stack + written <= self.free_stack
            && (written <= MAX_WAITING_OUTPUT || !self.is_output || may_wait()))
        .then_some(())
    }
}

#[inline(never)]
fn expand(template: &Template, call: &Call, slots: &Window, to: &mut PaddedVec<u8>) {
    let item = |number: usize| {
        let text = call.items[number].value(slots).text();
        (*text.padded(), text.len())
    };
    template.expand(item, to);
}
