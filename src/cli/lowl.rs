//! `gpm903 lowl`.

use super::job::Job;
use super::sim::{Console, Reader, print_statistics};
use super::translation::TranslationArguments;
use super::{Error, asm};
use crate::files::{self, Loader};
use crate::lowl::{Executable, Includer};
use crate::session::Action;
use crate::source::{Decoding, ReadError, SourceId, Sources};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A LOWL program, plain or in the processed form of Thimbleby's report
    #[arg(value_name = "FILE")]
    file: PathBuf,

    /// Put FILE in the reader, in place of standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    #[command(flatten)]
    translation: TranslationArguments,
}

impl Arguments {
    pub fn job(&self) -> Job {
        let input = self.input.clone().filter(|path| path != "-");
        let program = Action::TranslateLowl(self.file.clone());
        self.translation
            .job([program].into_iter().chain(input.map(Action::LoadInput)))
    }
}

struct ProgramFiles {
    sources: Sources,
    loader: Loader,
}

impl Includer for ProgramFiles {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn include(&mut self, name: &str, from: SourceId) -> Result<SourceId, ReadError> {
        let path = self.loader.find(&self.sources, name, Some(from))?;
        files::read_source(&mut self.sources, &path, &self.loader.decoding)
    }
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let decoding = arguments.translation.encoding.decoding();
    let mut program = ProgramFiles {
        sources: Sources::default(),
        loader: Loader::new(decoding.clone()),
    };
    let source = files::read_source(&mut program.sources, &arguments.file, &decoding)?;
    match arguments.translation.translate(&mut program, source)? {
        Some(executable) => execute(executable, &arguments, &program.sources, decoding),
        None => Ok(()),
    }
}

fn execute(
    executable: Executable,
    arguments: &Arguments,
    sources: &Sources,
    decoding: Decoding,
) -> Result<(), Error> {
    let (mut machine, translation) = (executable.machine(), &arguments.translation);
    let file = arguments.input.as_deref().filter(|path| *path != "-");
    if let Some(path) = file {
        machine.devices.reader = files::read_text_as_tape(path, &decoding)?.into();
    }
    let reader = if file.is_some() {
        Reader::Loaded
    } else {
        Reader::StandardInput
    };
    let dump = translation.dump.prepare(&decoding)?;
    let mut console = Console::filter(reader, translation.max_steps, decoding)?;
    let stop = console.run(&mut machine);
    let outcome = console.finish().and(stop).and_then(|stop| {
        if translation.stats {
            print_statistics(&machine);
        }
        let fault = executable.fault(stop, &machine, sources);
        fault.map_or(Ok(()), |fault| Err(asm::fault(&[fault], sources)))
    });
    dump.finish(outcome, &machine, [executable])
}
