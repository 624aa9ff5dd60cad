//! An engine's only access to input and output.

use super::{Fault, Reply, Request};
use crate::source::{ReadError, SourceId, Sources};
use std::io;

/// Where an engine's text goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channel {
    Output,
    /// Notes and traces, which go to standard error.
    Monitor,
    /// A further stream, numbered by the language that has it.
    Other(u8),
}

/// Supplies an engine's input and takes its output.
pub trait Host {
    fn sources(&mut self) -> &mut Sources;

    /// `text` is whole UTF-8 characters, except in a batch run of a language that deals in bytes.
    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()>;

    /// Takes a fault that the language recovers from.
    fn report(&mut self, fault: &Fault) -> io::Result<()>;

    /// Finds the file that the text of `from` calls `name`.
    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError>;

    /// Answers a run's `serial`th request of the operating system, or a question about a stopped machine.
    fn ask(&mut self, _serial: u64, _request: &Request) -> io::Result<Reply> {
        Ok(Reply::Forbidden("this expansion may not use the system"))
    }
}

/// What a run is connected to.
pub struct RunContext<'a, O> {
    pub host: &'a mut dyn Host,
    pub observer: &'a mut O,
}

/// A host that keeps what it is given and has no files.
#[derive(Default)]
pub struct MemoryHost {
    pub sources: Sources,
    pub output: String,
    pub monitor: String,
    pub faults: Vec<Fault>,
}

impl Host for MemoryHost {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        let kept = if channel == Channel::Output {
            &mut self.output
        } else {
            &mut self.monitor
        };
        kept.push_str(&String::from_utf8_lossy(text));
        Ok(())
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.faults.push(fault.clone());
        Ok(())
    }

    fn open(&mut self, name: &str, _: Option<SourceId>) -> Result<SourceId, ReadError> {
        Err(ReadError {
            name: name.to_owned(),
            cause: "this expansion may not read files".into(),
        })
    }
}
