//! The main loop, which enters calls and leaves them.

use super::builtin::{self, Outcome};
use super::chain::LinkKind;
use super::check::{Check, ScanPoint};
use super::eval::{Stop, planned, refill, scanner, shortcut, simple_definition};
use super::fault_kind::{Exit, FaultKind};
use super::inspect::{Step, monitor};
use super::stack::Body;
use super::state::{Gpm, Resume};
use super::syntax::{Builtin, Marks};
use super::text::Items;
use crate::engine::{Change, Channel, EventKind, Observer, RunContext, RunState, Warning};
use crate::source::{Span, escape};
use std::convert::Infallible;
use std::io;

impl Gpm {
    #[inline(never)]
    pub(super) fn run_loop<O: Observer>(
        &mut self,
        context: &mut RunContext<O>,
    ) -> Result<Infallible, Exit> {
        self.resume(context)?;
        loop {
            let (top, start) = (
                &self.stacks.entered.top,
                O::CHECKS.then(|| ScanPoint::of(&self.stacks)),
            );
            let stop = match top.body {
                _ if top.at == top.end => Stop::TextEnd,
                Body::Planned(_) => planned::run(
                    &mut self.stacks,
                    self.environment.chain().plain_builtins(),
                    &mut self.steps,
                    &self.marks,
                    context.observer,
                ),
                Body::Input(_)
                    if !O::TRACKS_TEXT
                        && self.stacks.collecting.calls.is_empty()
                        && !self.stacks.collecting.keeps_origins
                        && self.free_stack() >= shortcut::HEADROOM =>
                {
                    shortcut::expand_simple_source(
                        &mut self.stacks,
                        self.environment.chain(),
                        &mut self.steps,
                        context.observer,
                    );
                    let free_stack = self.free_stack();
                    let (stacks, environment) = (&mut self.stacks, &mut self.environment);
                    if !O::SEES_STEPS
                        && simple_definition::define_all(
                            stacks,
                            environment,
                            free_stack,
                            &mut self.steps,
                        )
                        .is_some()
                    {
                        continue;
                    }
                    scanner::scan(
                        &mut self.stacks,
                        self.dialect,
                        &self.marks,
                        context.observer,
                    )
                }
                _ => scanner::scan(
                    &mut self.stacks,
                    self.dialect,
                    &self.marks,
                    context.observer,
                ),
            };
            if let Some(start) = start {
                let check = Check::new(&self.stacks, &self.environment, self.dialect, &self.marks);
                report(check.scan(start), context.observer);
            }
            match stop {
                Stop::CallEnd => self.call(context)?,
                Stop::TextEnd if !self.stacks.entered.top.reads_source() => {
                    self.finish_text(context)?
                }
                other => self.handle_stop(other, context)?,
            }
        }
    }

    /// Finishes the step at which the run paused.
    #[inline(never)]
    fn resume(&mut self, context: &mut RunContext<impl Observer>) -> Result<(), Exit> {
        match std::mem::replace(&mut self.resume, Resume::Finished) {
            Resume::Scan => Ok(()),
            Resume::Apply(builtin) => self.apply(builtin, context),
            Resume::Leave => self.leave(context),
            Resume::Finished => Err(Exit::Done(RunState::Finished)),
        }
    }

    /// Handles the scanner's rarer stops. Most mean that a chunk of input has run out.
    #[inline(never)]
    fn handle_stop(
        &mut self,
        stop: Stop,
        context: &mut RunContext<impl Observer>,
    ) -> Result<(), Exit> {
        let (stacks, marks) = (&mut self.stacks, &self.marks);
        match stop {
            Stop::CallEnd => unreachable!("the main loop enters calls"),
            Stop::Parameter => {
                scanner::substitute(
                    stacks,
                    self.dialect,
                    marks,
                    self.limits.stack,
                    context.observer,
                )?;
                if stacks.collecting.is_output_full() {
                    self.send(context)?;
                }
            }
            Stop::Stray(mark) => {
                if !scanner::handle_stray(stacks, self.dialect, marks, mark, context.observer)? {
                    self.quit(context)?;
                }
            }
            Stop::InQuote {
                opened_at,
                mut depth,
            } => {
                let (entered, at) = (&stacks.entered, opened_at as usize);
                let quote = entered.span(&entered.top, at..at + 1);
                while depth > 0 {
                    if !self.refill(quote, context)? {
                        return Err(FaultKind::UnmatchedOpen(quote).into());
                    }
                    depth = scanner::continue_quote(
                        &mut self.stacks,
                        &self.marks,
                        depth,
                        context.observer,
                    );
                }
            }
            Stop::InLayout => {
                while self.stacks.entered.top.unread().is_empty() && self.refill(None, context)? {
                    scanner::continue_layout(&mut self.stacks);
                }
            }
            Stop::TextEnd if self.refill(None, context)? => {}
            Stop::TextEnd if self.stacks.entered.depth() == 0 => {
                self.check_calls_ended()?;
                self.quit(context)?;
            }
            Stop::TextEnd => {
                self.check_calls_ended()?;
                self.stacks.end_input();
                self.finish_text(context)?
            }
        }
        Ok(())
    }

    /// Reads the next chunk of input. The output is sent first, since reading may wait.
    fn refill(
        &mut self,
        quote: Option<Span>,
        context: &mut RunContext<impl Observer>,
    ) -> Result<bool, Exit> {
        self.send(context)?;
        self.check_size()?;
        let (stacks, limit) = (&mut self.stacks, self.limits.stack);
        refill::next_chunk(
            stacks,
            &mut self.environment,
            self.dialect,
            &self.marks,
            limit,
            quote,
            context.host.sources(),
        )
    }

    /// Enters the innermost open call.
    #[inline(always)]
    fn call<O: Observer>(&mut self, context: &mut RunContext<O>) -> Result<(), Exit> {
        let free_stack = self.free_stack();
        let has_headroom = free_stack >= shortcut::HEADROOM;
        let (items, call) = (
            self.stacks.collecting.last_items(),
            *self.stacks.collecting.last_call(),
        );
        let found = self.environment.chain().find_for_call(
            items.padded(),
            items.range(0),
            call.from_library,
        );
        if let Some(link) = found
            && !O::TRACKS_TEXT
            && (link.template.is_some() || link.kind == LinkKind::Builtin(Builtin::Bar))
            && has_headroom
            && shortcut::try_call(&mut self.stacks, link, &mut self.steps, context.observer)
        {
            return Ok(self.send_when_due(context)?);
        }
        if let Some(link) = found
            && !O::TRACKS_TEXT
            && let Some(function) = link.function()
            && self.function_calls.is_promising(function, &self.steps)
            && self
                .function_calls
                .try_call(
                    link,
                    &mut self.stacks,
                    self.environment.chain(),
                    free_stack,
                    &mut self.steps,
                    context.observer,
                )
                .is_some()
        {
            return Ok(self.send_when_due(context)?);
        }
        self.stacks
            .entered
            .enter(&mut self.stacks.collecting, call, self.output.dropped());
        let link = found.ok_or(FaultKind::Undefined { item: 0 })?;
        let traced = link.traced;
        if let LinkKind::Builtin(builtin) = link.kind {
            // A plan computes BAR without checking the stack, so its frame must not check either.
            if !has_headroom && builtin != Builtin::Bar {
                self.check_size()?;
            }
            self.announce_entry(traced, Resume::Apply(builtin), context)?;
            return self.apply(builtin, context);
        }
        let (spelling, plans) = (&self.environment.spelling, &mut self.plans);
        let is_planned =
            !O::TRACKS_TEXT && link.definition().count_call(self.dialect, spelling, plans);
        let labelled = self
            .environment
            .labelled(link.definition(), context.observer);
        self.stacks
            .entered
            .start_macro(labelled.as_ref().unwrap_or(link.definition()), is_planned);
        if let Some(signature) = link.definition().creator.signature() {
            self.stacks.entered.add_omitted_items(signature);
        }
        if !has_headroom {
            self.check_size()?;
        }
        self.announce_entry(traced, Resume::Scan, context)
    }

    #[inline(always)]
    fn announce_entry<O: Observer>(
        &mut self,
        traced: bool,
        next: Resume,
        context: &mut RunContext<O>,
    ) -> Result<(), Exit> {
        if O::CHECKS {
            let check = Check::new(&self.stacks, &self.environment, self.dialect, &self.marks);
            report(
                check.entry(next.builtin(), &mut self.subroutines),
                context.observer,
            );
        }
        if traced {
            self.write_monitor(monitor::trace, context)?;
        }
        self.step(EventKind::Enter, next, context)
    }

    /// Carries out the built-in in the top frame.
    #[inline(always)]
    fn apply(
        &mut self,
        builtin: Builtin,
        context: &mut RunContext<impl Observer>,
    ) -> Result<(), Exit> {
        let items = self.stacks.entered.top_items();
        let Some(chosen) = builtin::chosen_item(builtin, items)? else {
            return self.apply_other(builtin, context);
        };
        let text = items.range(chosen);
        self.stacks.entered.top.evaluate(Body::Item, text);
        Ok(())
    }

    #[inline(never)]
    fn apply_other(
        &mut self,
        builtin: Builtin,
        context: &mut RunContext<impl Observer>,
    ) -> Result<(), Exit> {
        let (stacks, environment) = (&mut self.stacks, &mut self.environment);
        match builtin::apply(
            builtin,
            stacks,
            environment,
            self.dialect,
            &self.marks,
            context,
        )? {
            Outcome::Return => {}
            Outcome::Evaluate => return Ok(()),
            Outcome::Note => self.write_monitor(monitor::note, context)?,
            Outcome::Quit => return self.quit(context),
        }
        self.return_from_call(context)
    }

    /// Returns from a call whose text has run out.
    #[inline(always)]
    fn finish_text(&mut self, context: &mut RunContext<impl Observer>) -> Result<(), Exit> {
        self.check_calls_ended()?;
        // A series of returns can overflow the stack, since each adds the rest of its text to an item.
        if self.stacks.collecting.items_exceed(self.limits.stack) {
            return Err(FaultKind::StackOverflow.into());
        }
        if let Body::Within = self.stacks.entered.top.body {
            self.end_within(context.observer);
        }
        self.return_from_call(context)
    }

    #[inline(always)]
    fn check_calls_ended(&self) -> Result<(), FaultKind> {
        if self.stacks.has_open_call() {
            Err(FaultKind::IncompleteCall)
        } else {
            Ok(())
        }
    }

    /// Returns from the top frame, whose result is complete.
    #[inline(always)]
    fn return_from_call(&mut self, context: &mut RunContext<impl Observer>) -> Result<(), Exit> {
        if self.stacks.entered.top.call.locals.is_some() {
            self.end_scope(context.observer);
        }
        self.step(EventKind::Return, Resume::Leave, context)?;
        self.leave(context)
    }

    /// Ends the definitions that were made in the top frame's WITHIN, and restores the chain outside it.
    #[inline(never)]
    fn end_within(&mut self, observer: &mut impl Observer) {
        for name in self.environment.names_ending_with_within() {
            observer.on_change(name, Change::Ended);
        }
        self.environment.leave_within();
        self.stacks.entered.top.body = Body::Item;
    }

    /// Ends the definitions that were made in the top frame's items.
    #[inline(never)]
    fn end_scope(&mut self, observer: &mut impl Observer) {
        while let Some(id) = self.stacks.entered.top.call.locals {
            let link = &self.environment.chain()[id];
            observer.on_change(link.definition().name(), Change::Ended);
            self.stacks.entered.top.call.locals = link.next_local;
            self.environment.chain_mut().remove(id);
        }
    }

    #[inline(always)]
    fn leave(&mut self, context: &mut RunContext<impl Observer>) -> Result<(), Exit> {
        self.stacks.entered.leave();
        Ok(self.send_when_due(context)?)
    }

    /// Counts a step and shows it to the observer. After a pause there, the run goes on with `next`.
    #[inline(always)]
    fn step<O: Observer>(
        &mut self,
        kind: EventKind,
        next: Resume,
        context: &mut RunContext<O>,
    ) -> Result<(), Exit> {
        self.steps.take_one()?;
        if O::TRACKS_TEXT {
            self.send_when_due(context)?;
        }
        if context
            .observer
            .pauses_at(&Step::new(&self.stacks, &self.output, kind))
        {
            self.resume = next;
            return Err(Exit::Done(RunState::Paused));
        }
        Ok(())
    }

    /// Drops every frame and the rest of the input.
    fn quit(&mut self, context: &mut RunContext<impl Observer>) -> Result<(), Exit> {
        self.send(context)?;
        self.stacks.unwind_to(0, &mut self.environment);
        self.clear_stacks();
        Err(Exit::Done(RunState::Finished))
    }

    #[inline(never)]
    pub(super) fn send(&mut self, context: &mut RunContext<impl Observer>) -> io::Result<()> {
        self.output.send(
            &mut self.stacks.collecting,
            &self.marks,
            &self.environment.spelling,
            context.host,
            context.observer,
        )
    }

    #[inline(always)]
    fn send_when_due<O: Observer>(&mut self, context: &mut RunContext<O>) -> io::Result<()> {
        if self.output.is_due::<O>(&self.stacks.collecting) {
            self.send(context)?;
        }
        Ok(())
    }

    /// Writes a message about the top frame. The output goes first, so that a terminal shows the two in order.
    #[cold]
    fn write_monitor(
        &mut self,
        message: fn(Items, &Marks) -> String,
        context: &mut RunContext<impl Observer>,
    ) -> io::Result<()> {
        self.send(context)?;
        let text = message(self.stacks.entered.top_items(), &self.marks);
        context
            .host
            .write(Channel::Monitor, escape(&text).as_bytes())
    }

    #[inline(always)]
    fn free_stack(&self) -> usize {
        self.limits.stack.saturating_sub(self.size_with_output())
    }
}

fn report(warnings: Vec<Warning>, observer: &mut impl Observer) {
    warnings.into_iter().for_each(|it| observer.on_warning(it));
}
