//! `gpm903 expand`.

use super::Error;
use super::batch::Batch;
use super::depfile::Depfile;
use super::encoding::EncodingArgument;
use super::job::Job;
use super::limits::LimitArguments;
use crate::engine::{Channel, Failure, Host};
use crate::files::Loader;
use crate::languages::Flag;
use crate::languages::gpm::{DIALECTS, Dialect, Gpm, LIBRARIES, Library, Marks};
use crate::session::{Action, Options};
use crate::terminal;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::path::PathBuf;

const DEPFILE: Channel = Channel::Other(0);

#[derive(clap::Args)]
pub struct Arguments {
    /// Files to expand in turn, with one set of definitions; none, or -, is standard input
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    files: Vec<PathBuf>,

    /// Which GPM to be
    #[arg(long, value_name = "NAME", default_value = "thimbleby", value_parser = dialects())]
    dialect: &'static Dialect,

    #[command(flatten)]
    setup: SetupArguments,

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

/// The flags that the REPL shares.
#[derive(clap::Args)]
pub struct SetupArguments {
    /// The call, separator, end, open quote, close quote, parameter and (optionally) layout marks
    #[arg(long, value_name = "CHARS")]
    marks: Option<String>,

    /// Load a prelude library first
    #[arg(long = "use", value_name = "LIB", value_parser = libraries())]
    libraries: Vec<&'static Library>,

    /// Define a macro first
    #[arg(short = 'D', value_name = "NAME=TEXT")]
    definitions: Vec<String>,

    /// Define a macro whose text has no marks in it, after those of -D
    #[arg(long, value_name = "NAME=TEXT")]
    verbatim: Vec<String>,

    /// Look here too for the files that INCLUDE, IMPORT and VERBATIM name
    #[arg(short = 'I', value_name = "DIR")]
    pub folders: Vec<PathBuf>,
}

impl SetupArguments {
    pub fn actions(&self, dialect: Option<&str>) -> Vec<Action> {
        let dialect = dialect.map(|name| Action::SetDialect(name.into()));
        let marks = self.marks.clone().map(Action::SetMarks);
        let definitions = self.definitions.iter().cloned().map(Flag::Define);
        let verbatim = self.verbatim.iter().cloned().map(Flag::DefineVerbatim);
        (dialect.into_iter().chain(marks))
            .chain(use_libraries(&self.libraries))
            .chain(definitions.chain(verbatim).map(Action::SetFlag))
            .collect()
    }
}

impl Arguments {
    pub fn job(&self) -> Job {
        let mut actions = self.setup.actions(Some(self.dialect.name));
        let traces = self.trace.iter().cloned().map(Flag::Trace);
        actions.extend(traces.map(Action::SetFlag));
        actions.push(Action::ExpandInputs(self.files.clone()));
        let options = Options {
            limits: self.limits.limits(),
            decoding: self.encoding.decoding(),
            folders: self.setup.folders.clone(),
            is_sandboxed: self.sandbox,
            ..Options::default()
        };
        Job { options, actions }
    }
}

pub fn use_libraries(libraries: &[&Library]) -> impl Iterator<Item = Action> {
    libraries
        .iter()
        .map(|it| Action::UseLibrary(it.name.into()))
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
        folders: arguments.setup.folders.clone(),
        sandboxed: arguments.sandbox,
        ..Loader::new(arguments.encoding.decoding())
    };
    let mut batch = Batch::new(arguments.output.as_deref(), loader)?;
    if let Some(depfile) = &arguments.depfile {
        batch.redirect(DEPFILE, depfile)?;
    }
    let mut gpm = prepare(&arguments, &mut batch)?;
    for file in &arguments.files {
        gpm.start_files(&[batch.input(file)?]);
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
    if let Some(marks) = &arguments.setup.marks {
        gpm.set_marks(Marks::new(marks, dialect).map_err(|error| Error::Usage(error.to_string()))?);
    }
    for library in &arguments.setup.libraries {
        if !dialect.has_extensions() {
            return Err(Error::Usage(format!(
                "the libraries need the thimbleby dialect, not {}",
                dialect.name
            )));
        }
        gpm.load(library, batch)
            .map_err(|failure| Error::from_failure(failure, &batch.sources))?;
    }
    for definition in &arguments.setup.definitions {
        gpm.define_flag(definition, &mut batch.sources);
    }
    for definition in &arguments.setup.verbatim {
        gpm.define_verbatim(definition, &mut batch.sources);
    }
    arguments
        .trace
        .iter()
        .for_each(|name| gpm.trace_always(name));
    Ok(gpm)
}
