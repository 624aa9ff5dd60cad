//! Inserts.

use super::action::Action;
use super::evaluator::Evaluator;
use super::expression::without_spaces;
use crate::engine::{Limits, Observer};
use crate::languages::ml1::environment::{NameEnvironment, Semantics, VariableId, VariableStore};
use crate::languages::ml1::state::{
    Expected, FaultKind, PieceKind, Stack, Values, max_forwarding_depth,
};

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
        let element = without_spaces(self.values.operand(self.stack.call()));
        let (is_verbatim, flagged) = element
            .strip_prefix(b"W")
            .map_or((false, element), |rest| (true, without_spaces(rest)));
        let evaluator = Evaluator::new(self.stack, self.variables, &self.values.output);
        let in_element = |fault: FaultKind| fault.expecting(Expected::Element);
        let number = |text| evaluator.number(text).map_err(in_element);
        match (element, flagged) {
            ([b'L', label @ ..], _) => self.place_label(number(label)?),
            ([_, ..], _) if self.stack.cursor().label_search.is_some() => Ok(Action::Return),
            (_, &[flag @ (b'A' | b'B' | b'D'), ref subscript @ ..]) => {
                let number = number(subscript)?;
                self.insert_text(VariableId { flag, number }, is_verbatim, observer)
            }
            ([b'C', ..], _) => {
                let variable = evaluator.variable(element).map_err(in_element)?;
                let text = &self.variables.character[evaluator.index_of(variable)?];
                let how = || format!("took it from {variable}");
                self.values
                    .return_text(text, how, self.stack, self.variables, observer);
                Ok(Action::ReturnValue)
            }
            _ => {
                let number = number(element)?;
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
        let illegal = FaultKind::IllegalElement(element);
        let stack = &*self.stack;
        let level = stack.cursor().scope_level.ok_or(illegal)?;
        let number = u32::try_from(element.number).map_err(|_| illegal)?;
        let (call, index) = (level as usize, number as usize);
        let (range, kind) = match element.flag {
            b'A' => (
                stack.trimmed_argument(call, index),
                PieceKind::Argument { level, number },
            ),
            b'B' => (
                stack.argument(call, index),
                PieceKind::Argument { level, number },
            ),
            _ => (
                stack.delimiters(call).get(index).map(|found| found.range()),
                PieceKind::Delimiter { level, number },
            ),
        };
        let mut cursor =
            stack.cursor_within(call, range.ok_or(illegal)?, kind, stack.cursor().sink);
        if let Semantics::Insert {
            is_protected: false,
        } = stack.call().definition.semantics
        {
            cursor.depth = stack.cursor().depth;
        }
        if (stack.call().nesting - stack.calls[call].nesting) as usize
            > max_forwarding_depth(self.limits)
        {
            return Err(FaultKind::ForwardedTooDeep);
        }
        self.values.drop_operands(stack.call());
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

    #[inline(always)]
    fn place_label(&mut self, number: i64) -> Result<Action, FaultKind> {
        if number <= 0 {
            return Err(FaultKind::IllegalElement(VariableId { flag: b'L', number }));
        }
        let cursor = self.stack.cursor_mut();
        cursor
            .label_search
            .take_if(|search| search.label.get() == number);
        let (place, kind) = (cursor.at, cursor.kind);
        match self.stack.find_label(number) {
            Ok(known) if known != place => return Err(FaultKind::DuplicateLabel(number)),
            Err(index) if kind != PieceKind::Source => {
                self.stack.labels.insert(index, (number, place))
            }
            _ => {}
        }
        Ok(Action::Return)
    }
}
