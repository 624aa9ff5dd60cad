//! The 903 with a program in it, as an engine that the debugger can drive.

mod loaded;
mod panel;
mod stepping;

pub use loaded::{Author, Loaded};

use crate::elliott::machine::{Feed, Machine, Reason, StoreSize};
use crate::elliott::sir::{self, Program};
use crate::elliott::word::{Address, Word};
use crate::lowl::Executable;
use crate::source::{Sources, shorten};
use std::rc::Rc;
use stepping::Subroutine;

#[derive(Clone)]
pub struct Elliott {
    pub machine: Machine,
    loaded: Option<Rc<Loaded>>,
    /// The 903 has no stack, so this one is inferred from its jumps.
    calls: Vec<Subroutine>,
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

/// Something that `:set` can change.
#[derive(Clone, Copy)]
pub enum Place {
    A,
    Q,
    S,
    Word(Address),
}

impl Place {
    pub fn named(name: &str, elliott: &Elliott) -> Result<Self, String> {
        Ok(match name.to_ascii_uppercase().as_str() {
            "A" => Self::A,
            "Q" => Self::Q,
            "S" => Self::S,
            "B" => Self::Word(elliott.machine.level().b()),
            _ => Self::Word(elliott.address(name)?),
        })
    }
}

impl Elliott {
    pub fn new(max_steps: u64) -> Self {
        let (
            machine,
            loaded,
            calls,
            is_announced,
            stopped_by,
            has_all_input,
            punched,
            steps_before,
        ) = Default::default();
        Self {
            machine,
            loaded,
            calls,
            is_announced,
            stopped_by,
            has_all_input,
            punched,
            steps_before,
            max_steps,
        }
    }

    /// Clears the store, enlarges it if need be, and loads a program. The reader keeps its tape.
    pub fn install(&mut self, loaded: Loaded) {
        let (reader, fitted) = (
            self.machine.devices.reader.clone(),
            self.machine.store_size(),
        );
        let last = loaded
            .program
            .image()
            .next_back()
            .map(|(last, _)| last)
            .unwrap_or_default();
        *self = Self::new(self.max_steps);
        self.machine.fit_store(fitted.max(StoreSize::holding(last)));
        self.machine
            .load(loaded.program.image())
            .unwrap_or_default();
        self.load_reader(reader);
        self.loaded = Some(loaded.into());
    }

    pub fn boot(&mut self, tape: Feed) {
        (self.loaded, self.punched) = Default::default();
        self.machine.boot(tape);
        self.begin_run();
    }

    /// Presses JUMP, at an address or at the program's start.
    pub fn restart(&mut self, address: Option<&str>) -> Result<(), String> {
        let start = || {
            self.loaded
                .as_ref()
                .and_then(|loaded| loaded.program.start())
                .ok_or("no program is loaded; :asm one, or give an address")
        };
        self.machine.jump(match address {
            Some(text) => self.address(text)?,
            None => start()?,
        });
        self.begin_run();
        Ok(())
    }

    fn begin_run(&mut self) {
        (self.calls, self.is_announced, self.stopped_by) = Default::default();
        self.steps_before = self.machine.steps();
    }

    fn lowl(&self) -> Option<&Executable> {
        self.loaded.as_ref()?.lowl()
    }

    /// A LOWL program converses through the reader.
    pub fn awaits_typing(&self) -> bool {
        self.stopped_by == Some(Reason::NothingTyped) || self.awaits_tape() && self.lowl().is_some()
    }

    pub fn awaits_tape(&self) -> bool {
        self.stopped_by == Some(Reason::EndOfTape)
    }

    pub fn load_reader(&mut self, tape: Feed) {
        self.has_all_input = !tape.unread().is_empty();
        self.machine.devices.reader = tape;
    }

    pub fn end_input(&mut self) {
        self.has_all_input = true;
    }

    pub fn punched(&self) -> &[u8] {
        &self.punched
    }

    pub fn labels(&self) -> Vec<String> {
        self.loaded
            .iter()
            .flat_map(|loaded| &loaded.program.symbols)
            .map(|symbol| symbol.name.clone())
            .collect()
    }

    /// Reads `32`, `&40`, `START` or `START+1`.
    pub fn address(&self, text: &str) -> Result<Address, String> {
        let address = self
            .loaded
            .as_ref()
            .map_or(&Program::default(), |loaded| &loaded.program)
            .address(text)?;
        let outside = || Reason::OutsideStore(address, self.machine.store_size()).to_string();
        self.machine
            .read(address)
            .map(|_| address)
            .ok_or_else(outside)
    }

    /// Reads a number, a label, or a word of SIR whose names are the program's.
    pub fn word(&self, text: &str) -> Result<Word, String> {
        if let Ok(number) = text.parse::<i32>() {
            let fits = (-Word::LARGEST - 1..=2 * Word::LARGEST + 1).contains(&number);
            return fits
                .then(|| Word::wrapping(number.into()))
                .ok_or_else(|| format!("{number} does not fit in 18 bits"));
        }
        let (order, operand) = text.rsplit_once(' ').unwrap_or(("", text));
        let sir = match self
            .address(operand)
            .ok()
            .filter(|_| operand.starts_with(char::is_alphabetic))
        {
            Some(address) if order.is_empty() => return Ok(address.word()),
            Some(address) => format!("{order} {}\n%", address.field()),
            None => format!("{text}\n%"),
        };
        let mut sources = Sources::default();
        let source = sources.add_text("", &sir);
        let words: Vec<_> = sir::assemble(&sources, &[source])
            .iter()
            .flat_map(Program::words)
            .collect();
        match words[..] {
            [(_, word)] => Ok(word),
            _ => Err(format!(
                "`{}` is not a number, a label or one word of SIR",
                shorten(text, 40)
            )),
        }
    }

    pub fn set(&mut self, place: Place, value: Word) {
        match place {
            Place::A => self.machine.a = value,
            Place::Q => self.machine.q = value,
            Place::S => self.machine.set_s(value.address()),
            Place::Word(address) => self.machine.load([(address, value)]).unwrap_or_default(),
        }
    }
}
