//! `gpm903 sap`.

use super::Error;
use super::batch::Batch;
use super::encoding::EncodingArgument;
use super::limits::LimitArguments;
use crate::engine::{Failure, MacroEngine};
use crate::files::Loader;
use crate::languages::sap::Sap;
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

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let on_standard_input = [Some(&arguments.file), arguments.reader.as_ref()]
        .into_iter()
        .flatten();
    let readers_of_input = on_standard_input
        .filter(|path| *path == Path::new("-"))
        .count();
    if readers_of_input > 1 {
        return Err(Error::Usage(
            "standard input cannot be both the program and the library tape".into(),
        ));
    }
    let mut batch = Batch::new(
        arguments.output.as_deref(),
        Loader::new(arguments.encoding.decoding()),
    )?;
    let mut sap = Sap::new(arguments.limits.limits());
    sap.set_tracing(arguments.trace);
    sap.start(batch.input(&arguments.file)?);
    if let Some(tape) = &arguments.reader {
        sap.set_reader(batch.input(tape)?);
    }
    if readers_of_input == 0 {
        sap.set_typewriter(batch.loader.open(&mut batch.sources, Path::new("-"))?);
    }
    let result = batch
        .run(&mut sap)
        .and_then(|()| sap.end_program().map_err(Failure::Fault));
    result.map_err(|failure| Error::from_failure(failure, &batch.sources))?;
    batch.finish()
}
