//! The host of a session's runs: its sources, its files and its listener.

use super::{Listener, Notice};
use crate::engine::{Channel, Fault, Host};
use crate::files::{self, Loader, Output};
use crate::languages::Language;
use crate::source::{ReadError, SourceId, Sources};
use indexmap::IndexSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct SessionHost {
    pub sources: Sources,
    /// Whether output goes to the listener as it is made.
    pub is_streaming: bool,
    listener: Box<dyn Listener>,
    /// The files that have been read, and so may not be written.
    inputs: IndexSet<PathBuf>,
    /// The files that this session wrote, and so may write again.
    outputs: IndexSet<PathBuf>,
}

impl SessionHost {
    pub fn new(listener: Box<dyn Listener>) -> Self {
        Self {
            sources: Sources::recording(),
            is_streaming: false,
            listener,
            inputs: IndexSet::new(),
            outputs: IndexSet::new(),
        }
    }

    pub fn send_output(&mut self, text: &str) -> io::Result<()> {
        self.listener.output(text)
    }

    pub fn notify(&mut self, notice: Notice) -> io::Result<()> {
        self.listener.notice(notice, &self.sources)
    }

    pub fn add_input(&mut self, path: &Path) {
        self.inputs.insert(path.to_owned());
    }

    pub fn read_source(&mut self, path: &Path) -> Result<SourceId, ReadError> {
        let source = files::read_source(&mut self.sources, path)?;
        // A saved chain is meant to be saved again.
        if Language::dialect_of_saved_chain(&self.sources.text(source)).is_none() {
            self.add_input(path);
        }
        Ok(source)
    }

    pub fn read_tape(&mut self, path: &Path) -> Result<Vec<u8>, ReadError> {
        let rows = files::read_tape(path)?;
        self.add_input(path);
        Ok(rows)
    }

    /// Opens a file to write, unless it is one of the user's inputs.
    pub fn create(&self, path: &Path) -> io::Result<Output> {
        let output = Output::create(Some(path))?;
        output.ensure_not_input(self.inputs.difference(&self.outputs))?;
        Ok(output)
    }

    pub fn write_file(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut output = self.create(path)?;
        output.write_all(bytes)?;
        self.outputs.insert(path.to_owned());
        output.commit()
    }
}

impl Host for SessionHost {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        match channel {
            Channel::Output if self.is_streaming => {
                self.listener.output(&String::from_utf8_lossy(text))
            }
            Channel::Output => Ok(()),
            _ => self.listener.message(&String::from_utf8_lossy(text)),
        }
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.notify(Notice::Fault(fault.clone()))
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        let path = Loader::default().find(&self.sources, name, from)?;
        self.read_source(&path)
    }
}
