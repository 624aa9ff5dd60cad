//! The REPL's host: the standard streams, the file system, and Ctrl-C.

use super::Refusal;
use crate::engine::{Channel, Failure, Fault, Host};
use crate::files::{self, Loader, Output};
use crate::languages::gpm::Heading;
use crate::source::{Diagnostic, ReadError, SourceId, Sources};
use crate::terminal::{self, Progress};
use indexmap::IndexSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

pub static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub struct World {
    pub sources: Sources,
    pub is_interactive: bool,
    /// Whether output is printed as it is made.
    pub is_streaming: bool,
    /// The files that have been read, and so may not be written.
    inputs: IndexSet<PathBuf>,
    /// Those that were made here, and so may be made again.
    outputs: IndexSet<PathBuf>,
    progress: Progress,
    output: Output,
    is_mid_line: bool,
}

impl World {
    pub fn new(is_interactive: bool) -> io::Result<Self> {
        colored::control::set_override(terminal::supports_colour(&io::stdout()));
        let (sources, output) = (Sources::recording(), Output::create(None)?);
        let (is_streaming, inputs, outputs, progress, is_mid_line) = Default::default();
        Ok(Self {
            sources,
            is_interactive,
            is_streaming,
            inputs,
            outputs,
            progress,
            output,
            is_mid_line,
        })
    }

    pub fn begin_entry(&mut self) {
        INTERRUPTED.store(false, Ordering::Relaxed);
        self.progress = Progress::start("running");
    }

    /// Gives up an entry whose work Ctrl-C has cut short.
    pub fn need_no_interrupt(&self) -> Result<(), Refusal> {
        if INTERRUPTED.load(Ordering::Relaxed) {
            Refusal::usage("interrupted")
        } else {
            Ok(())
        }
    }

    pub fn end_entry(&mut self) -> io::Result<()> {
        self.progress.stop();
        self.end_line()
    }

    /// Takes note of the script, which is read while output is being written.
    pub fn follow(&mut self, script: &Path) -> io::Result<()> {
        self.inputs.insert(script.to_owned());
        self.output.ensure_not_input([script])
    }

    pub fn read_source(&mut self, path: &Path) -> Result<SourceId, ReadError> {
        let source = files::read_source(&mut self.sources, path)?;
        // A saved chain is there to be saved again.
        if Heading::of(&self.sources.text(source)).is_none() {
            self.inputs.insert(path.to_owned());
        }
        Ok(source)
    }

    pub fn read_tape(&mut self, path: &Path) -> Result<Vec<u8>, ReadError> {
        files::read_tape(path).inspect(|_| _ = self.inputs.insert(path.to_owned()))
    }

    /// A file to write, unless it is one of the user's inputs.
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

    pub fn print(&mut self, text: &[u8]) -> io::Result<()> {
        if self.output.is_terminal() && !text.is_empty() {
            self.progress.stop();
        }
        self.is_mid_line = text.last().map_or(self.is_mid_line, |&last| last != b'\n');
        self.output.write_all(text)
    }

    pub fn end_line(&mut self) -> io::Result<()> {
        if self.is_mid_line {
            self.print(b"\n")?;
        }
        self.output.flush()
    }

    /// Prints whole lines.
    pub fn say(&mut self, text: &str) -> io::Result<()> {
        self.end_line()?;
        self.print(text.as_bytes())?;
        self.end_line()
    }

    /// Writes to standard error, after whatever has been printed.
    pub fn tell(&mut self, text: &str) -> io::Result<()> {
        self.progress.stop();
        if self.output.is_terminal() {
            self.end_line()?;
        }
        self.output.flush()?;
        terminal::eprint(text);
        Ok(())
    }

    pub fn render(&self, diagnostics: &[Diagnostic]) -> String {
        diagnostics
            .iter()
            .map(|diagnostic| diagnostic.render(&self.sources, terminal::messages_in_colour()))
            .collect()
    }

    pub fn render_fault(&self, fault: &Fault) -> String {
        fault.render(&self.sources, terminal::messages_in_colour())
    }

    pub fn refusal(&self, failure: Failure) -> Refusal {
        match failure {
            Failure::Fault(fault) => Refusal::Fault(self.render_fault(&fault)),
            Failure::Read(error) => error.into(),
            Failure::Write(error) => error.into(),
        }
    }
}

impl Host for World {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        match channel {
            Channel::Output if self.is_streaming => self.print(text),
            Channel::Output => Ok(()),
            _ => self.tell(&String::from_utf8_lossy(text)),
        }
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.end_line()?;
        self.tell(&self.render_fault(fault))
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        let path = Loader::default().find(&self.sources, name, from)?;
        self.read_source(&path)
    }
}
