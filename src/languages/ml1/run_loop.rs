//! The main loop: entering calls, evaluating their arguments, and returning from them.

use super::environment::{Definition, Semantics, SystemVariable};
use super::eval::Action;
use super::lexical::char_offsets;
use super::recognition::ScanCache;
use super::report::{Step, closing_report};
use super::state::{Call, Cursor, FaultKind, PieceKind, Sink, Stage};
use super::{Ml1, Phase};
use crate::engine::{
    Channel, EventKind, Failure, Host, Observer, RunContext, RunState, Unobserved,
};
use std::rc::Rc;

impl Ml1 {
    pub(super) fn run_loop<O: Observer>(
        &mut self,
        context: &mut RunContext<O>,
    ) -> Result<RunState, Failure> {
        loop {
            self.phase = match self.phase {
                Phase::Scanning => self.scan(context)?,
                Phase::Entered => self.perform(context)?,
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
            if O::CHECKS {
                let warning = match kind {
                    EventKind::Enter => self.check().entry(),
                    _ => self.check().exit(),
                };
                warning
                    .into_iter()
                    .for_each(|it| context.observer.on_warning(it));
            }
            self.steps += 1;
            if self.steps > self.limits.steps {
                return Err(self.reporter(context).too_many_steps());
            }
            if !self.is_within_storage() {
                return Err(self.reporter(context).out_of_storage());
            }
            self.send_if_full(context)?;
            if context
                .observer
                .pauses_at(&Step::new(&self.stack, &self.values.output, kind))
            {
                return Ok(RunState::Paused);
            }
        }
    }

    #[inline(always)]
    pub(super) fn send_if_full(
        &mut self,
        context: &mut RunContext<impl Observer>,
    ) -> std::io::Result<()> {
        self.values
            .output
            .send_if_full(&mut self.variables, context.host)
    }

    /// Pushes a call whose delimiters are the stack's matches from `first` on.
    #[inline]
    pub(super) fn enter(&mut self, definition: Rc<Definition>, first: usize) {
        let (stack, semantics) = (&mut self.stack, definition.semantics);
        let outer_nesting = stack.calls.last().map_or(0, |call| call.nesting);
        self.call_count += i64::from(!matches!(semantics, Semantics::Insert { .. }));
        let nesting = outer_nesting + u32::from(matches!(semantics, Semantics::Macro { .. }));
        let (level, temporaries) = (stack.calls.len(), stack.temporaries.len());
        let values = self.values.operands.len();
        if let Semantics::Macro {
            temporaries: count, ..
        } = semantics
        {
            let arguments = stack.matches.len() - first - 1;
            stack
                .temporaries
                .extend([arguments as i64, self.call_count, nesting.into()]);
            stack.temporaries.resize(temporaries + count as usize, 0);
            let whole = 0..definition.replacement.len();
            let cursor =
                stack.cursor_within(level, whole, PieceKind::Replacement, stack.cursor().sink);
            stack.cursors.push(Cursor {
                text_level: Some(level as u32),
                scope_level: Some(level as u32),
                ..cursor
            });
        }
        stack.calls.push(Call {
            definition,
            matches: first..stack.matches.len(),
            temporaries,
            number: self.call_count,
            nesting,
            values,
            output: self.values.output.buffer().total(),
            argument: 0,
            operand: values,
            stage: Stage::Insert,
        });
    }

    /// Starts the call that has just been entered.
    #[inline]
    fn perform<O: Observer>(&mut self, context: &mut RunContext<O>) -> Result<Phase, Failure> {
        let action = match self.stack.call().definition.semantics {
            Semantics::Macro { .. } => return Ok(Phase::Scanning),
            Semantics::Operation(operation) => self
                .executor()
                .begin(operation)
                .or_else(|| self.editor().begin(operation, context.observer))
                .expect("every operation computes or changes the environment"),
            _ => Action::Evaluate(1, Stage::Insert),
        };
        self.run_actions(Ok(action), context)
    }

    /// Gives the newest call the value of the argument that it asked for.
    #[inline]
    fn resume<O: Observer>(&mut self, observer: &mut O) -> Result<Action, FaultKind> {
        if O::CHECKS
            && let Some(warning) = self.check().operand()
        {
            observer.on_warning(warning);
        }
        match self.stack.call().stage {
            Stage::Insert => self.inserter().insert(observer),
            Stage::Execute(stage) => self.executor().resume(stage, observer),
            Stage::Edit(stage) => self.editor().resume(stage, observer),
        }
    }

    /// Continues after the newest piece of text has been scanned to its end.
    #[inline]
    pub(super) fn end_piece<O: Observer>(
        &mut self,
        context: &mut RunContext<O>,
    ) -> Result<Phase, Failure> {
        match self.stack.cursor().kind {
            PieceKind::Source => {
                self.finish(context.host)?;
                Ok(Phase::Finished)
            }
            PieceKind::Operand => {
                self.pop_cursor(context.observer);
                let action = self.resume(context.observer);
                self.run_actions(action, context)
            }
            _ => {
                self.pop_cursor(context.observer);
                Ok(Phase::Returned)
            }
        }
    }

    /// Runs the newest operation macro or insert until it returns or needs a scan.
    #[inline]
    fn run_actions<O: Observer>(
        &mut self,
        mut action: Result<Action, FaultKind>,
        context: &mut RunContext<O>,
    ) -> Result<Phase, Failure> {
        while let Ok(Action::Evaluate(argument, stage)) = action {
            let (top, operand) = (self.stack.top(), self.values.operands.len());
            let call = self.stack.call_mut();
            (call.argument, call.operand, call.stage) = (argument, operand, stage);
            let range = self
                .stack
                .trimmed_argument(top, argument.into())
                .unwrap_or_default();
            let sink = if stage.tracks_origins() {
                Sink::TrackedOperand
            } else {
                Sink::Operand
            };
            let text = &self.stack.text_at(top).bytes[range.clone()];
            if sink == Sink::TrackedOperand
                || !self.environment.is_plain(text, self.stack.cursor().depth)
            {
                let cursor = self
                    .stack
                    .cursor_within(top, range, PieceKind::Operand, sink);
                self.stack.cursors.push(cursor);
                return Ok(Phase::Scanning);
            }
            self.values.operands.bytes.extend_from_slice(text);
            action = self.resume(context.observer);
        }
        match action {
            Ok(Action::ScanInserted) => return Ok(Phase::Scanning),
            Ok(Action::ReturnValue) => return Ok(Phase::Returned),
            Ok(Action::Return | Action::Evaluate(..)) => {}
            Ok(Action::WriteNote) => self.reporter(context).write_note()?,
            Ok(Action::SetSystemVariable(index, value)) => {
                self.set_system_variable(index, value, context.host)?
            }
            Err(kind) => self.reporter(context).report_call_fault(kind)?,
        }
        self.values.drop_operands(self.stack.call());
        Ok(Phase::Returned)
    }

    /// The new value must not apply to text already output, and must apply to text that was read
    /// ahead.
    #[cold]
    fn set_system_variable(
        &mut self,
        index: usize,
        value: i64,
        host: &mut dyn Host,
    ) -> Result<(), Failure> {
        let is = |variable: SystemVariable| index + 1 == variable as usize;
        if index + 1 >= SystemVariable::OutputLine as usize {
            self.values.output.send(&mut self.variables, host)?;
        }
        if is(SystemVariable::InputStream)
            || is(SystemVariable::TranslateFrom)
            || is(SystemVariable::TranslateTo)
        {
            self.unread_lookahead();
        }
        if is(SystemVariable::ExtraLetter) {
            self.cache = ScanCache::default();
        }
        self.variables.system[index] = value;
        Ok(())
    }

    /// Returns to the input the source text that follows the outermost call.
    fn unread_lookahead(&mut self) {
        let base = self.stack.base;
        let (text, end) = (&self.stack.source.bytes, self.stack.extent(base).end);
        // To find the end of a word, the scan must have seen the character after it.
        let seen = if self.variables.alphabet().is_word_before(text, end) {
            char_offsets(&text[end..])
                .nth(1)
                .map_or(text.len(), |next| end + next)
        } else {
            end
        };
        self.input.unread(&mut self.stack.source, seen);
        self.stack.cursors[base].end = self.stack.source.len();
        self.search.clear_end_cache();
    }

    /// Sends the last of the output, and then whatever S18 asks for.
    #[cold]
    fn finish(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        let (flags, depth) = (
            self.variables[SystemVariable::ClosingReport],
            self.stack.cursor().depth,
        );
        let report = closing_report(
            flags,
            self.input.lines,
            self.call_count,
            &self.environment,
            depth,
        );
        self.values.output.send(&mut self.variables, host)?;
        if !report.is_empty() {
            host.write(Channel::Monitor, report.as_bytes())?;
        }
        Ok(())
    }

    #[inline]
    fn pop_cursor(&mut self, observer: &mut impl Observer) {
        let Some(cursor) = self.stack.cursors.pop() else {
            return;
        };
        self.stack.labels.truncate(cursor.labels);
        if cursor.has_layer {
            Rc::make_mut(&mut self.environment).close_layer(cursor.depth, |name, change| {
                observer.on_change(name.canonical(), change)
            });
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
}
