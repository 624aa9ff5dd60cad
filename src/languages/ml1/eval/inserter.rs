//! Inserts.

use super::action::Action;
use super::element::Element;
use super::evaluator::Evaluator;
use super::expression::without_spaces;
use crate::engine::{Limits, Observer};
use crate::languages::ml1::environment::{NameEnvironment, Semantics, VariableId, VariableStore};
use crate::languages::ml1::state::{Expected, FaultKind, Stack, Values};

/// Runs the newest call, which is an insert.
pub struct Inserter<'a> {
    stack: &'a mut Stack,
    values: &'a mut Values,
    variables: &'a VariableStore,
    environment: &'a NameEnvironment,
    limits: &'a Limits,
}

impl<'a> Inserter<'a> {
    #[inline(always)]
    pub fn new(
        stack: &'a mut Stack,
        values: &'a mut Values,
        variables: &'a VariableStore,
        environment: &'a NameEnvironment,
        limits: &'a Limits,
    ) -> Self {
        Self {
            stack,
            values,
            variables,
            environment,
            limits,
        }
    }

    /// Acts on the value of the insert's argument.
    #[inline(always)]
    pub fn insert(&mut self, observer: &mut impl Observer) -> Result<Action, FaultKind> {
        let value = self.values.operand(self.stack.call());
        let evaluator = Evaluator::new(self.stack, self.variables, &self.values.output);
        let in_element = |fault: FaultKind| fault.expecting(Expected::Element);
        let number = |text| evaluator.number(text).map_err(in_element);
        match Element::of(value) {
            Element::Label(label) => {
                self.stack.place_label(number(label)?)?;
                Ok(Action::Return)
            }
            _ if self.stack.cursor().label_search.is_some()
                && !without_spaces(value).is_empty() =>
            {
                Ok(Action::Return)
            }
            Element::Text {
                flag,
                subscript,
                is_verbatim,
            } => {
                let number = number(subscript)?;
                self.insert_text(VariableId { flag, number }, is_verbatim, observer)
            }
            Element::CharacterVariable(element) => {
                let variable = evaluator.variable(element).map_err(in_element)?;
                let text = &self.variables.character[evaluator.index_of(variable)?];
                let how = || format!("took it from {variable}");
                self.values
                    .return_text(text, how, self.stack, self.variables, observer);
                Ok(Action::ReturnValue)
            }
            Element::Number(expression) => {
                let number = number(expression)?;
                self.values
                    .return_number(number, self.stack, self.variables, observer);
                Ok(Action::ReturnValue)
            }
        }
    }

    /// Inserts an argument or a delimiter of the macro that the newest piece of text belongs to.
    #[inline(always)]
    fn insert_text(
        &mut self,
        element: VariableId,
        is_verbatim: bool,
        observer: &mut impl Observer,
    ) -> Result<Action, FaultKind> {
        let call = self.stack.call();
        let is_protected = call.definition.semantics == Semantics::Insert { is_protected: true };
        let cursor = self
            .stack
            .inserted_cursor(element, is_protected, self.limits)?;
        self.values.drop_operands(call);
        let range = cursor.at..cursor.end;
        self.stack.cursors.push(cursor);
        if !is_verbatim
            && !self
                .environment
                .is_plain(&self.stack.text(&cursor).bytes[range.clone()], cursor.depth)
        {
            return Ok(Action::ScanInserted);
        }
        self.values
            .copy_scanned(range, self.stack, self.variables, observer);
        self.stack.cursors.pop();
        Ok(Action::ReturnValue)
    }
}
