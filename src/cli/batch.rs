//! The host of a batch run.

use super::Error;
use crate::engine::{Channel, Engine, Failure, Fault, Host, Unobserved};
use crate::files::{Loader, Output};
use crate::source::{ReadError, SourceId, Sources};
use crate::terminal::{self, Progress};
use indexmap::IndexMap;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// Reads files and writes outputs. A channel that has no output goes to standard error.
pub struct Batch {
    pub sources: Sources,
    pub loader: Loader,
    pub has_reported: bool,
    outputs: IndexMap<Channel, Output>,
    progress: Progress,
}

impl Batch {
    pub fn new(output: Option<&Path>, loader: Loader) -> Result<Self, Error> {
        let (outputs, progress) = (
            [(Channel::Output, Output::create(output)?)].into(),
            Progress::start("expanding"),
        );
        Ok(Self {
            sources: Sources::default(),
            loader,
            has_reported: false,
            outputs,
            progress,
        })
    }

    /// Sends another channel to a file. This comes before any input is opened.
    pub fn redirect(&mut self, channel: Channel, path: &Path) -> Result<(), Error> {
        let output = Output::create(Some(path))?;
        self.outputs
            .values()
            .try_for_each(|other| output.ensure_distinct_from(other))?;
        self.outputs.insert(channel, output);
        Ok(())
    }

    /// Opens a file named on the command line.
    pub fn input(&mut self, path: &Path) -> Result<SourceId, Error> {
        if path == "-" && io::stdin().is_terminal() {
            self.progress.stop();
        }
        self.ensure_not_output(path)?;
        Ok(self.loader.open(&mut self.sources, path)?)
    }

    fn ensure_not_output(&self, input: &Path) -> io::Result<()> {
        self.outputs
            .values()
            .try_for_each(|output| output.ensure_not_input([input]))
    }

    /// Runs an engine to the end of its input.
    pub fn run(&mut self, engine: &mut impl Engine) -> Result<(), Failure> {
        engine.run(self, &mut Unobserved).map(drop)
    }

    /// Puts every output in its place.
    pub fn finish(self) -> Result<(), Error> {
        Ok(self
            .into_outputs()
            .try_for_each(|(_, output)| output.commit())?)
    }

    pub fn into_outputs(self) -> impl Iterator<Item = (Channel, Output)> {
        self.outputs.into_iter()
    }
}

impl Host for Batch {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        let output = self.outputs.get_mut(&channel);
        if output.as_deref().is_none_or(Output::is_terminal) {
            self.progress.stop();
        }
        match output {
            Some(output) => output.write_all(text).and_then(|()| output.flush()),
            None => {
                terminal::end_line();
                io::stderr().write_all(text)
            }
        }
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.has_reported = true;
        let colour =
            !self.outputs.contains_key(&Channel::Monitor) && terminal::messages_in_colour();
        self.write(
            Channel::Monitor,
            fault.render(&self.sources, colour).as_bytes(),
        )
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        let path = self.loader.find(&self.sources, name, from)?;
        self.ensure_not_output(&path).map_err(|_| ReadError {
            name: name.to_owned(),
            cause: "it is also an output".into(),
        })?;
        self.loader.open(&mut self.sources, &path)
    }
}
