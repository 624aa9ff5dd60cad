//! The command line: arguments in, exit status out.

mod asm;
mod batch;
mod depfile;
mod encoding;
mod error;
mod expand;
mod limits;
mod lowl;
mod manual;
mod ml1;
mod repl;
mod sap;
mod sim;
mod tape;

use clap::{CommandFactory, Parser, Subcommand};
use error::Error;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

/// A workbench for macro languages. With no command, it is a REPL.
#[derive(Parser)]
#[command(name = "gpm903", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    /// A script to run instead, so that one that starts with `#!/usr/bin/env gpm903` is a program
    #[arg(value_name = "SCRIPT", value_parser = repl::script_name)]
    script: Option<PathBuf>,

    #[command(flatten)]
    settings: repl::Settings,
}

#[derive(Subcommand)]
enum Command {
    /// Run the lines of a script as if they were typed at the prompt
    Run(repl::Arguments),
    /// Expand GPM macros
    Expand(expand::Arguments),
    /// Assemble SIR for the Elliott 903
    Asm(asm::Arguments),
    /// Run an Elliott 903
    Sim(sim::Arguments),
    /// Look at a paper tape, or change its format
    Tape(tape::Arguments),
    /// Translate a LOWL program, assemble it and run it on the 903
    Lowl(lowl::Arguments),
    /// Expand ML/I macros
    Ml1(ml1::Arguments),
    /// Carry out the REPLACE and MODIFY statements of Elliott 503 assembly code
    Sap(sap::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

/// Runs the `gpm903` program on this process's arguments.
pub fn main() -> ExitCode {
    let Arguments {
        command,
        script,
        settings,
    } = Arguments::parse_from(command_first(std::env::args_os().collect()));
    let result = command.map_or_else(|| repl::start(script, &settings), Command::run);
    result.map_or_else(Error::exit, |()| ExitCode::SUCCESS)
}

/// Moves a command ahead of any of the REPL's flags that come before it, so that it gets them.
fn command_first(mut words: Vec<OsString>) -> Vec<OsString> {
    let word = |index: usize| words.get(index).and_then(|word| word.to_str());
    if !word(1).is_some_and(|first| first.starts_with("--")) {
        return words;
    }
    let (program, mut index) = (Arguments::command(), 1);
    while let Some(flag) = word(index).and_then(|word| word.strip_prefix("--")) {
        let name = flag.split('=').next();
        let Some(known) = program.get_arguments().find(|it| it.get_long() == name) else {
            return words;
        };
        index += 1 + usize::from(known.get_action().takes_values() && !flag.contains('='));
    }
    if word(index).is_some_and(|name| program.find_subcommand(name).is_some()) {
        words[1..=index].rotate_right(1);
    }
    words
}

impl Command {
    fn run(self) -> Result<(), Error> {
        match self {
            Self::Run(arguments) => repl::run(arguments),
            Self::Expand(arguments) => expand::run(arguments),
            Self::Asm(arguments) => asm::run(arguments),
            Self::Sim(arguments) => sim::run(arguments),
            Self::Tape(arguments) => tape::run(arguments),
            Self::Lowl(arguments) => lowl::run(arguments),
            Self::Ml1(arguments) => ml1::run(arguments),
            Self::Sap(arguments) => sap::run(arguments),
            Self::Completions { shell } => manual::completions(shell, Arguments::command()),
            Self::Man => manual::page(Arguments::command()),
        }
    }
}
