//! One instruction is one step, and a subroutine is a frame.

use super::Elliott;
use crate::debug::Condition;
use crate::elliott::machine::{Emitted, REEL, Reason, Stop};
use crate::elliott::tape::{Format, HALT};
use crate::elliott::word::{Address, Function, Instruction, Word};
use crate::engine::{
    Change, Channel, CodeOrigin, Engine, Event, EventKind, Failure, Fault, Frame, Host, Observer,
    RunState,
};
use crate::languages::Language;
use crate::source::{Position, SourceId, Sources, Span};
use std::borrow::Cow;
use std::rc::Rc;

/// The names of watches on the registers, which no label can have. They are also items 1 to 3.
const REGISTERS: [&str; 3] = ["register A", "register Q", "register B"];

const MAIN_PROGRAM: &str = "(program)";

struct Step<'a> {
    elliott: &'a Elliott,
    address: &'a [u8],
}

impl Event for Step<'_> {
    fn kind(&self) -> EventKind {
        EventKind::Instruction
    }

    fn level(&self) -> usize {
        self.elliott.calls.depth()
    }

    fn name(&self) -> &[u8] {
        self.address
    }

    /// A subroutine goes by the label of its link.
    fn call_name(&self) -> Cow<'_, [u8]> {
        let Some(link) = self.elliott.calls.link() else {
            return MAIN_PROGRAM.as_bytes().into();
        };
        let loaded = self.elliott.loaded.as_ref();
        let name = loaded.and_then(|loaded| loaded.name(link));
        name.unwrap_or_else(|| link.to_string()).into_bytes().into()
    }

    fn defined_at(&self) -> Option<Position> {
        let loaded = self.elliott.loaded.as_ref()?;
        let link = self.elliott.calls.link()?;
        let statement = loaded.call(link).map(|call| call.start);
        statement.or_else(|| loaded.written_at(link))
    }

    fn output_len(&self) -> u64 {
        self.elliott.output_len
    }

    fn item_is(&self, number: usize, text: &[u8]) -> bool {
        let registers = self.elliott.registers();
        let wanted = str::from_utf8(text)
            .ok()
            .map(|text| self.elliott.word(text));
        match (registers.get(number.wrapping_sub(1)), wanted) {
            (Some(&register), Some(Ok(wanted))) => register == wanted,
            _ => false,
        }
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
        if let Some(text) = self.query {
            return self.answer(text, host);
        }
        let mut digits = itoa::Buffer::new();
        loop {
            let at = self.machine.s();
            if !std::mem::replace(&mut self.is_announced, true) {
                let step = Step {
                    elliott: self,
                    address: digits.format(at.0).as_bytes(),
                };
                if observer.pauses_at(&step) {
                    return Ok(RunState::Paused);
                }
            }
            self.is_announced = false;
            let registers = self.registers();
            let operand = self.machine.effective_address();
            let order = self.machine.next_instruction().zip(operand);
            let stop = match self.limit_reached() {
                Some(reason) => Some(self.machine.stop(reason)),
                None => self.machine.run(1),
            };
            if !self.machine.devices.emitted.is_empty() {
                self.send_output(host)?;
            }
            if let Some(stop) = stop {
                if stop.reason == Reason::EndOfTape && self.has_all_input && self.lowl().is_some() {
                    self.machine.devices.reader = vec![HALT as u8].into();
                    self.is_announced = true;
                    continue;
                }
                self.stopped_by = Some(stop.reason);
                return match self.fault(stop, host.sources()) {
                    Some(fault) => Err(fault.into()),
                    None => Ok(RunState::Finished),
                };
            }
            if let Some((instruction, operand)) = order {
                self.calls.update(at, instruction, operand, &self.machine);
                if let Some(written) = self.written_by(instruction, operand) {
                    observer.on_change(digits.format(written.0).as_bytes(), Change::Updated);
                }
            }
            for ((name, old), new) in REGISTERS.iter().zip(registers).zip(self.registers()) {
                if old != new {
                    observer.on_change(name.as_bytes(), Change::Updated);
                }
            }
        }
    }

    fn depth(&self) -> usize {
        self.calls.depth() + 1
    }

    fn frame(&self, level: usize) -> Frame {
        let site = level
            .checked_sub(1)
            .and_then(|outer| self.calls.site(outer));
        Frame {
            name: self.describe(self.position(level)),
            called_at: site.and_then(|site| {
                let loaded = self.loaded.as_ref()?;
                loaded.place(site, loaded.call(site))
            }),
            ..Frame::default()
        }
    }

    fn items(&self, _: usize) -> Vec<String> {
        Vec::new()
    }

    fn variable(&self, name: &str) -> Option<String> {
        let word = match REGISTERS.iter().position(|register| *register == name) {
            Some(index) => self.registers()[index],
            None => self.machine.read(self.address(name).ok()?)?,
        };
        Some(word.signed().to_string())
    }

    fn instructions_from(&self, origin: CodeOrigin) -> Vec<Vec<u8>> {
        let addresses = self
            .loaded
            .iter()
            .flat_map(|it| it.instructions_from(origin));
        addresses
            .map(|address| address.0.to_string().into())
            .collect()
    }

    fn fork_to_evaluate(&self, _: Option<usize>, text: SourceId, _: &Sources) -> Self {
        Self {
            query: Some(text),
            ..self.clone()
        }
    }

    fn memory_size(&self) -> usize {
        self.machine.store_size().words() * size_of::<u32>() + self.punched.len()
    }

    fn to_internal(&self, text: &str) -> Vec<u8> {
        match self.address(text) {
            Ok(address) => address.0.to_string().into(),
            Err(_) => text.into(),
        }
    }
}

impl Elliott {
    /// Refuses a condition that means nothing at an instruction.
    pub(in crate::session) fn check_condition(
        &self,
        condition: Option<&Condition>,
        macros: &Language,
    ) -> Result<(), String> {
        let checked = match condition {
            Some(Condition::Item(item, _)) if !(1..=REGISTERS.len()).contains(item) => {
                return Err(format!(
                    "a condition at an instruction tests 1 for A, 2 for Q or 3 for B, not {item}"
                ));
            }
            Some(Condition::Item(_, value)) => self.word(value).map(drop),
            Some(Condition::Text { text, .. }) if self.is_for_macros(text, macros) => Ok(()),
            Some(Condition::Text { text, .. }) => self.value_of(text).map(drop),
            None => Ok(()),
        };
        checked.map_err(|error| error.to_string())
    }

    /// The name under which the register called `letter` is watched.
    pub(in crate::session) fn watched_register(letter: &str) -> Option<&'static str> {
        let wanted = format!("register {}", letter.to_ascii_uppercase());
        REGISTERS.into_iter().find(|name| *name == wanted)
    }

    fn answer(&self, text: SourceId, host: &mut dyn Host) -> Result<RunState, Failure> {
        let value = self
            .value_of(&host.sources().text(text))
            .map_err(|error| Fault::bare(error.to_string()))?;
        host.write(Channel::Output, value.as_bytes())?;
        Ok(RunState::Finished)
    }

    fn registers(&self) -> [Word; 3] {
        [self.machine.a, self.machine.q, self.machine.b()]
    }

    fn limit_reached(&self) -> Option<Reason> {
        if self.machine.steps() - self.steps_before >= self.max_steps {
            return Some(Reason::StepLimit(self.max_steps));
        }
        (self.punched.len() >= REEL).then_some(Reason::PunchEmpty)
    }

    fn send_output(&mut self, host: &mut dyn Host) -> std::io::Result<()> {
        for emitted in std::mem::take(&mut self.machine.devices.emitted) {
            let row = emitted.row();
            if emitted == Emitted::Punched(row) {
                Rc::make_mut(&mut self.punched).push(row);
            }
            let text = Format::Plain.write(&[row]);
            self.output_len += text.len() as u64;
            host.write(Channel::Output, &text)?;
        }
        Ok(())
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
        let diagnostic = match (self.lowl(), &self.loaded) {
            (Some(lowl), _) => lowl.fault(stop, &self.machine, sources)?,
            _ if stop.reason == Reason::DynamicStop => return None,
            (None, Some(loaded)) => loaded
                .source
                .trace(stop.diagnostic(loaded.program.span(stop.at))),
            (None, None) => stop.diagnostic(None),
        };
        let help = ":reader TAPE lets it go on";
        let diagnostic = diagnostic.help(self.awaits_tape().then(|| help.to_owned()));
        let mut fault = Fault::new(diagnostic, self);
        // The message already names the only frame.
        if self.calls.depth() == 0 {
            fault.trace.clear();
        }
        Some(fault)
    }
}
