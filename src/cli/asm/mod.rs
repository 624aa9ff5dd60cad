//! `gpm903 asm`.

mod expansion;

use super::Error;
use super::batch::Batch;
use super::encoding::EncodingArgument;
use super::expand::use_libraries;
use super::job::Job;
use super::limits::LimitArguments;
use crate::elliott::sir::{self, Program};
use crate::elliott::tape::Format;
use crate::files::{self, Loader, Output};
use crate::languages::gpm::Library;
use crate::session::{Action, Options};
use crate::source::{Diagnostic, Sources};
use crate::terminal;
use expansion::Expansion;
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// SIR source, as text or as tapes, read one after another
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,

    /// What to write [default: a tape if -o names one, otherwise a listing]
    #[arg(long, value_name = "FORM")]
    emit: Option<Emit>,

    /// Write to FILE, whose extension gives the format of a tape
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    encoding: EncodingArgument,

    /// Expand the files as GPM, and assemble the result
    #[arg(long, help_heading = "Expansion")]
    expand: bool,

    /// Load a prelude library first
    #[arg(
        long = "use",
        value_name = "LIB",
        requires = "expand",
        help_heading = "Expansion"
    )]
    #[arg(value_parser = super::expand::libraries())]
    libraries: Vec<&'static Library>,

    /// Refuse to read any file that is not named on the command line
    #[arg(long, help_heading = "Expansion")]
    sandbox: bool,

    #[command(flatten, next_help_heading = "Expansion")]
    limits: LimitArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Emit {
    /// Each word with its source, then the symbols
    Listing,
    /// A decimal address and six octal digits for each word
    Words,
    /// A binary tape that loads under the initial instructions
    Tape,
}

impl Arguments {
    /// Assembly has no steps, so without macros the job is to run the program.
    pub fn job(&self) -> Job {
        let mut actions: Vec<_> = use_libraries(&self.libraries).collect();
        actions.extend(match self.expand {
            true => [
                Action::ExpandInputs(self.files.clone()),
                Action::AssembleOutput,
            ],
            false => [
                Action::AssembleFiles(self.files.clone()),
                Action::Jump(None),
            ],
        });
        let options = Options {
            limits: self.limits.limits(),
            decoding: self.encoding.decoding(),
            is_sandboxed: self.sandbox,
            ..Options::default()
        };
        Job { options, actions }
    }
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let path = arguments.output.as_deref();
    let mut output = Output::create(path)?;
    output.ensure_not_input(&arguments.files)?;
    let mut sources = Sources::recording();
    let decoding = arguments.encoding.decoding();
    let (tapes, expansion) = if arguments.expand {
        let mut batch = Batch::new(
            None,
            Loader {
                sandboxed: arguments.sandbox,
                ..Loader::new(decoding)
            },
        )?;
        batch.sources = sources;
        let expansion = Expansion::run(
            &mut batch,
            &arguments.libraries,
            &arguments.files,
            arguments.limits.limits(),
        )?;
        output.ensure_not_input(&batch.loader.files_read)?;
        sources = std::mem::take(&mut batch.sources);
        (vec![expansion.sir], Some(expansion))
    } else {
        let tapes = arguments
            .files
            .iter()
            .map(|file| files::read_source(&mut sources, file, &decoding));
        (tapes.collect::<Result<_, _>>()?, None)
    };
    let traced = |mut message| {
        expansion
            .iter()
            .for_each(|expansion| expansion.map.trace(&mut message));
        message
    };
    let all_traced = |messages: Vec<Diagnostic>| messages.into_iter().map(traced).collect();
    let assembly = sir::assemble(&sources, &tapes).map_err(all_traced);
    let program = report(
        assembly.map(|program| Program {
            warnings: all_traced(program.warnings),
            ..program
        }),
        &sources,
    )?;
    let implied = if path.is_some_and(crate::elliott::tape::is_tape) {
        Emit::Tape
    } else {
        Emit::Listing
    };
    let bytes = match arguments.emit.unwrap_or(implied) {
        Emit::Listing => program.listing(&sources).into_bytes(),
        Emit::Words => program
            .words()
            .map(|(address, word)| format!("{address} {word}\n"))
            .collect::<String>()
            .into(),
        Emit::Tape => tape_format(path, &output)?.write(
            &program
                .tape()
                .map_err(|error| fault(&[traced(error)], &sources))?,
        ),
    };
    output.write_all(&bytes)?;
    Ok(output.commit()?)
}

/// How to write a binary tape to `output`, which was created from `path`.
pub fn tape_format(path: Option<&Path>, output: &Output) -> Result<Format, Error> {
    match path.map_or(Format::Raw, Format::of_output) {
        Format::Text => Err(Error::Usage(
            "a binary tape cannot be plain text; name a .raw or .bin file".into(),
        )),
        _ if output.is_terminal() => Ok(Format::Decimal),
        format => Ok(format),
    }
}

/// Shows an assembly's warnings, or fails with its errors.
pub fn report(
    assembly: Result<Program, Vec<Diagnostic>>,
    sources: &Sources,
) -> Result<Program, Error> {
    let program = assembly.map_err(|messages| fault(&messages, sources))?;
    terminal::eprint(&render(&program.warnings, sources));
    Ok(program)
}

pub fn fault(messages: &[Diagnostic], sources: &Sources) -> Error {
    Error::Fault(render(messages, sources))
}

fn render(messages: &[Diagnostic], sources: &Sources) -> String {
    messages
        .iter()
        .map(|message| message.render(sources, terminal::messages_in_colour()))
        .collect()
}
