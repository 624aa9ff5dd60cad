//! Carries out the steps of a plan on a machine.

use super::Console;
use super::plan::{Input, Step};
use super::programs::Programs;
use crate::cli::{Error, asm};
use crate::elliott::machine::{Feed, Machine, Reason, Stop, StoreSize};
use crate::elliott::sir::Program;
use crate::elliott::word::Address;
use crate::files;
use crate::source::{Decoding, ReadError};
use std::ops::Range;

/// The initial instructions, and the words below them where a binary tape puts its loader.
const LOADER_AREA: Range<Address> = Address(8128)..Address::INITIAL_INSTRUCTIONS.end;

#[derive(Default)]
pub struct Operator {
    pub machine: Machine,
    programs: Programs,
    /// The trigger of the last program loaded, until that program is started.
    trigger: Option<Address>,
    /// A dynamic stop, or a wait for input.
    last_stop: Option<Stop>,
    /// Whether the machine was last started by `--boot`.
    was_booted: bool,
}

impl Operator {
    pub fn new(programs: Programs) -> Self {
        Self {
            programs,
            ..Self::default()
        }
    }

    /// Those that have been loaded, in order.
    pub fn programs(&self) -> impl Iterator<Item = Program> {
        self.programs.loaded.iter().map(|it| Program::clone(it))
    }

    /// Gives the last dynamic stop. It is a fault if the machine is left waiting for input.
    pub fn run(&mut self, steps: Vec<Step>, console: &mut Console) -> Result<Option<Stop>, Error> {
        for step in steps {
            // A triggered program starts after its store and tape are in place, unless a jump starts it instead.
            match step {
                Step::Store(_) | Step::Reader(_) => {}
                Step::Jump(_) => self.trigger = None,
                _ => self.start_trigger(console)?,
            }
            self.step(step, console)?;
        }
        self.start_trigger(console)?;
        match self.wait() {
            Some(stop) => Err(self.fault(stop)),
            None => Ok(self.last_stop),
        }
    }

    fn step(&mut self, step: Step, console: &mut Console) -> Result<(), Error> {
        match step {
            Step::Store(size) => self.machine.fit_store(size),
            Step::Load(input) => {
                let program = match input {
                    Input::Read(program) => program,
                    Input::TornOff(path) => {
                        console.hide_progress();
                        let size = self.machine.store_size();
                        self.programs.assemble(&path, size, &Decoding::utf8())?
                    }
                };
                // `assemble` has checked that it fits.
                self.machine.load(program.image()).unwrap_or_default();
                self.trigger = program.entry;
                self.programs.loaded.push(program);
            }
            Step::Boot(input) => {
                self.warn_if_loading(console);
                self.machine.boot(tape(input)?);
                self.was_booted = true;
                self.resume(console)?;
            }
            Step::Reader(input) => {
                self.machine.devices.reader = tape(input)?;
                // The tape is for a program that has just been loaded, if there is one.
                if self.wait().is_some() && self.trigger.is_none() {
                    self.resume(console)?;
                }
            }
            Step::Jump(address) => self.jump(self.programs.address(&address)?, console)?,
            Step::Interrupt(level) => {
                self.machine.interrupt(level);
                self.resume(console)?;
            }
            Step::TearOff => console.tear_off()?,
        }
        Ok(())
    }

    fn start_trigger(&mut self, console: &mut Console) -> Result<(), Error> {
        match self.trigger.take() {
            Some(address) => self.jump(address, console),
            None => Ok(()),
        }
    }

    fn jump(&mut self, address: Address, console: &mut Console) -> Result<(), Error> {
        self.warn_if_loading(console);
        self.machine.jump(address);
        self.was_booted = false;
        self.resume(console)
    }

    /// Runs until a dynamic stop or a wait. Any other stop is a fault.
    fn resume(&mut self, console: &mut Console) -> Result<(), Error> {
        let stop = console.run(&mut self.machine)?;
        if stop.reason != Reason::DynamicStop && !stop.reason.is_wait() {
            return Err(self.fault(stop));
        }
        self.last_stop = Some(stop);
        Ok(())
    }

    /// The stop at which the machine is waiting for input, if it is.
    fn wait(&self) -> Option<Stop> {
        self.last_stop.filter(|stop| stop.reason.is_wait())
    }

    /// Restarting the machine while a loader waits for more tape leaves a program half loaded.
    fn warn_if_loading(&self, console: &mut Console) {
        let is_loading = |stop: &Stop| {
            self.was_booted && stop.reason == Reason::EndOfTape && LOADER_AREA.contains(&stop.at)
        };
        if let Some(stop) = self.last_stop.filter(is_loading) {
            console.hide_progress();
            super::print_message(&format!(
                "warning: the loader was still reading at {}: the booted tape may be cut short, or not a binary tape",
                stop.at
            ));
        }
    }

    fn fault(&self, stop: Stop) -> Error {
        let help = match stop.reason {
            _ if stop.at == Address::INITIAL_INSTRUCTIONS.start => {
                Some("the program ran on to the end of the store; `8 ;+0` would stop it".into())
            }
            Reason::EndOfTape if Address::INITIAL_INSTRUCTIONS.contains(&stop.at) => {
                Some("the initial instructions were reading: the tape is cut short, or is not a binary tape".into())
            }
            Reason::EndOfTape => Some("a further --reader would let it go on".into()),
            Reason::OutsideStore(address, _) => Some(format!("--store {} has that word", StoreSize::holding(address))),
            _ => None,
        };
        let diagnostic = stop.diagnostic(self.programs.span(stop)).help(help);
        asm::fault(&[diagnostic], &self.programs.sources)
    }
}

fn tape(input: Input<Feed>) -> Result<Feed, ReadError> {
    match input {
        Input::Read(tape) => Ok(tape),
        Input::TornOff(path) => files::read_own_tape(&path).map(Feed::from),
    }
}
