//! Evaluates expressions in the scope of the newest piece of text.

use super::expression::{Lookup, evaluate_expression, parse_variable};
use crate::languages::ml1::environment::{SystemVariable, VariableId, VariableStore};
use crate::languages::ml1::lexical::display_text;
use crate::languages::ml1::state::{FaultKind, Output, Stack};

#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    stack: &'a Stack,
    variables: &'a VariableStore,
    /// S19 and S24 depend on the output that is not yet sent.
    output: &'a Output,
}

impl<'a> Evaluator<'a> {
    #[inline(always)]
    pub fn new(stack: &'a Stack, variables: &'a VariableStore, output: &'a Output) -> Self {
        Self {
            stack,
            variables,
            output,
        }
    }

    #[inline]
    pub fn number(&self, expression: &[u8]) -> Result<i64, FaultKind> {
        evaluate_expression(expression, self)
    }

    /// The variable that `text` names, which need not exist.
    #[inline]
    pub fn variable(&self, text: &[u8]) -> Result<VariableId, FaultKind> {
        parse_variable(text, self)
    }

    /// A variable's index in the array that holds those with its flag.
    #[inline(always)]
    pub fn index_of(&self, variable: VariableId) -> Result<usize, FaultKind> {
        let index = match variable.flag {
            b'T' => self.stack.cursor().scope_level.and_then(|level| {
                let temporaries = self.stack.temporaries_of(level as usize);
                variable
                    .index(temporaries.len())
                    .map(|index| temporaries.start + index)
            }),
            b'P' => variable.index(self.variables.permanent.len()),
            b'S' => variable.index(self.variables.system.len()),
            _ => variable.index(self.variables.character.len()),
        };
        index.ok_or(FaultKind::IllegalElement(variable))
    }

    /// The value of any variable that exists, as text.
    pub fn display(&self, variable: VariableId) -> Option<String> {
        Some(match variable.flag {
            b'C' => display_text(&self.variables.character[self.index_of(variable).ok()?].bytes),
            _ => self.value(variable).ok()?.to_string(),
        })
    }
}

impl Lookup for Evaluator<'_> {
    #[inline(always)]
    fn value(&self, variable: VariableId) -> Result<i64, FaultKind> {
        let index = self.index_of(variable)?;
        Ok(match variable.flag {
            b'T' => self.stack.temporaries[index],
            b'P' => self.variables.permanent[index],
            _ if variable.is(SystemVariable::OutputLine) => self.output.line_number(self.variables),
            _ if variable.is(SystemVariable::AtLineStart) => {
                self.output.line_start_flags(self.variables)
            }
            _ => self.variables.system[index],
        })
    }
}
