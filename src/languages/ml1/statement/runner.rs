//! Carrying out a statement.

use super::parsed::{Argument, Condition, MAX_TEXT_LEN, Statement, TextInsert};
use crate::engine::{Limits, Unobserved};
use crate::languages::ml1::environment::{NameEnvironment, Relation, VariableId, VariableStore};
use crate::languages::ml1::eval::{Evaluator, is_in_class};
use crate::languages::ml1::lexical::Text;
use crate::languages::ml1::state::{Sink, Stack, Values};
use std::ops::Range;

/// The storage that must be free, so that the frames and operands of a statement could not have
/// exhausted it.
pub const HEADROOM: usize = 8 * MAX_TEXT_LEN;

/// Runs a statement of the newest piece of text.
pub struct StatementRunner<'a> {
    pub stack: &'a mut Stack,
    pub values: &'a mut Values,
    pub variables: &'a mut VariableStore,
    pub environment: &'a NameEnvironment,
    pub limits: &'a Limits,
}

impl StatementRunner<'_> {
    /// The point of scan must be after the call, whose name starts at `start`. `None` if the call
    /// needs a frame after all.
    #[inline(always)]
    pub fn run(&mut self, statement: &Statement, start: usize) -> Option<()> {
        let cursor = self.stack.cursor();
        let (sink, is_jumping) = (cursor.sink, cursor.label_search.is_some());
        match statement {
            Statement::Label(label) => self.stack.place_label(*label).ok()?,
            _ if is_jumping => {}
            Statement::Set(variable, value) => {
                let index = self.evaluator().index_of(*variable).ok()?;
                let value = self.number(value)?;
                match variable.flag {
                    b'T' => self.stack.temporaries[index] = value,
                    _ => self.variables.permanent[index] = value,
                }
            }
            Statement::Go(_, Some(condition)) if self.holds(condition)? == condition.is_negated => {
            }
            Statement::Go(label, _) => self.stack.jump(*label, start).ok()?,
            // The number's origin would be its call.
            Statement::InsertNumber(_) if sink == Sink::TrackedOperand => return None,
            Statement::InsertNumber(formula) => {
                let number = formula.value(&self.evaluator())?;
                let mut buffer = itoa::Buffer::new();
                let digits = buffer.format(number).as_bytes();
                self.values
                    .push(digits, None, sink, self.variables, &mut Unobserved);
            }
            Statement::InsertText(insert) => {
                let (text, range) = inserted(
                    insert,
                    self.stack,
                    &self.evaluator(),
                    self.environment,
                    self.limits,
                )?;
                self.values
                    .copy_unobserved(text, range, sink, self.variables);
            }
        }
        Some(())
    }

    #[inline(always)]
    fn holds(&self, condition: &Condition) -> Option<bool> {
        let Condition { left, right, .. } = condition;
        Some(match condition.relation {
            Relation::SameText => self.text(left)?.iter().eq(self.text(right)?),
            Relation::InClass => {
                let alphabet = self.variables.alphabet();
                is_in_class(self.text(left)?, self.text(right)?, alphabet).ok()?
            }
            numeric => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                match numeric {
                    Relation::AtLeast => left >= right,
                    Relation::Greater => left > right,
                    _ => left == right,
                }
            }
        })
    }

    #[inline(always)]
    fn number(&self, argument: &Argument) -> Option<i64> {
        match argument {
            Argument::Plain(_, formula) => formula.as_ref()?.value(&self.evaluator()),
            Argument::Inserted(_) => self.evaluator().number(self.text(argument)?).ok(),
        }
    }

    #[inline(always)]
    fn text<'a>(&'a self, argument: &'a Argument) -> Option<&'a [u8]> {
        match argument {
            Argument::Plain(text, _) => Some(text),
            Argument::Inserted(insert) => {
                let evaluator = self.evaluator();
                inserted(
                    insert,
                    self.stack,
                    &evaluator,
                    self.environment,
                    self.limits,
                )
                .map(|(text, range)| &text.bytes[range])
            }
        }
    }

    #[inline(always)]
    fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(self.stack, self.variables, &self.values.output)
    }
}

/// Where the value of an insert lies, if it is short and needs no scan.
#[inline]
fn inserted<'a>(
    insert: &TextInsert,
    stack: &'a Stack,
    evaluator: &Evaluator,
    environment: &NameEnvironment,
    limits: &Limits,
) -> Option<(&'a Text, Range<usize>)> {
    let element = VariableId {
        flag: insert.flag,
        number: insert.subscript.value(evaluator)?,
    };
    let cursor = stack
        .inserted_cursor(element, insert.is_protected, limits)
        .ok()?;
    let (text, range) = (stack.text(&cursor), cursor.at..cursor.end);
    let is_plain = || environment.is_plain(&text.bytes[range.clone()], cursor.depth);
    (range.len() <= MAX_TEXT_LEN && (insert.is_verbatim || is_plain())).then_some((text, range))
}
