//! `gpm903 lowl`.

use super::dump::DumpArgument;
use super::encoding::EncodingArgument;
use super::job::Job;
use super::sim::{Console, Reader, print_statistics};
use super::{Error, asm, limits};
use crate::elliott::machine::StoreSize;
use crate::files::{self, Output};
use crate::lowl::{self, Executable, Translation};
use crate::session::{Action, Options};
use crate::source::{Decoding, Sources};
use crate::terminal;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A LOWL program, plain or in the processed form of Thimbleby's report
    #[arg(value_name = "FILE")]
    file: PathBuf,

    /// Write what a stage makes, and go no further
    #[arg(long, value_name = "STAGE", conflicts_with_all = ["input", "max_steps", "dump"])]
    emit: Option<Emit>,

    /// Write it to FILE, whose extension gives the format of a tape
    #[arg(short, long, value_name = "FILE", requires = "emit")]
    output: Option<PathBuf>,

    /// Put FILE in the reader, in place of standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// The size of the store, from 8K to 64K; the stacks have all that the program leaves
    #[arg(long, value_name = "SIZE", default_value = "8K")]
    store: StoreSize,

    /// Stop with a fault after N instructions
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Report the words of code, run-time and stack, and the time a real 903 would have taken
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    dump: DumpArgument,

    #[command(flatten)]
    encoding: EncodingArgument,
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

impl Arguments {
    pub fn job(&self) -> Job {
        let mut actions = vec![
            Action::FitStore(self.store),
            Action::TranslateLowl(self.file.clone()),
        ];
        let input = self.input.clone().filter(|path| path != "-");
        actions.extend(input.map(Action::LoadInput));
        actions.extend(self.dump.action());
        actions.push(Action::Jump(None));
        let options = Options {
            limits: limits::of_machine(self.max_steps),
            decoding: self.encoding.decoding(),
            ..Options::default()
        };
        Job { options, actions }
    }
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    let mut output = Output::create(arguments.output.as_deref())?;
    output.ensure_not_input([&arguments.file])?;
    let mut sources = Sources::default();
    let decoding = arguments.encoding.decoding();
    let source = files::read_source(&mut sources, &arguments.file, &decoding)?;
    let calls =
        lowl::pass_one(&mut sources, source).map_err(|errors| asm::fault(&errors, &sources))?;
    calls.warnings.iter().for_each(|warning| {
        terminal::eprint(&warning.render(&sources, terminal::messages_in_colour()))
    });
    if arguments.emit == Some(Emit::Gpm) && !arguments.stats {
        return write_text(&calls, &sources, output);
    }
    let sir = lowl::pass_two(&mut sources, &calls, arguments.store)
        .map_err(|errors| asm::fault(&errors, &sources))?;
    if arguments.emit == Some(Emit::Sir) && !arguments.stats {
        return write_text(&sir, &sources, output);
    }
    let executable = Executable::assemble(&sources, sir, arguments.store);
    let executable = executable.map_err(|errors| asm::fault(&errors, &sources))?;
    if arguments.stats {
        terminal::eprint(&executable.sizes().to_string());
    }
    match arguments.emit {
        None => execute(executable, &arguments, &sources, decoding),
        Some(Emit::Gpm) => write_text(&calls, &sources, output),
        Some(Emit::Sir) => write_text(&executable.sir, &sources, output),
        Some(Emit::Tape) => {
            let rows = executable
                .tape()
                .map_err(|error| asm::fault(&[error], &sources))?;
            output
                .write_all(&asm::tape_format(arguments.output.as_deref(), &output)?.write(&rows))?;
            Ok(output.commit()?)
        }
    }
}

fn write_text(
    translation: &Translation,
    sources: &Sources,
    mut output: Output,
) -> Result<(), Error> {
    output.write_all(sources.text(translation.source).as_bytes())?;
    Ok(output.commit()?)
}

fn execute(
    executable: Executable,
    arguments: &Arguments,
    sources: &Sources,
    decoding: Decoding,
) -> Result<(), Error> {
    let mut machine = executable.machine();
    let file = arguments.input.as_deref().filter(|path| *path != "-");
    if let Some(path) = file {
        machine.devices.reader = files::read_text_as_tape(path, &decoding)?.into();
    }
    let reader = if file.is_some() {
        Reader::Loaded
    } else {
        Reader::StandardInput
    };
    let dump = arguments.dump.prepare(&decoding)?;
    let mut console = Console::filter(reader, arguments.max_steps, decoding)?;
    let stop = console.run(&mut machine);
    let outcome = console.finish().and(stop).and_then(|stop| {
        if arguments.stats {
            print_statistics(&machine);
        }
        let fault = executable.fault(stop, &machine, sources);
        fault.map_or(Ok(()), |fault| Err(asm::fault(&[fault], sources)))
    });
    dump.finish(outcome, &machine, [executable])
}
