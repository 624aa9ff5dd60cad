//! Values and conditions at an instruction that are written in GPM.

use super::{CoreImage, Elliott};
use crate::debug;
use crate::engine::{Channel, Engine, Fault, Host, MacroEngine, Reply, Request};
use crate::languages::Language;
use crate::source::{ReadError, SourceId, Sources, shorten};
use std::io;
use std::sync::atomic::AtomicBool;

impl Elliott {
    /// Whether `text` has a call of GPM in it, and means nothing to the machine itself.
    pub(in crate::session) fn is_for_macros(&self, text: &str, macros: &Language) -> bool {
        macros.marks().is_some() && macros.has_call(text) && self.value_of(text).is_err()
    }

    /// The value of a condition at this instruction, if it is one for the macros.
    pub(in crate::session) fn test(
        &self,
        macros: &Language,
        condition: SourceId,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> Option<Result<String, Box<Fault>>> {
        if !self.is_for_macros(&host.sources().text(condition), macros) {
            return None;
        }
        let fork = macros.fork_to_evaluate(None, condition, host.sources());
        let core = &*self.core_image()?;
        let value = debug::evaluate(fork, interrupted, &mut Seeing { core, host });
        Some(value.and_then(ensure_number))
    }
}

/// `$WORD,N;=3` looks like the machine's own `N=3`, but gives text that would always be true.
fn ensure_number(value: String) -> Result<String, Box<Fault>> {
    if value.trim().is_empty() || value.trim().parse::<i64>().is_ok() {
        return Ok(value);
    }
    let cause = format!(
        "the condition gave `{}`, not a number; COND or EQ compares two values",
        shorten(&value, 40)
    );
    Err(Fault::bare(cause).into())
}

/// A host whose machine is the one in the middle of a run.
struct Seeing<'a> {
    core: &'a CoreImage,
    host: &'a mut dyn Host,
}

impl Host for Seeing<'_> {
    delegate::delegate! {
        to self.host {
            fn sources(&mut self) -> &mut Sources;
            fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()>;
            fn report(&mut self, fault: &Fault) -> io::Result<()>;
            fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError>;
        }
    }

    fn ask(&mut self, serial: u64, request: &Request) -> io::Result<Reply> {
        match request {
            Request::Machine(question) => Ok(self.core.answer(question)),
            _ => self.host.ask(serial, request),
        }
    }
}
