//! One instruction is one step, and a subroutine is a frame.

use super::Elliott;
use crate::elliott::machine::{Emitted, REEL, Reason, Stop};
use crate::elliott::tape::{Format, HALT};
use crate::elliott::word::{Address, Function, Instruction};
use crate::engine::{
    Change, Channel, Engine, Event, EventKind, Failure, Fault, Frame, Host, Observer, RunState,
};
use crate::source::{Sources, Span};
use std::rc::Rc;

/// A subroutine may return past this many words of parameters.
const MOST_PARAMETERS: u16 = 256;

/// A call by the usual pair of orders, `11 LINK` and `8 ENTRY`.
#[derive(Clone, Copy)]
pub struct Subroutine {
    /// The address of the `11` order.
    pub site: Address,
    link: Address,
}

struct Step<'a> {
    elliott: &'a Elliott,
    address: &'a [u8],
}

impl Event for Step<'_> {
    fn kind(&self) -> EventKind {
        EventKind::Instruction
    }

    fn level(&self) -> usize {
        self.elliott.calls.len()
    }

    fn name(&self) -> &[u8] {
        self.address
    }

    /// Items 1, 2 and 3 are A, Q and B.
    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        let machine = &self.elliott.machine;
        let register = [machine.a, machine.q, machine.b()]
            .get(number.wrapping_sub(1))
            .copied();
        register.is_some()
            && register
                == str::from_utf8(text)
                    .ok()
                    .and_then(|text| self.elliott.word(text).ok())
    }

    fn called_at(&self) -> Option<Span> {
        None
    }
}

impl Engine for Elliott {
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure> {
        let mut digits = itoa::Buffer::new();
        loop {
            let at = self.machine.s();
            let is_new = !std::mem::replace(&mut self.is_announced, true);
            if is_new
                && observer.pauses_at(&Step {
                    elliott: self,
                    address: digits.format(at.0).as_bytes(),
                })
            {
                return Ok(RunState::Paused);
            }
            self.is_announced = false;
            let order = self
                .machine
                .next_instruction()
                .zip(self.machine.effective_address());
            let stop = self
                .limit_reached()
                .map(|reason| self.machine.stop(reason))
                .or_else(|| self.machine.run(1));
            if !self.machine.devices.emitted.is_empty() {
                self.deliver(host)?;
            }
            match stop {
                Some(Stop {
                    reason: Reason::EndOfTape,
                    ..
                }) if self.has_all_input && self.lowl().is_some() => {
                    (self.machine.devices.reader, self.is_announced) =
                        (vec![HALT as u8].into(), true);
                    continue;
                }
                Some(stop) => {
                    self.stopped_by = Some(stop.reason);
                    return self
                        .fault(stop, host.sources())
                        .map_or(Ok(RunState::Finished), |fault| Err(fault.into()));
                }
                None => {}
            }
            if let Some((instruction, operand)) = order {
                self.follow_calls(at, instruction, operand);
                if let Some(written) = self.written_by(instruction, operand) {
                    observer.on_change(digits.format(written.0).as_bytes(), Change::Updated);
                }
            }
        }
    }

    fn depth(&self) -> usize {
        self.calls.len() + 1
    }

    fn frame(&self, level: usize) -> Frame {
        let caller = level.checked_sub(1).map(|outer| self.calls[outer].site);
        let called_at = caller.and_then(|site| self.loaded.as_ref()?.program.span(site));
        Frame {
            name: self.describe(self.position(level)),
            called_at,
            ..Frame::default()
        }
    }

    fn memory_size(&self) -> usize {
        self.machine.store_size().words() * size_of::<u32>() + self.punched.len()
    }

    fn to_internal(&self, text: &str) -> Vec<u8> {
        self.address(text)
            .map_or_else(|_| text.to_owned(), |address| address.0.to_string())
            .into()
    }
}

impl Elliott {
    /// The instruction that the frame at `level` has reached.
    pub(super) fn position(&self, level: usize) -> Address {
        self.calls
            .get(level)
            .map_or(self.machine.s(), |call| call.site)
    }

    fn limit_reached(&self) -> Option<Reason> {
        if self.machine.steps() - self.steps_before >= self.max_steps {
            return Some(Reason::StepLimit(self.max_steps));
        }
        (self.punched.len() >= REEL).then_some(Reason::PunchEmpty)
    }

    fn deliver(&mut self, host: &mut dyn Host) -> std::io::Result<()> {
        for emitted in std::mem::take(&mut self.machine.devices.emitted) {
            let row = emitted.row();
            if emitted == Emitted::Punched(row) {
                Rc::make_mut(&mut self.punched).push(row);
            }
            host.write(Channel::Output, &Format::Plain.write(&[row]))?;
        }
        Ok(())
    }

    fn follow_calls(&mut self, at: Address, instruction: Instruction, operand: Address) {
        let next = self.machine.s();
        match instruction.function() {
            Function::StoreS
                if self
                    .machine
                    .next_instruction()
                    .is_some_and(|order| order.function() == Function::Jump) =>
            {
                // A link holds one return address, so an earlier call through it will never return.
                let earlier = self.calls.iter().position(|call| call.link == operand);
                self.calls.truncate(earlier.unwrap_or(self.calls.len()));
                self.calls.push(Subroutine {
                    site: at,
                    link: operand,
                });
            }
            Function::Jump | Function::JumpIfZero | Function::JumpIfNegative
                if instruction.is_modified() && next == operand =>
            {
                let link = self.machine.b().address().field();
                let returns = |call: &Subroutine| {
                    let past = next.0.wrapping_sub(call.site.0);
                    (2..MOST_PARAMETERS).contains(&past)
                        && link.wrapping_sub(call.site.field()) <= past
                };
                self.calls.truncate(
                    self.calls
                        .iter()
                        .rposition(returns)
                        .unwrap_or(self.calls.len()),
                );
            }
            _ => {}
        }
    }

    fn written_by(&self, instruction: Instruction, operand: Address) -> Option<Address> {
        match instruction.function() {
            Function::StoreQ | Function::Store | Function::Count | Function::StoreS => {
                Some(operand)
            }
            Function::LoadB => Some(self.machine.level().b()),
            _ => None,
        }
    }

    /// `None` if the program has ended as it should.
    fn fault(&self, stop: Stop, sources: &Sources) -> Option<Fault> {
        let diagnostic = match self.lowl() {
            Some(lowl) => lowl.fault(stop, &self.machine, sources)?,
            None if stop.reason == Reason::DynamicStop => return None,
            None => {
                let plain = stop.diagnostic(
                    self.loaded
                        .as_ref()
                        .and_then(|loaded| loaded.program.span(stop.at)),
                );
                self.loaded
                    .iter()
                    .fold(plain, |message, loaded| loaded.trace(message))
            }
        };
        let diagnostic = diagnostic.help(
            self.awaits_tape()
                .then(|| ":reader TAPE lets it go on".to_owned()),
        );
        Some(if self.calls.is_empty() {
            Fault {
                diagnostic,
                trace: Vec::new(),
            }
        } else {
            Fault::new(diagnostic, self)
        })
    }
}
