//! The 903 with a program in it, as an engine that the debugger can drive.

mod call_stack;
mod engine_impl;
mod loaded_program;
mod view;

#[cfg(test)]
mod tests;

pub use loaded_program::{LoadedProgram, ProgramSource};
pub use view::{InstructionView, NamedAddress, StoreWord};

use super::{Result, SessionError};
use crate::elliott::machine::{Feed, Machine, Plotter, Reason, StoreSize};
use crate::elliott::sir::{self, Program};
use crate::elliott::word::{Address, Word};
use crate::lowl::Executable;
use crate::source::{Sources, shorten};
use call_stack::CallStack;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Elliott {
    machine: Machine,
    loaded: Option<Rc<LoadedProgram>>,
    calls: CallStack,
    /// Whether the observer has been told of the next instruction.
    is_announced: bool,
    /// Why it last stopped, until it is started again.
    stopped_by: Option<Reason>,
    /// Whether a LOWL program is to be told that its input has ended, once the reader is empty.
    has_all_input: bool,
    /// All that has been punched since a program was last loaded.
    punched: Rc<Vec<u8>>,
    /// The machine's count of instructions when this run began.
    steps_before: u64,
    max_steps: u64,
}

/// A register, or a word of the store.
#[derive(Clone, Copy)]
pub enum Place {
    A,
    Q,
    S,
    Word(Address),
}

impl Elliott {
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn has_program(&self) -> bool {
        self.loaded.is_some()
    }

    pub fn punched(&self) -> &[u8] {
        &self.punched
    }

    pub fn plotter(&self) -> &Plotter {
        &self.machine.devices.plotter
    }

    pub fn labels(&self) -> Vec<String> {
        let symbols = self.loaded.iter().flat_map(|it| &it.program.symbols);
        symbols.map(|symbol| symbol.name.clone()).collect()
    }

    /// Reads `32`, `&40`, `START` or `START+1`.
    pub fn address(&self, text: &str) -> Result<Address> {
        let address = match &self.loaded {
            Some(loaded) => loaded.program.address(text),
            None => Program::default().address(text),
        };
        let address = address.map_err(SessionError::BadValue)?;
        if self.machine.read(address).is_none() {
            let reason = Reason::OutsideStore(address, self.machine.store_size());
            return Err(SessionError::BadValue(reason.to_string()));
        }
        Ok(address)
    }

    pub(super) fn new(max_steps: u64) -> Self {
        Self {
            max_steps,
            ..Self::default()
        }
    }

    /// Clears the store, enlarges it if need be, and loads a program. The reader keeps its tape.
    pub(super) fn install(&mut self, loaded: LoadedProgram) {
        let reader = self.machine.devices.reader.clone();
        let last = loaded.program.image().next_back();
        let needed = StoreSize::holding(last.map(|(address, _)| address).unwrap_or_default());
        let size = self.machine.store_size().max(needed);
        *self = Self::new(self.max_steps);
        self.machine.fit_store(size);
        self.machine
            .load(loaded.program.image())
            .unwrap_or_default();
        self.load_reader(reader);
        self.loaded = Some(loaded.into());
    }

    pub(super) fn fit_store(&mut self, size: StoreSize) {
        self.machine.fit_store(size);
    }

    pub(super) fn boot(&mut self, tape: Feed) {
        (self.loaded, self.punched) = Default::default();
        self.machine.boot(tape);
        self.begin_run();
    }

    /// The address given, or else the program's start.
    pub(super) fn entry_point(&self, address: Option<&str>) -> Result<Address> {
        let start = || self.loaded.as_ref()?.program.start();
        match address {
            Some(text) => self.address(text),
            None => start().ok_or(SessionError::NoProgram),
        }
    }

    pub(super) fn jump(&mut self, address: Address) {
        self.machine.jump(address);
        self.begin_run();
    }

    fn begin_run(&mut self) {
        (self.calls, self.is_announced, self.stopped_by) = Default::default();
        // The teleprinter has no buffer, so keys that the last run did not read are gone.
        self.machine.devices.keyboard = Feed::default();
        self.steps_before = self.machine.steps();
    }

    fn lowl(&self) -> Option<&Executable> {
        self.loaded.as_ref()?.lowl()
    }

    /// A LOWL program reads its dialogue from the reader.
    pub(super) fn awaits_typing(&self) -> bool {
        self.stopped_by == Some(Reason::NothingTyped) || self.awaits_tape() && self.lowl().is_some()
    }

    pub(super) fn awaits_tape(&self) -> bool {
        self.stopped_by == Some(Reason::EndOfTape)
    }

    /// Loads a tape that is the whole of a LOWL program's input, unless it is empty.
    pub(super) fn load_reader(&mut self, tape: Feed) {
        self.has_all_input = !tape.unread().is_empty();
        self.machine.devices.reader = tape;
    }

    /// Loads a tape after which more input may come.
    pub(super) fn extend_input(&mut self, tape: Feed) {
        self.machine.devices.reader = tape;
    }

    pub(super) fn end_input(&mut self) {
        self.has_all_input = true;
    }

    pub(super) fn press(&mut self, keys: Feed) {
        self.machine.devices.keyboard = keys;
    }

    pub(super) fn place(&self, name: &str) -> Result<Place> {
        Ok(match name.to_ascii_uppercase().as_str() {
            "A" => Place::A,
            "Q" => Place::Q,
            "S" => Place::S,
            "B" => Place::Word(self.machine.level().b()),
            _ => Place::Word(self.address(name)?),
        })
    }

    /// Reads a number, a label, or a word of SIR whose names are the program's.
    pub(super) fn word(&self, text: &str) -> Result<Word> {
        if let Ok(number) = text.parse::<i32>() {
            if !(-Word::LARGEST - 1..=2 * Word::LARGEST + 1).contains(&number) {
                let cause = format!("{number} does not fit in 18 bits");
                return Err(SessionError::BadValue(cause));
            }
            return Ok(Word::wrapping(number.into()));
        }
        let (order, operand) = text.rsplit_once(' ').unwrap_or(("", text));
        let is_label = operand.starts_with(char::is_alphabetic);
        let sir = match self.address(operand).ok().filter(|_| is_label) {
            Some(address) if order.is_empty() => return Ok(address.word()),
            Some(address) => format!("{order} {}\n%", address.field()),
            None => format!("{text}\n%"),
        };
        let mut sources = Sources::default();
        let source = sources.add_text("", &sir);
        let program = sir::assemble(&sources, &[source]);
        match program.iter().flat_map(Program::words).collect::<Vec<_>>()[..] {
            [(_, word)] => Ok(word),
            _ => Err(SessionError::BadValue(format!(
                "`{}` is not a number, a label or one word of SIR",
                shorten(text, 40)
            ))),
        }
    }

    pub(super) fn set(&mut self, place: Place, value: Word) {
        match place {
            Place::A => self.machine.a = value,
            Place::Q => self.machine.q = value,
            Place::S => self.machine.set_s(value.address()),
            Place::Word(address) => self.machine.load([(address, value)]).unwrap_or_default(),
        }
    }
}
