//! The life of a call, from its entry to its return.

use super::alphabet::characters;
use super::definition::{Definition, Meaning};
use super::environment::{Depth, Environment};
use super::mistake::Mistake;
use super::operating::{Next, Stage};
use super::stack::{Call, Cursor, Role};
use super::values::{Route, Sink};
use super::variables::System;
use super::view::Step;
use super::{Ml1, RunContext};
use crate::engine::{Change, EventKind, Failure, Observer, RunState, Unobserved};
use std::rc::Rc;

/// What a process will do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Scanning,
    /// Perform the newest call.
    Entered,
    /// Take the newest call off the stack.
    Returned,
    Finished,
}

impl Ml1 {
    pub(super) fn run_on<O: Observer>(
        &mut self,
        world: &mut RunContext<O>,
    ) -> Result<RunState, Failure> {
        loop {
            self.phase = match self.phase {
                Phase::Scanning => self.scan(world)?,
                Phase::Entered => self.perform(world)?,
                Phase::Returned => {
                    self.stack.pop_call();
                    Phase::Scanning
                }
                Phase::Finished => return Ok(RunState::Finished),
            };
            let kind = match self.phase {
                Phase::Entered => EventKind::Enter,
                Phase::Returned => EventKind::Return,
                Phase::Scanning | Phase::Finished => continue,
            };
            self.steps += 1;
            if self.steps > self.limits.steps {
                return Err(self.too_many_steps(world.host));
            }
            if !self.has_room_for(0) {
                return Err(self.out_of_storage(world.host));
            }
            self.values
                .output
                .send_if_full(&mut self.variables, world.host)?;
            if world.observer.pauses_at(&Step {
                stack: &self.stack,
                kind,
            }) {
                return Ok(RunState::Paused);
            }
        }
    }

    /// Puts on the stack a call whose delimiters are the marks from `first` on.
    #[inline]
    pub(super) fn enter(&mut self, definition: Rc<Definition>, first: usize) {
        let (stack, meaning) = (&mut self.stack, definition.meaning);
        let outer_nesting = stack.calls.last().map_or(0, |call| call.nesting);
        self.calls_made += i64::from(!matches!(meaning, Meaning::Insert { .. }));
        let nesting = outer_nesting + u32::from(matches!(meaning, Meaning::Macro { .. }));
        let (level, temporaries, values) = (
            stack.calls.len(),
            stack.temporaries.len(),
            self.values.operands.len(),
        );
        if let Meaning::Macro {
            temporaries: count, ..
        } = meaning
        {
            let arguments = stack.marks.len() - first - 1;
            stack
                .temporaries
                .extend([arguments as i64, self.calls_made, nesting.into()]);
            stack.temporaries.resize(temporaries + count as usize, 0);
            let whole = 0..definition.replacement.len();
            let cursor = stack.cursor_within(level, whole, Role::Replacement, stack.cursor().sink);
            stack.cursors.push(Cursor {
                home: Some(level as u32),
                owner: Some(level as u32),
                ..cursor
            });
        }
        stack.calls.push(Call {
            definition,
            marks: first..stack.marks.len(),
            temporaries,
            number: self.calls_made,
            nesting,
            values,
            output: self.values.output.outlet.total(),
            argument: 0,
            operand: values,
            stage: Stage::Element,
        });
    }

    #[inline]
    fn perform<O: Observer>(&mut self, world: &mut RunContext<O>) -> Result<Phase, Failure> {
        let next = match self.stack.call().definition.meaning {
            Meaning::Macro { .. } => return Ok(Phase::Scanning),
            Meaning::Operation(operation) => self.begin(operation, world.observer),
            _ => Next::Evaluate(1, Stage::Element),
        };
        self.carry_on(Ok(next), world)
    }

    /// Does what follows from the end of the newest piece of text.
    #[inline]
    pub(super) fn end_piece<O: Observer>(
        &mut self,
        world: &mut RunContext<O>,
    ) -> Result<Phase, Failure> {
        match self.stack.cursor().role {
            Role::Source => {
                self.closing_report(world.host)?;
                Ok(Phase::Finished)
            }
            Role::Operand => {
                self.pop_cursor(world.observer);
                let next = self.take_operand(world.observer);
                self.carry_on(next, world)
            }
            _ => {
                self.pop_cursor(world.observer);
                Ok(Phase::Returned)
            }
        }
    }

    /// Takes the newest operation macro or insert as far as it goes without scanning.
    #[inline]
    fn carry_on<O: Observer>(
        &mut self,
        mut next: Result<Next, Mistake>,
        world: &mut RunContext<O>,
    ) -> Result<Phase, Failure> {
        while let Ok(Next::Evaluate(argument, stage)) = next {
            let (top, operand) = (self.stack.top(), self.values.operands.len());
            let call = self.stack.call_mut();
            (call.argument, call.operand, call.stage) = (argument, operand, stage);
            let range = self
                .stack
                .trimmed_argument(top, argument.into())
                .unwrap_or_default();
            let sink = if stage.keeps_text() {
                Sink::Kept
            } else {
                Sink::Operand
            };
            let written = &self.stack.text_at(top).bytes[range.clone()];
            if sink == Sink::Kept
                || !self
                    .environment
                    .is_plain(written, self.stack.cursor().depth)
            {
                self.stack
                    .cursors
                    .push(self.stack.cursor_within(top, range, Role::Operand, sink));
                return Ok(Phase::Scanning);
            }
            self.values.operands.bytes.extend_from_slice(written);
            next = self.take_operand(world.observer);
        }
        match next {
            Ok(Next::Insert) => return Ok(Phase::Scanning),
            Ok(Next::Gave) => {}
            other => {
                self.conclude(other, world)?;
                self.drop_operands();
            }
        }
        Ok(Phase::Returned)
    }

    /// The last acts that need the host.
    #[inline]
    fn conclude<O>(
        &mut self,
        next: Result<Next, Mistake>,
        world: &mut RunContext<O>,
    ) -> Result<(), Failure> {
        match next {
            Ok(Next::Note) => self.note(world.host),
            Ok(Next::Steer(index, value)) => self.steer(index, value, world),
            Ok(_) => Ok(()),
            Err(mistake) => self.report_mistake(mistake, world.host),
        }
    }

    /// Sets a system variable that may bear on text already output, or read ahead.
    #[cold]
    fn steer<O>(
        &mut self,
        index: usize,
        value: i64,
        world: &mut RunContext<O>,
    ) -> Result<(), Failure> {
        let is = |variable: System| index + 1 == variable as usize;
        if index + 1 >= System::OutputLine as usize {
            self.values.output.send(&mut self.variables, world.host)?;
        }
        if is(System::InputStream) || is(System::TranslateFrom) || is(System::TranslateTo) {
            // To find the end of a word, a scan must have seen the character after it.
            let (floor, alphabet) = (self.stack.floor, self.variables.alphabet());
            let (text, end) = (&self.stack.source.bytes, self.stack.extent(floor).end);
            let next = characters(&text[end..])
                .nth(1)
                .map_or(text.len(), |next| end + next);
            let seen = if alphabet.is_word_before(text, end) {
                next
            } else {
                end
            };
            self.input.unread(&mut self.stack.source, seen);
            self.stack.cursors[floor].end = self.stack.source.len();
            self.search.forget_ends();
        }
        if is(System::ExtraLetter) {
            self.memo = Default::default();
        }
        self.variables.system[index] = value;
        Ok(())
    }

    #[inline]
    pub(super) fn drop_operands(&mut self) {
        self.values.operands.truncate(self.stack.call().values);
    }

    #[inline]
    fn pop_cursor(&mut self, observer: &mut impl Observer) {
        let Some(cursor) = self.stack.cursors.pop() else {
            return;
        };
        self.stack.labels.truncate(cursor.labels);
        if cursor.has_layer {
            self.environment_mut()
                .close_layer(cursor.depth, telling(observer));
        }
    }

    /// Abandons every call from `level` up.
    pub(super) fn unwind(&mut self, level: usize) {
        while self.stack.cursors.len() > level + 1 {
            self.pop_cursor(&mut Unobserved);
        }
        while self.stack.calls.len() > level {
            self.stack.pop_call();
        }
        self.values.operands.truncate(0);
    }

    pub(super) fn environment_mut(&mut self) -> &mut Environment {
        Rc::make_mut(&mut self.environment)
    }

    /// The layer of the newest piece of text, which gets one when it first changes its local environment.
    pub(super) fn own_layer(&mut self) -> Depth {
        let Cursor {
            depth, has_layer, ..
        } = *self.stack.cursor();
        if has_layer {
            return depth;
        }
        let level = self.stack.cursors.len() - 2;
        let depth = self.environment_mut().open_layer(depth, level);
        let cursor = self.stack.cursor_mut();
        (cursor.depth, cursor.has_layer) = (depth, true);
        depth
    }

    /// Where the value of the newest piece of text goes.
    #[inline]
    pub(super) fn route(&self) -> Route {
        Route {
            sink: self.stack.cursor().sink,
            is_shown: self.variables[System::OutputStreams] & 1 != 0,
        }
    }

    #[inline]
    pub(super) fn storage(&self) -> usize {
        self.stack.memory_size()
            + self.values.operands.len()
            + self.environment.weight
            + self.variables.memory_size()
    }

    #[inline]
    pub(super) fn has_room_for(&mut self, bytes: usize) -> bool {
        let wanted = self.storage().saturating_add(bytes);
        wanted.saturating_add(self.retired) <= self.limits.stack
            || self.has_room_after_recount(wanted)
    }

    /// A recount takes time, so it must win a fair share of the stack to be a success.
    #[cold]
    fn has_room_after_recount(&mut self, wanted: usize) -> bool {
        let mut counted = foldhash::HashSet::default();
        let running = self.stack.calls.iter().map(|call| &call.definition);
        let running = running.filter(|definition| {
            !definition.is_built_in() && counted.insert(Rc::as_ptr(definition))
        });
        let (estimate, most) = (
            self.retired,
            running.map(|definition| definition.memory_size()).sum(),
        );
        self.retired = estimate.min(most);
        wanted.saturating_add(self.retired) <= self.limits.stack - self.limits.stack / 64
    }
}

/// Passes on to an observer what happens to names.
pub fn telling(observer: &mut impl Observer) -> impl FnMut(&str, Change) {
    |title, change| observer.on_change(title.as_bytes(), change)
}
