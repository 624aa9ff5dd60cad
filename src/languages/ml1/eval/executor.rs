//! The operation macros that compute: MCLENG, MCSUB, MCSET, MCNOTE and MCGO.

use super::action::Action;
use super::evaluator::Evaluator;
use super::expression::without_spaces;
use crate::engine::Observer;
use crate::languages::ml1::environment::{
    Operation, Relation, UNLESS_BRANCH, VariableId, VariableStore,
};
use crate::languages::ml1::lexical::{Alphabet, char_offsets, trimmed};
use crate::languages::ml1::state::{ExecuteStage, Expected, FaultKind, Stack, Stage, Values};
use std::ops::Range;

/// Runs the newest call, which is one of these macros.
pub struct Executor<'a> {
    stack: &'a mut Stack,
    values: &'a mut Values,
    variables: &'a mut VariableStore,
}

#[inline(always)]
fn evaluate(argument: u8, stage: ExecuteStage) -> Action {
    Action::Evaluate(argument, Stage::Execute(stage))
}

impl<'a> Executor<'a> {
    #[inline(always)]
    pub fn new(
        stack: &'a mut Stack,
        values: &'a mut Values,
        variables: &'a mut VariableStore,
    ) -> Self {
        Self {
            stack,
            values,
            variables,
        }
    }

    /// The first action of `operation`, if it is one of these macros.
    #[inline(always)]
    pub fn begin(&self, operation: Operation) -> Option<Action> {
        Some(match operation {
            Operation::Length => evaluate(1, ExecuteStage::LengthText),
            Operation::Substring => evaluate(1, ExecuteStage::SubstringText),
            Operation::Set => evaluate(1, ExecuteStage::Target),
            Operation::Note => evaluate(1, ExecuteStage::Note),
            Operation::Go if self.stack.argument_count() == 1 => evaluate(1, ExecuteStage::Label),
            Operation::Go => evaluate(2, ExecuteStage::Left),
            _ => return None,
        })
    }

    /// Uses the value of the argument that has just been evaluated.
    #[inline(always)]
    pub fn resume(
        &mut self,
        stage: ExecuteStage,
        observer: &mut impl Observer,
    ) -> Result<Action, FaultKind> {
        Ok(match stage {
            ExecuteStage::LengthText => {
                let length = char_offsets(self.operand()).count() as i64;
                self.values
                    .return_number(length, self.stack, self.variables, observer);
                Action::ReturnValue
            }
            ExecuteStage::SubstringText => evaluate(2, ExecuteStage::FirstCharacter),
            ExecuteStage::FirstCharacter => {
                let text = self.earlier_operands();
                let (bytes, length) = (text.len() as u32, char_offsets(text).count() as u32);
                match character_number(self.number()?, length) {
                    Some(first) => evaluate(
                        3,
                        ExecuteStage::LastCharacter {
                            bytes,
                            length,
                            first,
                        },
                    ),
                    None => Action::Return,
                }
            }
            ExecuteStage::LastCharacter {
                bytes,
                length,
                first,
            } => match character_number(self.number()?, length) {
                Some(last) if last >= first => {
                    self.substring(bytes as usize, first..last + 1, observer)
                }
                _ => Action::Return,
            },
            ExecuteStage::Target => {
                let variable = self.evaluator().variable(self.operand())?;
                self.evaluator().index_of(variable)?;
                evaluate(2, ExecuteStage::Value(variable))
            }
            ExecuteStage::Value(variable) => self.assign(variable, observer)?,
            ExecuteStage::Note => Action::WriteNote,
            ExecuteStage::Left => match self.relation() {
                Relation::InClass | Relation::SameText => evaluate(3, ExecuteStage::Right(0)),
                _ => evaluate(3, ExecuteStage::Right(self.number()?)),
            },
            ExecuteStage::Right(left)
                if self.compare(left)? == (self.stack.branch(1) == UNLESS_BRANCH) =>
            {
                Action::Return
            }
            ExecuteStage::Right(_) => evaluate(1, ExecuteStage::Label),
            ExecuteStage::Label => self.jump()?,
        })
    }

    #[inline(always)]
    fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(self.stack, self.variables, &self.values.output)
    }

    #[inline(always)]
    fn operand(&self) -> &[u8] {
        self.values.operand(self.stack.call())
    }

    #[inline(always)]
    fn earlier_operands(&self) -> &[u8] {
        self.values.earlier_operands(self.stack.call())
    }

    #[inline(always)]
    fn number(&self) -> Result<i64, FaultKind> {
        self.evaluator().number(self.operand())
    }

    #[inline(always)]
    fn relation(&self) -> Relation {
        Relation::BRANCHES[self.stack.branch(2) as usize]
    }

    /// Whether MCGO's relation holds. `left` is the left side if the relation is numeric.
    #[inline(always)]
    fn compare(&self, left: i64) -> Result<bool, FaultKind> {
        Ok(match self.relation() {
            Relation::AtLeast => left >= self.number()?,
            Relation::Greater => left > self.number()?,
            Relation::EqualNumbers => left == self.number()?,
            Relation::SameText => self.earlier_operands() == self.operand(),
            Relation::InClass => is_in_class(
                self.earlier_operands(),
                self.operand(),
                self.variables.alphabet(),
            )?,
        })
    }

    #[inline(always)]
    fn jump(&mut self) -> Result<Action, FaultKind> {
        let [b'L', label @ ..] = without_spaces(self.operand()) else {
            return Err(FaultKind::IllegalValue(Expected::Label));
        };
        let number = self
            .evaluator()
            .number(label)
            .map_err(|fault| fault.expecting(Expected::Label))?;
        let from = self.stack.matches[self.stack.call().matches.start].start;
        self.stack.jump(number, from)?;
        Ok(Action::Return)
    }

    #[inline(always)]
    fn assign(
        &mut self,
        variable: VariableId,
        observer: &mut impl Observer,
    ) -> Result<Action, FaultKind> {
        let index = self.evaluator().index_of(variable)?;
        let action = match variable.flag {
            b'T' => {
                self.stack.temporaries[index] = self.number()?;
                Action::Return
            }
            b'P' => {
                self.variables.permanent[index] = self.number()?;
                Action::Return
            }
            b'S' => Action::SetSystemVariable(index, self.number()?),
            _ => self.assign_text(index)?,
        };
        variable.notify(observer);
        Ok(action)
    }

    #[inline(always)]
    fn assign_text(&mut self, index: usize) -> Result<Action, FaultKind> {
        if Some(char_offsets(self.operand()).count() as i64) > self.variables.range {
            return Err(FaultKind::IllegalValue(Expected::WithinRange));
        }
        let operands = &self.values.operands;
        let value = operands.part(self.stack.call().operand..operands.len());
        self.variables.character_bytes += value.len();
        self.variables.character_bytes -=
            std::mem::replace(&mut self.variables.character[index], value).len();
        Ok(Action::Return)
    }

    /// Returns some characters, counted from 1, of the first `bytes` of the operands.
    #[inline(always)]
    fn substring(
        &mut self,
        bytes: usize,
        numbers: Range<u32>,
        observer: &mut impl Observer,
    ) -> Action {
        let (start, operands) = (self.stack.call().values, &self.values.operands);
        let text = &operands.bytes[start..start + bytes];
        let offset = |number: u32| char_offsets(text).nth(number as usize - 1).unwrap_or(bytes);
        let substring = operands.part(start + offset(numbers.start)..start + offset(numbers.end));
        self.values.return_text(
            &substring,
            || "cut it out".into(),
            self.stack,
            self.variables,
            observer,
        );
        Action::ReturnValue
    }
}

/// MCSUB counts from 1 at the start of a text, and back from 0 at its end.
fn character_number(given: i64, length: u32) -> Option<u32> {
    let number = if given > 0 {
        given
    } else {
        i64::from(length) + given
    };
    u32::try_from(number)
        .ok()
        .filter(|number| (1..=length).contains(number))
}

pub fn is_in_class(text: &[u8], class: &[u8], alphabet: Alphabet) -> Result<bool, FaultKind> {
    let is_word = || alphabet.is_word_at(text, 0) && alphabet.atom_end(text, 0) == text.len();
    match class[trimmed(class, 0..class.len())] {
        [b'I'] => Ok(is_word()),
        [b'L'] => Ok(is_word() && !String::from_utf8_lossy(text).contains(char::is_numeric)),
        [b'N'] => {
            let digits = &text[text
                .iter()
                .take_while(|byte| matches!(byte, b'+' | b'-'))
                .count()..];
            Ok(!digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
        }
        _ => Err(FaultKind::IllegalValue(Expected::Class)),
    }
}
