//! The main loop: entering calls and leaving them.

use super::Gpm;
use super::builtin::Builtin;
use super::chain::Kind;
use super::inspect::Step;
use super::mistake::Mistake;
use super::scan::Stop;
use super::stack::Body;
use crate::engine::{Change, EventKind, Host, Observer, RunState};
use std::convert::Infallible;

/// What the engine does when it next runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Scan,
    /// Carry out the built-in that has just been entered.
    Apply(Builtin),
    /// Pop the frame that has just returned.
    Leave,
    Nothing,
}

pub type Exit = crate::engine::Exit<Mistake>;

impl From<Mistake> for Exit {
    fn from(mistake: Mistake) -> Self {
        Self::Fault(mistake)
    }
}

impl Gpm {
    #[inline(never)]
    pub(super) fn proceed<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<Infallible, Exit> {
        self.resume(host, observer)?;
        loop {
            let top = &self.entered.top;
            let stop = match top.body {
                _ if top.at == top.end => Stop::TextEnd,
                Body::Planned(_) => self.follow_plan(observer),
                Body::Input(_)
                    if !O::TRACKS_TEXT && self.collecting.calls.is_empty() && self.is_roomy() =>
                {
                    self.skim(observer);
                    self.scan(observer)
                }
                _ => self.scan(observer),
            };
            match stop {
                Stop::CallEnd => self.call(host, observer)?,
                Stop::TextEnd if !self.entered.top.reads_source() => {
                    self.finish_text(host, observer)?
                }
                other => self.read_on(other, host, observer)?,
            }
        }
    }

    /// Does what a pause left undone.
    #[inline(never)]
    fn resume(&mut self, host: &mut dyn Host, observer: &mut impl Observer) -> Result<(), Exit> {
        match std::mem::replace(&mut self.next, Next::Nothing) {
            Next::Scan => Ok(()),
            Next::Apply(builtin) => self.apply(builtin, host, observer),
            Next::Leave => self.leave(host, observer),
            Next::Nothing => Err(Exit::Done(RunState::Finished)),
        }
    }

    /// Enters the innermost open call.
    #[inline(always)]
    fn call<O: Observer>(&mut self, host: &mut dyn Host, observer: &mut O) -> Result<(), Exit> {
        let is_roomy = self.is_roomy();
        let (items, call) = (self.collecting.last_items(), *self.collecting.last_call());
        let found = self
            .chain
            .find_for_call(items.padded(), items.range(0), call.from_library);
        if let Some(link) = found
            && !O::TRACKS_TEXT
            && (link.stencil.is_some() || link.kind == Kind::Builtin(Builtin::Bar))
            && is_roomy
            && self
                .collecting
                .take_shortcut(link, &mut self.steps_left, observer)
        {
            return Ok(self.send_when_due(host, observer)?);
        }
        self.entered
            .enter(&mut self.collecting, call, self.outflow.dropped());
        let link = found.ok_or(Mistake::Undefined { item: 0 })?;
        let traced = link.traced;
        if let Kind::Builtin(builtin) = link.kind {
            // BAR cannot fill the stack, and a plan may work it out without looking.
            if !is_roomy && builtin != Builtin::Bar {
                self.check_size()?;
            }
            self.arrive(traced, Next::Apply(builtin), host, observer)?;
            return self.apply(builtin, host, observer);
        }
        let by_plan = !O::TRACKS_TEXT
            && link
                .definition
                .count_call(self.dialect, &mut self.plan_budget);
        self.entered.run(&link.definition, by_plan);
        if !is_roomy {
            self.check_size()?;
        }
        self.arrive(traced, Next::Scan, host, observer)
    }

    #[inline(always)]
    fn arrive(
        &mut self,
        traced: bool,
        next: Next,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<(), Exit> {
        if traced {
            self.trace_entry(host, observer)?;
        }
        self.step(EventKind::Enter, next, host, observer)
    }

    /// Returns from a call whose text has run out.
    #[inline(always)]
    pub(super) fn finish_text(
        &mut self,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<(), Exit> {
        self.check_calls_ended()?;
        // Returns alone can fill the stack, each adding the rest of its text to an item.
        if self.collecting.items_exceed(self.limits.stack) {
            return Err(Mistake::StackOverflow.into());
        }
        if let Body::Within = self.entered.top.body {
            self.restore_chain();
            self.entered.top.body = Body::Item;
        }
        self.give_back(host, observer)
    }

    #[inline(always)]
    pub(super) fn check_calls_ended(&self) -> Result<(), Mistake> {
        let has_open_call = self.collecting.calls.len() > self.entered.top.calls_outside as usize;
        if has_open_call {
            Err(Mistake::IncompleteCall)
        } else {
            Ok(())
        }
    }

    /// Returns from the top frame, whose result is complete.
    #[inline(always)]
    pub(super) fn give_back(
        &mut self,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<(), Exit> {
        if self.entered.top.call.locals.is_some() {
            self.end_scope(observer);
        }
        self.step(EventKind::Return, Next::Leave, host, observer)?;
        self.leave(host, observer)
    }

    /// Ends the definitions that were made in the top frame's items.
    #[inline(never)]
    fn end_scope(&mut self, observer: &mut impl Observer) {
        while let Some(id) = self.entered.top.call.locals {
            let link = &self.chain[id];
            observer.on_change(link.definition.name(), Change::Ended);
            self.entered.top.call.locals = link.next_local;
            self.chain.remove(id);
        }
    }

    #[inline(always)]
    fn leave(&mut self, host: &mut dyn Host, observer: &mut impl Observer) -> Result<(), Exit> {
        self.entered.leave();
        Ok(self.send_when_due(host, observer)?)
    }

    /// Counts a step and shows it to the observer. After a pause there, the run goes on with `next`.
    #[inline(always)]
    fn step<O: Observer>(
        &mut self,
        kind: EventKind,
        next: Next,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<(), Exit> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Mistake::StepLimit)?;
        if O::TRACKS_TEXT {
            self.send_when_due(host, observer)?;
        }
        if observer.pauses_at(&Step { gpm: self, kind }) {
            self.next = next;
            return Err(Exit::Done(RunState::Paused));
        }
        Ok(())
    }

    /// Drops every frame and the rest of the input.
    pub(super) fn quit(
        &mut self,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<(), Exit> {
        self.send(host, observer)?;
        self.unwind_to(0);
        self.clear_stacks();
        Err(Exit::Done(RunState::Finished))
    }

    pub(super) fn check_size(&self) -> Result<(), Mistake> {
        if self.size() > self.limits.stack {
            Err(Mistake::StackOverflow)
        } else {
            Ok(())
        }
    }

    /// What the run has taken of its stack.
    pub(super) fn size(&self) -> usize {
        self.rough_size() - self.collecting.output_len()
    }

    /// The same, and any output still held.
    #[inline(always)]
    pub(super) fn rough_size(&self) -> usize {
        self.collecting.size() + self.entered.size() + self.chain.bytes() + self.kept_bytes
    }
}
