//! `gpm903 expand`.

use super::Error;
use super::batch::Batch;
use super::depfile::Depfile;
use super::encoding::EncodingArgument;
use super::limits::LimitArguments;
use crate::engine::{Channel, Failure, Host, MacroEngine};
use crate::files::Loader;
use crate::languages::gpm::{DIALECTS, Dialect, Gpm, LIBRARIES, Library, Marks};
use crate::source::Position;
use crate::terminal;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::path::PathBuf;

const DEPFILE: Channel = Channel::Other(0);

#[derive(clap::Args)]
pub struct Arguments {
    /// Files to expand in turn, with one set of definitions; none, or -, is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Which GPM to be
    #[arg(long, value_name = "NAME", default_value = "thimbleby", value_parser = dialects())]
    dialect: &'static Dialect,

    /// The call, separator, end, open quote, close quote, parameter and (optionally) layout marks
    #[arg(long, value_name = "CHARS")]
    marks: Option<String>,

    /// Load a prelude library first
    #[arg(long = "use", value_name = "LIB", value_parser = libraries())]
    libraries: Vec<&'static Library>,

    /// Define a macro first
    #[arg(short = 'D', value_name = "NAME=TEXT")]
    definitions: Vec<String>,

    /// Look here too for the files that INCLUDE names
    #[arg(short = 'I', value_name = "DIR")]
    folders: Vec<PathBuf>,

    /// Write the result to FILE, which a failed run leaves as it was
    #[arg(short = 'o', value_name = "FILE")]
    output: Option<PathBuf>,

    /// Report each entry to any macro of this name
    #[arg(long, value_name = "NAME")]
    trace: Vec<String>,

    /// Report a fault as the monitor of 1976 did
    #[arg(long)]
    monitor: bool,

    #[command(flatten)]
    encoding: EncodingArgument,

    #[command(flatten)]
    limits: LimitArguments,

    /// List every file read, as a rule for make or ninja
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,

    /// Refuse to read any file that is not named on the command line
    #[arg(long)]
    sandbox: bool,
}

fn dialects() -> impl TypedValueParser<Value = &'static Dialect> {
    PossibleValuesParser::new(
        DIALECTS
            .iter()
            .map(|dialect| PossibleValue::new(dialect.name).help(dialect.summary)),
    )
    .try_map(|name| Dialect::named(&name).ok_or("no such dialect"))
}

pub fn libraries() -> impl TypedValueParser<Value = &'static Library> {
    PossibleValuesParser::new(
        LIBRARIES
            .iter()
            .map(|library| PossibleValue::new(library.name).help(library.summary)),
    )
    .try_map(|name| Library::named(&name).ok_or("no such library"))
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let loader = Loader {
        folders: arguments.folders.clone(),
        sandboxed: arguments.sandbox,
        ..Loader::new(arguments.encoding.decoding())
    };
    let mut batch = Batch::new(arguments.output.as_deref(), loader)?;
    if let Some(depfile) = &arguments.depfile {
        batch.redirect(DEPFILE, depfile)?;
    }
    let mut gpm = prepare(&arguments, &mut batch)?;
    let standard_input = [PathBuf::from("-")];
    for file in if arguments.files.is_empty() {
        &standard_input[..]
    } else {
        &arguments.files
    } {
        gpm.start(batch.input(file)?);
        batch.run(&mut gpm).map_err(|failure| match failure {
            Failure::Fault(fault) if arguments.monitor => Error::Fault(gpm.monitor_report(&fault)),
            other => Error::from_failure(other, &batch.sources),
        })?;
    }
    // The process is about to end, and freeing many definitions one by one takes time.
    std::mem::forget(gpm);
    if let Some(depfile) = &arguments.depfile {
        let target = arguments.output.as_deref().unwrap_or(depfile);
        let files = batch.loader.files_read.iter().map(PathBuf::as_path);
        let rules = Depfile::new(target, files).map_err(Error::Usage)?;
        for warning in rules.warnings {
            terminal::eprint(&format!("warning: {warning}\n"));
        }
        batch.write(DEPFILE, rules.text.as_bytes())?;
    }
    batch.finish()
}

fn prepare(arguments: &Arguments, batch: &mut Batch) -> Result<Gpm, Error> {
    let dialect = arguments.dialect;
    let mut gpm = Gpm::new(dialect, arguments.limits.limits());
    if let Some(marks) = &arguments.marks {
        gpm.set_marks(Marks::new(marks, dialect).map_err(|error| Error::Usage(error.to_string()))?);
    }
    for library in &arguments.libraries {
        if !dialect.has_libraries() {
            return Err(Error::Usage(format!(
                "the libraries need the thimbleby dialect, not {}",
                dialect.name
            )));
        }
        gpm.load(library, batch)
            .map_err(|failure| Error::from_failure(failure, &batch.sources))?;
    }
    for definition in &arguments.definitions {
        let (name, text) = definition.split_once('=').unwrap_or((definition, ""));
        let source = batch.sources.add_text("<-D>", definition);
        gpm.define(
            name,
            text,
            Some(Position::new(
                source,
                (definition.len() - text.len()) as u64,
            )),
        );
    }
    arguments
        .trace
        .iter()
        .for_each(|name| gpm.trace_always(name));
    Ok(gpm)
}
