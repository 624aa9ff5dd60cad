//! The 903 with a program in it, as an engine that the debugger can drive.

mod call_stack;
mod code_origins;
mod core_image;
mod engine_impl;
mod loaded_program;
mod macro_values;
mod view;

#[cfg(test)]
mod tests;

pub use core_image::CoreImage;
pub use loaded_program::{LoadedProgram, ProgramSource};
pub use view::{InstructionView, NamedAddress, StoreWord};

use super::{Result, SessionError};
use crate::elliott::machine::{Feed, Level, Machine, Plotter, Reason, StoreSize};
use crate::elliott::sir::{self, Program};
use crate::elliott::tape;
use crate::elliott::word::{Address, Word};
use crate::lowl::Executable;
use crate::source::{SourceId, Sources, shorten};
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
    /// The bytes that it has ever output.
    output_len: u64,
    /// Where the program last added starts by itself, until it has been started.
    trigger: Option<Address>,
    /// Text whose value is all that a run of this copy outputs.
    query: Option<SourceId>,
}

/// Typed text, in the code of the device that is waiting for it.
#[derive(Clone)]
pub enum Typing {
    Keys(Feed),
    Tape(Feed),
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

    pub fn program(&self) -> Option<&Program> {
        Some(&self.loaded.as_ref()?.program)
    }

    pub fn punched(&self) -> &[u8] {
        &self.punched
    }

    pub fn plotter(&self) -> &Plotter {
        &self.machine.devices.plotter
    }

    pub fn labels(&self) -> Vec<String> {
        let names = self.loaded.iter().flat_map(|it| it.names());
        names.map(String::from).collect()
    }

    /// What macros see of it. `None` if it has neither been loaded nor run.
    pub(super) fn core_image(&self) -> Option<Rc<CoreImage>> {
        let is_in_use = self.has_program() || self.machine.steps() > 0 || self.is_announced;
        is_in_use.then(|| CoreImage::new(&self.machine, self.loaded.clone()).into())
    }

    /// Reads `32`, `&40`, `START` or `START+1`.
    pub fn address(&self, text: &str) -> Result<Address> {
        let address = match &self.loaded {
            Some(loaded) => loaded.address(text),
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

    /// Loads SIR over whatever is in the store. Its labels hide those of the programs before it.
    pub(super) fn add(&mut self, mut program: Program) -> Result<()> {
        if let Some((last, _)) = program.image().next_back()
            && self.machine.read(last).is_none()
        {
            let reason = Reason::OutsideStore(last, self.machine.store_size());
            return Err(SessionError::BadValue(reason.to_string()));
        }
        self.machine.load(program.image()).unwrap_or_default();
        self.trigger = program.entry;
        if let Some(earlier) = self.program() {
            let hidden = |symbol: &&sir::Symbol| program.symbol(&symbol.name).is_some();
            let symbols: Vec<_> = earlier
                .symbols
                .iter()
                .filter(|it| !hidden(it))
                .cloned()
                .collect();
            program.symbols.extend(symbols);
            program.cells = earlier
                .cells
                .clone()
                .into_iter()
                .chain(program.cells)
                .collect();
        }
        self.loaded = Some(Rc::new(program.into()));
        Ok(())
    }

    /// Whether the program was assembled or translated from `source`, and not from macros.
    pub(super) fn is_written_in(&self, source: SourceId) -> bool {
        self.loaded.as_ref().is_some_and(|it| it.has_source(source))
    }

    pub(super) fn trigger(&self) -> Option<Address> {
        self.trigger
    }

    pub(super) fn tear_off(&mut self) -> Vec<u8> {
        Rc::unwrap_or_clone(std::mem::take(&mut self.punched))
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
        self.trigger = None;
        self.begin_run();
    }

    pub(super) fn interrupt(&mut self, level: Level) {
        self.machine.interrupt(level);
        self.begin_run();
    }

    /// Starts a run where the last one was waiting.
    pub(super) fn resume(&mut self) {
        let calls = std::mem::take(&mut self.calls);
        self.begin_run();
        self.calls = calls;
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

    pub(super) fn awaits_input(&self) -> bool {
        self.stopped_by.is_some_and(|reason| reason.is_wait())
    }

    pub(super) fn awaits_tape(&self) -> bool {
        self.stopped_by == Some(Reason::EndOfTape)
    }

    /// Loads a tape that is the whole of a LOWL program's input, unless it is empty.
    pub(super) fn load_reader(&mut self, tape: Feed) {
        self.has_all_input = !tape.unread().is_empty();
        self.machine.devices.reader = tape;
    }

    /// Loads a LOWL program's input, or the start of it.
    pub(super) fn load_input(&mut self, tape: Feed, is_whole: bool) {
        (self.machine.devices.reader, self.has_all_input) = (tape, is_whole);
    }

    pub(super) fn end_input(&mut self) {
        self.has_all_input = true;
    }

    pub(super) fn typing(&self, text: &str) -> Result<Typing> {
        let typing = match self.awaits_tape() {
            true => tape::typed(text).map(|rows| Typing::Tape(rows.into())),
            false => tape::keys(text).map(|keys| Typing::Keys(keys.into())),
        };
        typing.map_err(SessionError::BadValue)
    }

    /// Takes typing after which more may come.
    pub(super) fn accept(&mut self, typing: Typing) {
        match typing {
            Typing::Keys(keys) => self.machine.devices.keyboard = keys,
            Typing::Tape(rows) => self.machine.devices.reader = rows,
        }
    }

    /// Takes the last of the typing, for the instruction that is waiting to be obeyed again.
    pub(super) fn type_all(&mut self, text: &str) -> Result<()> {
        self.accept(self.typing(text)?);
        (self.has_all_input, self.is_announced, self.stopped_by) = (true, true, None);
        Ok(())
    }

    /// The value of a register or a word. `PLACE=VALUE` is 1 if the place has that value, else 0.
    pub(super) fn value_of(&self, text: &str) -> Result<String> {
        let (place, wanted) = text
            .split_once('=')
            .map_or((text, None), |(a, b)| (a, Some(b)));
        let word = match self.place(place.trim())? {
            Place::A => self.machine.a,
            Place::Q => self.machine.q,
            Place::S => self.machine.s().word(),
            Place::Word(address) => self.machine.read(address).unwrap_or_default(),
        };
        Ok(match wanted {
            Some(value) => u8::from(self.word(value.trim())? == word).to_string(),
            None => word.signed().to_string(),
        })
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
