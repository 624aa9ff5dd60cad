//! `gpm903 dap`, which serves an editor.

use super::language_command::LanguageCommand;
use super::{Error, words};
use crate::dap::{self, Connection, Target};
use crate::session::{Action, Options};
use crate::source::io_cause;
use clap::{CommandFactory, FromArgMatches};
use std::ffi::OsString;
use std::path::Path;
use std::{fs, io};

pub fn run() -> Result<(), Error> {
    anstream::ColorChoice::Never.write_global();
    colored::control::set_override(false);
    Ok(dap::serve(take_standard_streams()?, job_of)?)
}

/// A job or a command may name `/dev/stdin` or `/dev/stdout`, so those are pointed elsewhere.
#[cfg(unix)]
fn take_standard_streams() -> io::Result<Connection> {
    use std::os::fd::AsFd;
    let input = fs::File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let output = fs::File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let (stray_output, pipe) = io::pipe()?;
    rustix::stdio::dup2_stdin(fs::File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(pipe)?;
    Ok(Connection {
        input: Box::new(input),
        output: Box::new(output),
        stray_output: Box::new(stray_output),
    })
}

#[cfg(not(unix))]
fn take_standard_streams() -> io::Result<Connection> {
    Ok(Connection {
        input: Box::new(io::stdin()),
        output: Box::new(io::stdout()),
        stray_output: Box::new(io::empty()),
    })
}

/// Reads a target as `gpm903 debug` would.
pub fn job_of(target: Target) -> Result<(Options, Vec<Action>), String> {
    let mut job = parse(words_of(target)?)
        .and_then(|command| command.job())
        .map_err(|error| match error {
            Error::Usage(cause) | Error::Fault(cause) => cause,
            Error::ClosedPipe | Error::Status(_) => "the command has no job to do".into(),
        })?;
    if job.reads_standard_input() {
        return Err("the command would read standard input; name a file".into());
    }
    job.disconnect_typewriter();
    Ok((job.options, job.actions))
}

fn words_of(target: Target) -> Result<Vec<OsString>, String> {
    Ok(match target {
        Target::Program(file) if file.ends_with(".repl") => {
            return Err("a script has no steps of its own; `gpm903 run` runs it".into());
        }
        Target::Program(file) => {
            // m4 would go on without it.
            fs::metadata(file).map_err(|it| format!("cannot read {file}: {}", io_cause(&it)))?;
            let is_like_command = file.starts_with('-') || !file.contains('.');
            let folder = if is_like_command { "." } else { "" };
            vec![Path::new(folder).join(file).into()]
        }
        Target::Command([first, words @ ..]) if first == "gpm903" => {
            words.iter().map(OsString::from).collect()
        }
        Target::Command(words) => words.iter().map(OsString::from).collect(),
    })
}

fn parse(words: Vec<OsString>) -> Result<LanguageCommand, Error> {
    let program = super::Arguments::command();
    let words = [vec!["gpm903".into(), "debug".into()], words].concat();
    let words = words::normalize(words, &program)?;
    let matches = program.try_get_matches_from(words).map_err(usage)?;
    let of_tool = matches.subcommand().map_or(&matches, |(_, it)| it);
    LanguageCommand::from_arg_matches(of_tool).map_err(usage)
}

fn usage(error: clap::Error) -> Error {
    let message = error.render().to_string();
    let message = message.strip_prefix("error: ").unwrap_or(&message);
    Error::Usage(message.trim_end().into())
}
