//! `gpm903` alone, `gpm903 run` and `gpm903 test`.

use super::Error;
use super::allow::AllowArgument;
use super::encoding::EncodingArgument;
use super::expand::SetupArguments;
use super::limits::LimitArguments;
use crate::languages::Language;
use crate::repl;
use crate::session::Options;
use crate::source::nearest;
use clap::CommandFactory;
use clap::builder::{PossibleValue, PossibleValuesParser};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Settings {
    /// Start in this dialect or language
    #[arg(long, value_name = "NAME", value_parser = dialects())]
    dialect: Option<String>,

    #[command(flatten)]
    setup: SetupArguments,

    /// Leave out the core library
    #[arg(long)]
    no_prelude: bool,

    #[command(flatten)]
    allow: AllowArgument,

    #[command(flatten)]
    encoding: EncodingArgument,

    #[command(flatten)]
    limits: LimitArguments,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The lines to run; - is standard input
    #[arg(value_name = "SCRIPT.repl")]
    script: PathBuf,

    /// Print each line after its prompt, to make a transcript
    #[arg(long)]
    echo: bool,

    #[command(flatten)]
    settings: Settings,
}

#[derive(clap::Args)]
pub struct TestArguments {
    /// A .repl script, a library with examples, or a folder to search for both
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Rewrite each file that :expect-file names, if the output differs
    #[arg(long)]
    update: bool,

    #[command(flatten)]
    settings: Settings,
}

impl Settings {
    fn options(&self) -> Options {
        Options {
            no_prelude: self.no_prelude,
            limits: self.limits.limits(),
            decoding: self.encoding.decoding(),
            folders: self.setup.folders.clone(),
            allowed: self.allow.allowed.clone(),
            setup: self.setup.actions(self.dialect.as_deref()),
            ..Options::default()
        }
    }
}

fn dialects() -> PossibleValuesParser {
    let value = |(name, summary): (&'static str, _)| PossibleValue::new(name).help(summary);
    PossibleValuesParser::new(Language::dialects().map(value))
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    Ok(repl::run_script(
        &arguments.script,
        arguments.settings.options(),
        arguments.echo,
        &[],
    )?)
}

pub fn test(arguments: TestArguments) -> Result<(), Error> {
    let options = arguments.settings.options();
    Ok(repl::run_tests(
        &arguments.paths,
        &options,
        arguments.update,
    )?)
}

pub fn start(script: Option<PathBuf>, settings: &Settings) -> Result<(), Error> {
    if script.is_none() && io::stdin().is_terminal() {
        return Ok(repl::run_interactive(settings.options(), &[])?);
    }
    Ok(repl::run_script(
        script.as_deref().unwrap_or(Path::new("-")),
        settings.options(),
        false,
        &[],
    )?)
}

/// Takes only what is plainly a script, so that a mistyped command is not sought as a file.
pub fn script_name(word: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(word);
    if word.ends_with(".repl") || path.components().count() > 1 {
        return Ok(path);
    }
    let command = super::Arguments::command();
    Err(
        match nearest(word, command.get_subcommands().map(clap::Command::get_name)) {
            Some(near) => format!("did you mean `gpm903 {near}`?"),
            None => "it is neither a command nor a .repl file; `gpm903 debug FILE` debugs a file of any kind, \
                     and `gpm903 --help` lists the commands that run one"
                .into(),
        },
    )
}
