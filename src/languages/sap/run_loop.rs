//! The main loop: entering calls and leaving them.

use super::body::Body;
use super::call::{Call, CallKind};
use super::cursor::Cursor;
use super::fault_kind::{Exit, FaultKind};
use super::grammar::{Grammar, Token};
use super::introduction::Introduction;
use super::layout::Deletion;
use super::parameters::{Actual, Parameters, take_list};
use super::scanner::{ScanResult, Scanner};
use super::step::{Step, fold_verb};
use super::text::Text;
use super::trace::trace_line;
use super::{Phase, Sap};
use crate::engine::{Channel, EventKind, Host, Observer, RunContext, RunState};
use crate::source::Span;
use std::rc::Rc;

impl Sap {
    pub(super) fn run_loop<O: Observer>(
        &mut self,
        context: &mut RunContext<O>,
    ) -> Result<RunState, Exit> {
        loop {
            self.phase = match self.phase {
                Phase::Load(source) => {
                    let input = Text::of_source(context.host.sources(), source)?;
                    self.stack
                        .cursors
                        .push(Cursor::new(input, self.inherited.clone(), true));
                    Phase::Scan
                }
                Phase::Scan => self.scan(context)?,
                Phase::Apply => self.apply(context.observer),
                Phase::Leave => self.leave(context.host)?,
                Phase::Finished | Phase::Failed => return Ok(RunState::Finished),
            };
            let kind = match self.phase {
                Phase::Apply => EventKind::Enter,
                Phase::Leave => EventKind::Return,
                _ => continue,
            };
            if self.storage_used() > self.limits.stack {
                return Err(FaultKind::StackOverflow.into());
            }
            self.steps_left = self.steps_left.checked_sub(1).ok_or(FaultKind::StepLimit)?;
            if context
                .observer
                .pauses_at(&Step::new(&self.stack.calls, &self.layout, kind))
            {
                return Ok(RunState::Paused);
            }
        }
    }

    /// Scans to the next call, and enters it.
    fn scan<O: Observer>(&mut self, context: &mut RunContext<O>) -> Result<Phase, Exit> {
        let mut scanner = Scanner::new(
            &mut self.stack,
            &mut self.layout,
            &self.chain,
            &mut self.devices,
            self.limits.stack,
        );
        Ok(match scanner.scan(context)? {
            ScanResult::Replacement(introduction, identifier, at) => {
                self.replace(introduction, identifier, at, context)?
            }
            ScanResult::Modification(introduction, label, at) => {
                self.modify(introduction, label, at, context)?
            }
            ScanResult::Statement(verb, list, at) => {
                self.enter(verb.name().into(), CallKind::Introduce(list.into()), at)
            }
            ScanResult::Ignored(word, at) => self.enter(word.name().into(), CallKind::Ignore, at),
            ScanResult::TextEnd if !self.stack.calls.is_empty() => Phase::Leave,
            ScanResult::TextEnd => {
                self.stack.cursors.clear();
                self.layout.finish(context.observer);
                Phase::Finished
            }
        })
    }

    fn replace<O: Observer>(
        &mut self,
        introduction: Rc<Introduction>,
        identifier: Text,
        at: Span,
        context: &mut RunContext<O>,
    ) -> Result<Phase, Exit> {
        let Some(body) = self
            .devices
            .fetch(&introduction, at, &mut self.layout, context.host)?
        else {
            self.layout.put(Token::Other, identifier, context.observer);
            return Ok(Phase::Scan);
        };
        // In `data TABLE(10)` the brackets give a size.
        let takes_list = !body.formals.is_empty() || !self.layout.grammar.is_in_list();
        let mut bytes_left = self.limits.stack.saturating_sub(self.storage_used());
        let cursor = self.stack.top();
        let start = cursor.rest.clone();
        let written = if takes_list {
            take_list(&mut cursor.rest)?
        } else {
            Vec::new()
        };
        let at = Span {
            len: at.len + start.before(&cursor.rest).span().len,
            ..at
        };
        let actuals = written.into_iter().map(|actual| match &cursor.parameters {
            Some(parameters) => parameters.forward(actual, &mut bytes_left, context.observer),
            None => Some(vec![actual]),
        });
        let actuals = actuals
            .collect::<Option<_>>()
            .ok_or(FaultKind::StackOverflow)?;
        self.enter_text(introduction, body, actuals, at)
    }

    fn modify<O: Observer>(
        &mut self,
        introduction: Rc<Introduction>,
        label: [Text; 2],
        at: Span,
        context: &mut RunContext<O>,
    ) -> Result<Phase, Exit> {
        self.chain.mark_applied(&introduction.key());
        let Some(body) = self
            .devices
            .fetch(&introduction, at, &mut self.layout, context.host)?
        else {
            self.layout.put_label(label, context.observer);
            return Ok(Phase::Scan);
        };
        let deletes = introduction.deletes != Some(0);
        self.layout.open_modification(deletes);
        if !deletes {
            self.layout.put_label(label, context.observer);
        }
        self.layout.grammar = Grammar::default();
        self.enter_text(introduction, body, Vec::new(), at)
    }

    /// Enters a call that inserts `body`.
    fn enter_text(
        &mut self,
        introduction: Rc<Introduction>,
        body: Rc<Body>,
        actuals: Vec<Actual>,
        at: Span,
    ) -> Result<Phase, Exit> {
        let given = actuals.len();
        if given != body.formals.len() {
            return Err(FaultKind::WrongCount {
                at,
                introduction,
                body,
                given,
            }
            .into());
        }
        let indented = body.indented.as_ref().filter(|_| self.layout.unindent());
        let text = indented.unwrap_or(&body.text).clone();
        let parameters = Rc::new(Parameters {
            name: introduction.key(),
            called_at: at,
            body,
            actuals,
        });
        let cursor = Cursor::new(
            text,
            Some(parameters.clone()),
            introduction.deletes.is_some(),
        );
        let phase = self.enter(
            introduction.key(),
            CallKind::Insert(introduction, parameters),
            at,
        );
        self.stack.cursors.push(cursor);
        Ok(phase)
    }

    fn enter(&mut self, name: String, kind: CallKind, called_at: Span) -> Phase {
        let (cursor_base, result_start) = (self.stack.cursors.len(), self.layout.offset());
        self.stack.push(Call {
            name,
            kind,
            called_at,
            cursor_base,
            result_start,
        });
        Phase::Apply
    }

    fn apply(&mut self, observer: &mut impl Observer) -> Phase {
        match self.stack.calls.last().map(|call| &call.kind) {
            Some(CallKind::Insert(..)) => return Phase::Scan,
            Some(CallKind::Introduce(list)) => {
                for introduction in list.iter() {
                    if let Some(change) = self.chain.introduce(introduction.clone()) {
                        observer.on_change(fold_verb(&introduction.key()).as_bytes(), change);
                    }
                }
            }
            _ => {}
        }
        Phase::Leave
    }

    fn leave(&mut self, host: &mut dyn Host) -> Result<Phase, Exit> {
        let Some(call) = self.stack.pop() else {
            return Ok(Phase::Scan);
        };
        self.stack.cursors.truncate(call.cursor_base);
        if self.is_tracing
            && let Some(line) =
                trace_line(&call, self.stack.calls.len(), &self.layout, host.sources())
        {
            host.write(Channel::Monitor, line.as_bytes())?;
        }
        match call.kind {
            CallKind::Insert(introduction, _) if let Some(instructions) = introduction.deletes => {
                self.layout.end_instruction(Grammar::after_label());
                self.layout.delete(Deletion {
                    left: instructions.into(),
                    introduction,
                    label: call.called_at,
                });
            }
            CallKind::Insert(..) if self.layout.offset() > call.result_start => {}
            _ => self.layout.mark_removal(),
        }
        Ok(Phase::Scan)
    }
}
