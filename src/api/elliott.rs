//! Assembling SIR, and running it.

use super::Error;
use crate::elliott::machine::{Emitted, Machine, Reason, StoreSize};
use crate::elliott::sir;
use crate::elliott::tape::{self, Format};
use crate::elliott::word::{Address, Word};
use crate::source::{Diagnostic, Sources};

/// Assembles SIR. The error's message has every error, and its title is the first.
///
/// ```
/// let program = gpm903::assemble("START 4 +7  END 8 END")?;
/// assert_eq!(program.address_of("END"), Some(9));
/// assert_eq!(program.words().next(), Some((8, 0o100012)));
/// # Ok::<(), gpm903::Error>(())
/// ```
pub fn assemble(sir: &str) -> Result<Program, Error> {
    let mut sources = Sources::default();
    let source = sources.add_text("<text>", sir);
    sir::assemble(&sources, &[source])
        .map(Program)
        .map_err(|messages| {
            let first = messages.iter().find(|message| !message.is_warning);
            let render = |message: &Diagnostic| message.render(&sources, false);
            Error {
                title: first.map(|first| first.title.clone()).unwrap_or_default(),
                message: messages.iter().map(render).collect(),
            }
        })
}

/// An assembled program.
#[derive(Clone, Debug)]
pub struct Program(sir::Program);

impl Program {
    /// Each address, in order, with the eighteen bits that were assembled for it.
    pub fn words(&self) -> impl Iterator<Item = (u16, u32)> {
        self.0
            .words()
            .map(|(address, word)| (address.0, word.bits()))
    }

    /// Where a label stands.
    pub fn address_of(&self, label: &str) -> Option<u16> {
        Some(self.0.symbol(label)?.address()?.0)
    }
}

/// An Elliott 903 with a program in its store.
///
/// ```
/// let sir = gpm903::expand("$USE,sir;$VAR,N;$PROGRAM,<$LET,N,6 * 7; $PRINTNUM,N;>;")?;
/// let program = gpm903::assemble(&sir)?;
/// let mut machine = gpm903::Elliott903::new(&program);
/// machine.run(10_000)?;
/// assert_eq!(machine.printed(), "42");
/// assert_eq!(machine.word(program.address_of("N").unwrap()), Some(42));
/// # Ok::<(), gpm903::Error>(())
/// ```
#[derive(Clone)]
pub struct Elliott903(Machine);

impl Elliott903 {
    /// A machine with store enough for the program, about to start at its trigger, its label `START` or its first word.
    pub fn new(program: &Program) -> Self {
        let Program(program) = program;
        let size = program
            .image()
            .next_back()
            .map(|(last, _)| StoreSize::holding(last));
        let mut machine = Machine::new(size.unwrap_or_default());
        machine
            .load(program.image())
            .expect("the store was chosen to hold it");
        machine.jump(program.start().unwrap_or(Address(8)));
        Self(machine)
    }

    /// Puts a tape of `text`, in 900 telecode, in the reader.
    ///
    /// ```
    /// let mut machine = gpm903::Elliott903::new(&gpm903::assemble("NEXT 15 2048  15 6144  8 NEXT")?);
    /// machine.load_reader("copy")?;
    /// assert!(machine.run(100).unwrap_err().title().contains("end of its tape"));
    /// assert_eq!(machine.printed(), "copy");
    /// # Ok::<(), gpm903::Error>(())
    /// ```
    pub fn load_reader(&mut self, text: &str) -> Result<(), Error> {
        self.0.devices.reader = tape::typed(text).map_err(Error::plain)?.into();
        Ok(())
    }

    /// Runs to a dynamic stop. Any other stop is an error, as is taking over `max_steps`; running again then goes on.
    pub fn run(&mut self, max_steps: u64) -> Result<(), Error> {
        match self
            .0
            .run(max_steps)
            .unwrap_or_else(|| self.0.stop(Reason::StepLimit(max_steps)))
        {
            stop if stop.reason == Reason::DynamicStop => Ok(()),
            stop => Err(Error::plain(stop)),
        }
    }

    /// The accumulator, as a signed number.
    pub fn accumulator(&self) -> i32 {
        signed(self.0.a)
    }

    /// A word of the store, as a signed number, or `None` outside the store.
    pub fn word(&self, address: u16) -> Option<i32> {
        self.0.read(Address(address)).map(signed)
    }

    /// The text that the teleprinter and the punch have been sent.
    pub fn printed(&self) -> String {
        let rows: Vec<u8> = self
            .0
            .devices
            .emitted
            .iter()
            .copied()
            .map(Emitted::row)
            .collect();
        String::from_utf8_lossy(&Format::Plain.write(&rows)).into_owned()
    }
}

fn signed(word: Word) -> i32 {
    word.signed() as i32
}
