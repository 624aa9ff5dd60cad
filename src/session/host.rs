//! The host of a session's runs: its sources, its files and its listener.

use super::{Listener, Notice};
use crate::engine::{Channel, Fault, Host};
use crate::files::{self, Loader, Output};
use crate::languages::Language;
use crate::source::{Decoding, ReadError, SourceId, Sources};
use indexmap::IndexSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct SessionHost {
    pub sources: Sources,
    /// Whether output goes to the listener as it is made.
    pub is_streaming: bool,
    listener: Box<dyn Listener>,
    loader: Loader,
    /// The files that have been read, and so may not be written.
    inputs: IndexSet<PathBuf>,
    /// The files that this session wrote, and so may write again.
    outputs: IndexSet<PathBuf>,
}

impl SessionHost {
    pub fn new(listener: Box<dyn Listener>, decoding: Decoding) -> Self {
        Self {
            sources: Sources::recording(),
            is_streaming: false,
            listener,
            loader: Loader::new(decoding),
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
        let bytes = files::read_bytes(path)?;
        let is_saved_chain = |text: &str| Language::dialect_of_saved_chain(text).is_some();
        let decoding = match str::from_utf8(&bytes).is_ok_and(is_saved_chain) {
            true => Decoding::utf8(),
            false => self.decoding_of(path),
        };
        let source = files::add_source(&mut self.sources, path, &bytes, &decoding)?;
        // A saved chain is meant to be saved again.
        if !is_saved_chain(&self.sources.text(source)) {
            self.add_input(path);
        }
        Ok(source)
    }

    /// What this session wrote is UTF-8, whatever the user's own files are in.
    fn decoding_of(&self, path: &Path) -> Decoding {
        match self.outputs.contains(path) {
            true => Decoding::utf8(),
            false => self.loader.decoding.clone(),
        }
    }

    pub fn read_tape(&mut self, path: &Path) -> Result<Vec<u8>, ReadError> {
        let rows = files::read_tape(path, &self.decoding_of(path))?;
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
        let path = self.loader.find(&self.sources, name, from)?;
        self.read_source(&path)
    }
}
