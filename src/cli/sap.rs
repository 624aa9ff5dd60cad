//! `gpm903 sap`.

use super::Error;
use super::batch::Batch;
use super::encoding::EncodingArgument;
use super::job::Job;
use super::limits::LimitArguments;
use crate::files::Loader;
use crate::languages::Flag;
use crate::languages::sap::Sap;
use crate::session::{Action, Options};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The program; - is standard input, which otherwise supplies the texts of source T
    file: PathBuf,

    /// The library tape that holds the texts of source R
    #[arg(long, value_name = "FILE")]
    reader: Option<PathBuf>,

    /// Report each replacement and its result
    #[arg(long)]
    trace: bool,

    /// Write the result to FILE, which a failed run leaves as it was
    #[arg(short = 'o', value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    encoding: EncodingArgument,

    #[command(flatten)]
    limits: LimitArguments,
}

impl Arguments {
    pub fn job(&self) -> Result<Job, Error> {
        let mut actions = vec![Action::SetDialect("sap".into())];
        actions.extend(self.trace.then_some(Action::SetFlag(Flag::TraceAll)));
        actions.extend(self.reader.clone().map(Action::SetLibraryTape));
        actions.extend(self.has_typewriter()?.then_some(Action::ConnectTypewriter));
        actions.push(Action::ExpandInputs(vec![self.file.clone()]));
        let options = Options {
            limits: self.limits.limits(),
            decoding: self.encoding.decoding(),
            ..Options::default()
        };
        Ok(Job { options, actions })
    }

    /// Whether standard input is left for the texts of source T.
    fn has_typewriter(&self) -> Result<bool, Error> {
        let files = self.reader.iter().chain([&self.file]);
        match files.filter(|path| *path == "-").count() {
            2 => Err(Error::Usage(
                "standard input cannot be both the program and the library tape".into(),
            )),
            readers => Ok(readers == 0),
        }
    }
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let has_typewriter = arguments.has_typewriter()?;
    let mut batch = Batch::new(
        arguments.output.as_deref(),
        Loader::new(arguments.encoding.decoding()),
    )?;
    let mut sap = Sap::new(arguments.limits.limits());
    sap.set_tracing(arguments.trace);
    sap.start_program(batch.input(&arguments.file)?);
    if let Some(tape) = &arguments.reader {
        sap.set_reader(batch.input(tape)?);
    }
    if has_typewriter {
        sap.set_typewriter(batch.loader.open(&mut batch.sources, Path::new("-"))?);
    }
    let result = batch.run(&mut sap);
    result.map_err(|failure| Error::from_failure(failure, &batch.sources))?;
    batch.finish()
}
