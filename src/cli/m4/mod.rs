//! `gpm903 m4`, which is also what the program is through a link named `m4`.
//!
//! Its flags, messages and exit statuses are GNU m4's, so clap only describes it.

pub mod autoconf;
mod command_line;
mod flags;
mod getopt;
mod host;

use super::job::Job;
use super::{Error, tools};
use crate::engine::{Engine, Failure, Unobserved};
use crate::files::{Output, system};
use crate::languages::m4::{Audience, M4};
use crate::session::{Action, Options};
use crate::terminal;
use clap::Args;
use command_line::{CommandLine, Refusal};
use flags::{FLAGS, Flag};
use host::ProcessHost;
use std::ffi::{OsStr, OsString};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

pub const NAME: &str = "m4";

/// What a shell reports of a program that dies because its reader has gone.
const BROKEN_PIPE: u8 = 128 + 13;

const AFTER_HELP: &str = "-D, -U, -t, -s and --debugfile act in their turn among the files. The exit status is 0 when \
    done, 1 after an error, 63 for a frozen file of a later format, or what m4exit was given.";

/// Under a tool, every word after `m4` is put here as it is.
#[derive(Args)]
#[command(args = FLAGS.iter().filter_map(Flag::describe), disable_help_flag = true, after_help = AFTER_HELP)]
pub struct Arguments {
    /// The files to read in turn; - or none is standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    words: Vec<OsString>,
}

impl Arguments {
    pub fn job(&self) -> Result<Job, Error> {
        let mut line = CommandLine::default();
        line.parse(&self.words).map_err(|refusal| match refusal {
            Refusal::Usage(cause) | Refusal::BadValue(cause) => Error::Usage(cause),
            Refusal::Help | Refusal::Version => {
                Error::Usage("there is no job to do; try gpm903 m4 --help".into())
            }
        })?;
        for warning in &line.warnings {
            complain(NAME, warning);
        }
        Ok(job_of(line))
    }

    pub fn run(self) -> Result<(), Error> {
        Err(Error::Status(run(OsStr::new(NAME), &self.words)))
    }
}

fn job_of(line: CommandLine) -> Job {
    let options = Options {
        limits: line.limits,
        is_sandboxed: line.is_sandboxed,
        ..Options::default()
    };
    let files = line.invocation.files().map(system::path).collect();
    let expand = Action::ExpandCommand(line.invocation.into(), files);
    Job {
        options,
        actions: vec![Action::SetDialect(NAME.into()), expand],
    }
}

/// Runs m4 if that is what a process's `words` ask for. It starts quickly, since clap has no part in it.
pub fn run_if_named(words: &[OsString]) -> Option<ExitCode> {
    let status = match words {
        [program, rest @ ..] if Path::new(program).file_stem()? == NAME => run(program, rest),
        [_, command, rest @ ..] if command == NAME => run(command, rest),
        _ => return None,
    };
    Some(status.into())
}

fn run(program: &OsStr, words: &[OsString]) -> u8 {
    let (mut line, name) = (CommandLine::default(), program.to_string_lossy());
    line.invocation.settings.program = program.as_encoded_bytes().into();
    let parsed = line.parse(words);
    for warning in &line.warnings {
        complain(&name, warning);
    }
    let result = match parsed {
        Ok(()) => expand(line, words),
        Err(Refusal::Help) => print(&help()),
        Err(Refusal::Version) => print(&version()),
        Err(Refusal::Usage(cause)) => Err(io::Error::other(format!(
            "{cause}\nTry `{name} --help' for more information."
        ))),
        Err(Refusal::BadValue(cause)) => Err(io::Error::other(cause)),
    };
    result.unwrap_or_else(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => BROKEN_PIPE,
        _ => {
            complain(&name, &error.to_string());
            1
        }
    })
}

fn expand(line: CommandLine, words: &[OsString]) -> io::Result<u8> {
    let mut host = ProcessHost::new(line.is_sandboxed)?;
    let audience = if host.is_at_terminal {
        Audience::Terminal
    } else {
        Audience::Program
    };
    if line.invocation.settings.is_unbuffered {
        ctrlc::set_handler(|| {}).map_err(io::Error::other)?;
    }
    let reads_standard_input = line.invocation.files().any(|name| name == b"-");
    let mut m4 = M4::invoke(line.invocation, audience, line.limits);
    let result = m4.run(&mut host, &mut Unobserved);
    host.flush_debug_file()?;
    match result {
        Ok(_) => {}
        Err(Failure::Fault(fault))
            if host.is_at_terminal && !fault.diagnostic.places.is_empty() =>
        {
            host.annotate(&fault);
            let command = ["gpm903", NAME]
                .map(OsString::from)
                .into_iter()
                .chain(words.iter().cloned());
            terminal::eprint(&tools::debug_hint(
                &command.collect::<Vec<_>>(),
                reads_standard_input,
            ));
        }
        Err(Failure::Fault(_)) => {}
        Err(Failure::Read(error)) => return Err(io::Error::other(error)),
        Err(Failure::Write(error)) => return Err(error),
    }
    if let Some(name) = line.freeze.filter(|_| m4.has_read_all()) {
        freeze(&m4, &system::path(&name))?;
    }
    let status = m4.exit_status().max(host.has_lost_message.into());
    // The process is about to end, and freeing each definition would only delay that.
    std::mem::forget(m4);
    Ok(status)
}

fn freeze(m4: &M4, path: &Path) -> io::Result<()> {
    // To m4 a file called `-` is a file.
    let output = Output::create(Some(&Path::new(".").join(path))).map_err(|error| {
        let cause = std::fs::File::options()
            .append(true)
            .open(path)
            .err()
            .unwrap_or(error);
        io::Error::other(format!(
            "cannot open `{}': {}",
            path.display(),
            system::cause(&cause)
        ))
    })?;
    let mut output = BufWriter::new(output);
    m4.freeze(&mut output)?;
    output.into_inner()?.commit()
}

fn help() -> String {
    let command = Arguments::augment_args(clap::Command::new("gpm903 m4"));
    command
        .about("Expand m4 macros, as GNU m4 does")
        .render_help()
        .to_string()
}

/// Build scripts look here for GNU's name and a version that they know.
fn version() -> String {
    format!(
        "m4 (gpm903 {}, in place of GNU M4) 1.4.19\n",
        env!("CARGO_PKG_VERSION")
    )
}

fn print(text: &str) -> io::Result<u8> {
    let written = io::stdout().write_all(text.as_bytes());
    written
        .map(|()| 0)
        .map_err(|error| host::failure("write error", &error))
}

fn complain(program: &str, text: &str) {
    terminal::eprint(&format!("{program}: {text}\n"));
}
