//! `gpm903 debug`, `profile`, `check` and `explore`, which go in front of a language's command.

use super::Error;
use super::allow::AllowArgument;
use super::language_command::LanguageCommand;
use crate::repl;
use crate::session::Action;
use crate::source::escape;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(subcommand_value_name = "COMMAND… | FILE", after_help = FILE_HELP, disable_help_subcommand = true)]
pub struct DebugArguments {
    #[command(subcommand)]
    command: LanguageCommand,
}

#[derive(clap::Args)]
#[command(subcommand_value_name = "COMMAND… | FILE", after_help = FILE_HELP, disable_help_subcommand = true)]
pub struct ProfileArguments {
    /// Write each stack and its steps to FILE, for flame graph tools; - prints them in place of the table
    #[arg(long, value_name = "FILE", global = true)]
    folded: Option<PathBuf>,

    #[command(subcommand)]
    command: LanguageCommand,
}

#[derive(clap::Args)]
#[command(subcommand_value_name = "COMMAND… | FILE", after_help = FILE_HELP, disable_help_subcommand = true)]
#[command(mut_arg("allowed", |flag| flag.global(true)))]
pub struct CheckArguments {
    #[command(flatten)]
    allow: AllowArgument,

    #[command(subcommand)]
    command: LanguageCommand,
}

#[derive(clap::Args)]
#[command(subcommand_value_name = "COMMAND… | FILE", after_help = FILE_HELP, disable_help_subcommand = true)]
pub struct ExploreArguments {
    /// Write the page to this file. An -o after the command's name is the command's own
    #[arg(short, long, value_name = "PAGE.html", required = true)]
    output: PathBuf,

    #[command(subcommand)]
    command: LanguageCommand,
}

const FILE_HELP: &str = "A file may stand for the command. Its extension picks the language: .m4, .ac, .ml1, .sap, .sir, .lwl, \
    .scan, a binary tape's, or else GPM. None of the command's output files is written.";

pub fn debug(arguments: DebugArguments) -> Result<(), Error> {
    let mut job = arguments.command.job()?;
    let is_typed = io::stdin().is_terminal();
    if !is_typed && !job.reads_standard_input() {
        job.disconnect_typewriter();
        return Ok(repl::run_script(
            Path::new("-"),
            job.options,
            false,
            &job.actions,
        )?);
    }
    if !is_typed && !io::stderr().is_terminal() {
        return Err(Error::Usage(
            "standard input cannot be both the job's input and the debugger's commands; name a file".into(),
        ));
    }
    Ok(repl::run_interactive(job.options, &job.actions)?)
}

pub fn profile(arguments: ProfileArguments) -> Result<(), Error> {
    let job = arguments.command.job()?;
    let folded = arguments.folded.as_deref();
    Ok(repl::run_profile(job.options, &job.actions, folded)?)
}

pub fn check(arguments: CheckArguments) -> Result<(), Error> {
    let mut job = arguments.command.job()?;
    job.options.allowed = arguments.allow.allowed;
    // The other tools run an assembled program, since assembly has no steps.
    if let LanguageCommand::Asm(_) = arguments.command {
        job.actions.retain(|it| !matches!(it, Action::Jump(_)));
    }
    Ok(repl::run_check(job.options, &job.actions)?)
}

pub fn explore(arguments: ExploreArguments) -> Result<(), Error> {
    let job = arguments.command.job()?;
    // The page shows the words as they were typed, before they were put in order.
    let words = std::env::args_os().skip(1).map(|it| quoted(&it));
    let command = format!("gpm903 {}", words.collect::<Vec<_>>().join(" "));
    let page = &arguments.output;
    Ok(repl::run_explore(
        job.options,
        &job.actions,
        &command,
        page,
    )?)
}

/// The line to type to debug the job whose command line is `words`.
pub fn debug_hint(words: &[OsString], reads_standard_input: bool) -> String {
    let mut words: Vec<String> = words.iter().map(quoted).collect();
    words.insert(1, "debug".into());
    let input = match reads_standard_input {
        true => ", with the same standard input",
        false => "",
    };
    format!("to debug it{input}:\n  {}\n", words.join(" "))
}

/// A word as a shell must be given it.
fn quoted(word: &OsString) -> String {
    let word = word.to_string_lossy();
    let is_plain = |it: char| it.is_alphanumeric() || "-_./=:,+@".contains(it);
    match !word.is_empty() && word.chars().all(is_plain) {
        true => word.into_owned(),
        false => escape(&shlex::try_quote(&word).unwrap_or_default()).into_owned(),
    }
}
