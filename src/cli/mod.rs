//! The command line: arguments in, exit status out.

mod allow;
mod asm;
mod batch;
mod dap;
mod depfile;
mod dump;
mod encoding;
mod error;
mod expand;
mod job;
mod language_command;
mod limits;
mod lowl;
mod m4;
mod manual;
mod ml1;
mod repl;
mod sap;
mod scan;
mod sim;
mod tape;
mod tools;
mod translation;
mod words;

#[cfg(fuzzing)]
pub use dap::job_of;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use error::Error;
use language_command::LanguageCommand;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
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
    #[command(flatten)]
    Language(LanguageCommand),
    /// Debug a language's command from its first step; piped input is a script
    Debug(tools::DebugArguments),
    /// Count the calls, steps and output of each definition in a language's command
    Profile(tools::ProfileArguments),
    /// Warn of what is legal but probably not meant in a language's command
    Check(tools::CheckArguments),
    /// Write the whole expansion of a language's command as one web page
    Explore(tools::ExploreArguments),
    /// Serve an editor by the Debug Adapter Protocol, on standard input and output
    Dap,
    /// Run every script under some paths, and the examples in libraries, as tests
    Test(repl::TestArguments),
    /// Look at a paper tape, or change its format
    Tape(tape::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

/// Runs the `gpm903` program on this process's arguments.
pub fn main() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().collect();
    m4::run_if_named(&words)
        .unwrap_or_else(|| run(words).map_or_else(Error::exit, |()| ExitCode::SUCCESS))
}

fn run(words: Vec<OsString>) -> Result<(), Error> {
    let program = Arguments::command();
    let words = words::normalize(words, &program)?;
    let matches = program.get_matches_from(&words);
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match arguments.command {
        Some(command) => command.run(&words),
        None => repl::start(arguments.script, &arguments.settings),
    }
}

impl Command {
    fn run(self, words: &[OsString]) -> Result<(), Error> {
        match self {
            Self::Run(arguments) => repl::run(arguments),
            Self::Language(command) => run_batch(command, words),
            Self::Debug(arguments) => tools::debug(arguments),
            Self::Profile(arguments) => tools::profile(arguments),
            Self::Check(arguments) => tools::check(arguments),
            Self::Explore(arguments) => tools::explore(arguments),
            Self::Dap => dap::run(),
            Self::Test(arguments) => repl::test(arguments),
            Self::Tape(arguments) => tape::run(arguments),
            Self::Completions { shell } => manual::completions(shell, Arguments::command()),
            Self::Man => manual::page(Arguments::command()),
        }
    }
}

/// At a terminal, a fault ends with the line that debugs the same `words`.
fn run_batch(command: LanguageCommand, words: &[OsString]) -> Result<(), Error> {
    let job = io::stderr().is_terminal().then(|| command.job());
    match (command.run(), job) {
        (Err(Error::Fault(message)), Some(Ok(job))) => Err(Error::Fault(
            message + &tools::debug_hint(words, job.reads_standard_input()),
        )),
        (result, _) => result,
    }
}
