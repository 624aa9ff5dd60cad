//! Writes errors and notes to the debugging file, and counts them in S5 and S12.

use super::context_printer::ContextPrinter;
use super::diagnoser::Diagnoser;
use crate::engine::{Channel, Failure, Fault, Limits, Observer, RunContext};
use crate::languages::ml1::environment::{MESSAGE_QUOTA, SystemVariable, VariableStore};
use crate::languages::ml1::lexical::display_text;
use crate::languages::ml1::recognition::{DelimiterMatch, OpenConstruction};
use crate::languages::ml1::state::{FaultKind, Stack, Values};
use crate::source::{Diagnostic, count, escape};
use std::ops::Range;

/// A method that returns a `Failure` ends the process. One that returns a `Result` usually lets it
/// go on.
pub struct Reporter<'a, O> {
    stack: &'a Stack,
    open: &'a [OpenConstruction],
    limits: &'a Limits,
    /// Output is sent before each message, so that the two appear in order.
    values: &'a mut Values,
    variables: &'a mut VariableStore,
    context: RunContext<'a, O>,
}

impl<'a, O: Observer> Reporter<'a, O> {
    pub fn new(
        stack: &'a Stack,
        open: &'a [OpenConstruction],
        limits: &'a Limits,
        values: &'a mut Values,
        variables: &'a mut VariableStore,
        context: RunContext<'a, O>,
    ) -> Self {
        Self {
            stack,
            open,
            limits,
            values,
            variables,
            context,
        }
    }

    /// Reports a fault in the newest call, which then has no value.
    #[cold]
    pub fn report_call_fault(&mut self, kind: FaultKind) -> Result<(), Failure> {
        let diagnostic = self.diagnoser().call_fault(kind, self.values);
        if matches!(kind, FaultKind::OutOfStorage | FaultKind::ForwardedTooDeep) {
            return Err(self.abort(diagnostic));
        }
        let mut fault = self.fault(diagnostic, self.stack.extent(self.stack.top()));
        if !matches!(kind, FaultKind::DuplicateLabel(_)) {
            fault.diagnostic.notes.push(self.diagnoser().call_aborted());
        }
        self.report(fault)
    }

    #[cold]
    pub fn report_stray_marker(&mut self, marker: Range<usize>) -> Result<(), Failure> {
        if self.variables[SystemVariable::OptionalWarnings] == 1 {
            return Ok(());
        }
        let fault = self.fault(self.diagnoser().stray_marker(marker.clone()), marker);
        self.report(fault)
    }

    #[cold]
    pub fn report_unmatched(&mut self) -> Result<(), Failure> {
        let cursor = self.stack.cursor();
        let last = cursor.at.min(cursor.end.max(1) - 1).max(cursor.start);
        let fault = self.fault(self.diagnoser().unmatched(), last..last);
        self.report(fault)
    }

    #[cold]
    pub fn report_illegal_character(&mut self) -> Result<(), Failure> {
        let (last, code) = (
            self.stack.cursor().end - 1,
            self.variables[SystemVariable::TranslateTo],
        );
        let help = format!("S17 is {code}, which is the code of no character; ? stands in for it");
        let fault = self.fault(
            Diagnostic::error("Illegal input character").help(help),
            last..last,
        );
        self.report(fault)
    }

    /// Writes the operand of the newest call, which is MCNOTE.
    #[inline(never)]
    pub fn write_note(&mut self) -> Result<(), Failure> {
        let text = display_text(self.values.operand(self.stack.call()));
        let mut note = format!("\n{}\n", escape(&text));
        if self.variables[SystemVariable::BareNotes] != 1 {
            // The first line would be about MCNOTE itself.
            let lines = self.context_lines(self.stack.extent(self.stack.top()));
            note += &(lines[1..]
                .join("\n")
                .replacen("called from", "detected in", 1)
                + "\n");
        }
        self.values.output.send(self.variables, self.context.host)?;
        self.context.host.write(Channel::Monitor, note.as_bytes())?;
        self.charge_quota(&note)
    }

    #[cold]
    pub fn out_of_storage(&mut self) -> Failure {
        self.abort(self.diagnoser().out_of_storage())
    }

    #[cold]
    pub fn endless_skip(&mut self, name: DelimiterMatch) -> Failure {
        self.abort(self.diagnoser().endless_skip(name))
    }

    #[cold]
    pub fn too_many_steps(&mut self) -> Failure {
        let title = format!("Process aborted after {}", count(self.limits.steps, "step"));
        let help = "look for a loop that never ends, or allow more with --max-steps".to_owned();
        self.abort(Diagnostic::error(title).help(help))
    }

    #[cold]
    pub fn no_such_stream(&mut self, inputs: usize) -> Failure {
        let stream = self.variables[SystemVariable::InputStream];
        let title = format!("S10 has illegal value, viz \"{stream}\"");
        let help = format!("this run has {}", count(inputs, "input"));
        self.abort(Diagnostic::error(title).help(help))
    }

    fn diagnoser(&self) -> Diagnoser<'_> {
        Diagnoser::new(self.stack, self.open, self.variables, self.limits)
    }

    fn context_lines(&mut self, place: Range<usize>) -> Vec<String> {
        ContextPrinter::new(self.stack, self.variables).lines(place, self.context.host.sources())
    }

    /// The manual's context replaces the trace back, since it also shows the arguments being
    /// evaluated.
    fn fault(&mut self, diagnostic: Diagnostic, place: Range<usize>) -> Fault {
        Fault {
            diagnostic: diagnostic.note(self.context_lines(place).join("\n")),
            trace: Vec::new(),
        }
    }

    fn report(&mut self, fault: Fault) -> Result<(), Failure> {
        self.variables
            .add(SystemVariable::Errors, 1, self.context.observer);
        self.values.output.send(self.variables, self.context.host)?;
        self.context.host.report(&fault)?;
        let message = fault.render(self.context.host.sources(), false);
        self.charge_quota(&message)
    }

    /// Subtracts the lines of a message from S12.
    fn charge_quota(&mut self, message: &str) -> Result<(), Failure> {
        let lines = message.lines().count() as i64;
        self.variables
            .add(SystemVariable::MessageQuota, -lines, self.context.observer);
        if self.variables[SystemVariable::MessageQuota] >= 0 {
            return Ok(());
        }
        let help = format!(
            "S12 is the lines left for messages, {MESSAGE_QUOTA} at first; MCSET S12=100000 allows more"
        );
        Err(self.abort(Diagnostic::error("Debugging file lines quota exhausted").help(help)))
    }

    /// A fault that ends the process. If it has no span, it gets that of the newest call.
    fn abort(&mut self, mut diagnostic: Diagnostic) -> Failure {
        self.variables
            .add(SystemVariable::Errors, 1, self.context.observer);
        let (stack, at) = (self.stack, self.stack.cursor().at);
        if diagnostic.places.is_empty() {
            let span = if stack.calls.len() > stack.base {
                stack.span(stack.top())
            } else {
                stack.text(stack.cursor()).span(at.max(1) - 1..at)
            };
            diagnostic = diagnostic.at(span, "");
        }
        let place = if stack.calls.len() == stack.cursors.len() {
            stack.extent(stack.top())
        } else {
            at..at
        };
        self.fault(diagnostic, place).into()
    }
}
