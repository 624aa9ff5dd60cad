//! What `lowl` and `scan` have in common: the way from LOWL to the 903.

use super::dump::DumpArgument;
use super::encoding::EncodingArgument;
use super::job::Job;
use super::{Error, asm, limits};
use crate::elliott::machine::StoreSize;
use crate::files::Output;
use crate::lowl::{self, Executable, Includer, Translation};
use crate::session::{Action, Options};
use crate::source::{SourceId, Sources};
use crate::terminal;
use std::io::Write;
use std::path::PathBuf;

/// The command that has these must call its own input `input`.
#[derive(clap::Args)]
pub struct TranslationArguments {
    /// Write what a stage makes, and go no further
    #[arg(long, value_name = "STAGE", conflicts_with_all = ["input", "max_steps", "dump"])]
    emit: Option<Emit>,

    /// Write it to FILE, whose extension gives the format of a tape
    #[arg(short, long, value_name = "FILE", requires = "emit")]
    output: Option<PathBuf>,

    /// The size of the store, from 8K to 64K; the stacks have all that the program leaves
    #[arg(long, value_name = "SIZE", default_value = "8K")]
    store: StoreSize,

    /// Stop with a fault after N instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,

    /// Report the words of code, run-time and stack, and the time a real 903 would have taken
    #[arg(long)]
    pub stats: bool,

    #[command(flatten)]
    pub dump: DumpArgument,

    #[command(flatten)]
    pub encoding: EncodingArgument,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Emit {
    /// The macro calls that pass one makes
    Gpm,
    /// The SIR that pass two makes, with the run-time
    Sir,
    /// A binary tape that loads under the initial instructions
    Tape,
}

impl TranslationArguments {
    /// The job that runs what `loading` puts in the store.
    pub fn job(&self, loading: impl IntoIterator<Item = Action>) -> Job {
        let mut actions = vec![Action::FitStore(self.store)];
        actions.extend(loading);
        actions.extend(self.dump.action());
        actions.push(Action::Jump(None));
        let options = Options {
            limits: limits::of_machine(self.max_steps),
            decoding: self.encoding.decoding(),
            ..Options::default()
        };
        Job { options, actions }
    }

    /// Gives the program to run, unless a stage was to be written instead.
    pub fn translate(
        &self,
        files: &mut dyn Includer,
        source: SourceId,
    ) -> Result<Option<Executable>, Error> {
        let mut output = Output::create(self.output.as_deref())?;
        let calls = lowl::pass_one(files, source);
        let sources = files.sources();
        let names = sources.ids().filter_map(|id| match sources.name(id) {
            "<stdin>" => Some("-"),
            name => sources.path(id).and(Some(name)),
        });
        output.ensure_not_input(names)?;
        let calls = calls.map_err(|errors| asm::fault(&errors, sources))?;
        for warning in &calls.warnings {
            terminal::eprint(&warning.render(sources, terminal::messages_in_colour()));
        }
        if self.emit == Some(Emit::Gpm) && !self.stats {
            return write_text(&calls, sources, output);
        }
        let sir = lowl::pass_two(sources, &calls, self.store)
            .map_err(|errors| asm::fault(&errors, sources))?;
        if self.emit == Some(Emit::Sir) && !self.stats {
            return write_text(&sir, sources, output);
        }
        let executable = Executable::assemble(sources, sir, self.store);
        let executable = executable.map_err(|errors| asm::fault(&errors, sources))?;
        if self.stats {
            terminal::eprint(&executable.sizes().to_string());
        }
        match self.emit {
            None => Ok(Some(executable)),
            Some(Emit::Gpm) => write_text(&calls, sources, output),
            Some(Emit::Sir) => write_text(&executable.sir, sources, output),
            Some(Emit::Tape) => {
                let rows = executable
                    .tape()
                    .map_err(|error| asm::fault(&[error], sources))?;
                output
                    .write_all(&asm::tape_format(self.output.as_deref(), &output)?.write(&rows))?;
                output.commit()?;
                Ok(None)
            }
        }
    }
}

fn write_text(
    translation: &Translation,
    sources: &Sources,
    mut output: Output,
) -> Result<Option<Executable>, Error> {
    output.write_all(sources.text(translation.source).as_bytes())?;
    output.commit()?;
    Ok(None)
}
