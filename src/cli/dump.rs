//! `--dump`, which expands a file that reads the 903 once its run is over.

use super::{Error, sim};
use crate::elliott::machine::Machine;
use crate::engine::{
    Channel, Engine, Event, Failure, Fault, Host, Limits, Observer, Reply, Request, RunState,
};
use crate::files::{self, Loader};
use crate::languages::gpm::{Dialect, Gpm, Library};
use crate::session::{Action, CoreImage, LoadedProgram};
use crate::source::{Decoding, ReadError, SourceId, Sources};
use crate::terminal;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(clap::Args)]
pub struct DumpArgument {
    /// Expand this file to standard error however the run ends, with the library unravel to read the store
    #[arg(long, value_name = "FILE.gpm", value_parser = file_name)]
    dump: Option<PathBuf>,
}

fn file_name(word: &str) -> Result<PathBuf, &'static str> {
    match word {
        "-" => Err("standard input is the machine's; name a file"),
        _ => Ok(word.into()),
    }
}

impl DumpArgument {
    pub fn path(&self) -> Option<&Path> {
        self.dump.as_deref()
    }

    /// What stands for the flag in a tool's job.
    pub fn action(&self) -> Option<Action> {
        self.dump.clone().map(Action::DeferDump)
    }

    /// Reads the file before the run, and makes Ctrl-C stop the machine instead of the process.
    pub fn prepare(&self, decoding: &Decoding) -> Result<Dump, Error> {
        let mut sources = Sources::default();
        let read = |path| files::read_source(&mut sources, path, decoding);
        let file = self.path().map(read).transpose()?;
        if file.is_some() {
            sim::catch_ctrl_c();
        }
        Ok(Dump {
            file,
            sources,
            loader: Loader::new(decoding.clone()),
        })
    }
}

/// A dump that is waiting for the end of the run. It does nothing if none was asked for.
pub struct Dump {
    file: Option<SourceId>,
    sources: Sources,
    loader: Loader,
}

impl Dump {
    /// Writes the dump, and gives the command's result: the run's `outcome` if that is a failure, and
    /// otherwise the dump's. `programs` are in the order of loading.
    pub fn finish(
        self,
        outcome: Result<(), Error>,
        machine: &Machine,
        programs: impl IntoIterator<Item = impl Into<LoadedProgram>>,
    ) -> Result<(), Error> {
        let Some(file) = self.file else {
            return outcome;
        };
        let programs = programs.into_iter().map(|it| Rc::new(it.into()));
        let mut host = DumpHost {
            sources: self.sources,
            loader: self.loader,
            core: CoreImage::new(machine, programs),
            is_mid_line: false,
        };
        match (outcome, host.write_dump(file)) {
            (outcome, Ok(())) => outcome,
            (Ok(()) | Err(Error::ClosedPipe), dumped) => dumped,
            (outcome, Err(error)) => {
                error.exit();
                outcome
            }
        }
    }
}

/// Sends all text to standard error.
struct DumpHost {
    sources: Sources,
    loader: Loader,
    core: CoreImage,
    is_mid_line: bool,
}

impl DumpHost {
    fn write_dump(&mut self, file: SourceId) -> Result<(), Error> {
        // The Ctrl-C that stopped the machine must not stop its dump too.
        sim::take_ctrl_c();
        terminal::end_line();
        let result = self.expand(file);
        if self.is_mid_line {
            terminal::eprint("\n");
        }
        result.map_err(|failure| Error::from_failure(failure, &self.sources))
    }

    fn expand(&mut self, file: SourceId) -> Result<(), Failure> {
        let mut gpm = Gpm::new(Dialect::thimbleby(), Limits::default());
        gpm.load(Library::unravel(), self)?;
        gpm.start_files(&[file]);
        match gpm.run(self, &mut UntilCtrlC)? {
            RunState::Finished => Ok(()),
            RunState::Paused => Err(Fault::bare("the dump was stopped by Ctrl-C").into()),
        }
    }
}

impl Host for DumpHost {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn write(&mut self, _: Channel, text: &[u8]) -> io::Result<()> {
        self.is_mid_line = text.last().map_or(self.is_mid_line, |&last| last != b'\n');
        io::Write::write_all(&mut io::stderr(), text)
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        let message = fault.render(&self.sources, terminal::messages_in_colour());
        self.write(Channel::Monitor, message.as_bytes())
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        let path = self.loader.find(&self.sources, name, from)?;
        self.loader.open(&mut self.sources, &path)
    }

    fn ask(&mut self, _: u64, request: &Request) -> io::Result<Reply> {
        Ok(match request {
            Request::Machine(question) => self.core.answer(question),
            _ => Reply::Forbidden("a dump may not use the system"),
        })
    }
}

struct UntilCtrlC;

impl Observer for UntilCtrlC {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        sim::take_ctrl_c()
    }
}
