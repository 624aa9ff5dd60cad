//! Carrying out an engine's [`Request`]s, as far as every host does that alike.

use crate::engine::{CommandResult, Reply, Request};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::rc::Rc;

/// The answer to a request that `--sandbox` does not allow.
pub fn refusal_by_sandbox(request: &Request) -> Option<Reply> {
    let reason = match request {
        Request::Run { .. } => "--sandbox allows no commands",
        Request::Open {
            is_operand: false, ..
        }
        | Request::Redirect {
            is_operand: false, ..
        }
        | Request::CreateTemporary(_) => {
            "--sandbox allows only the files named on the command line"
        }
        _ => return None,
    };
    Some(Reply::Forbidden(reason))
}

pub fn path(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let name: OsString = std::os::unix::ffi::OsStringExt::from_vec(bytes.into());
    #[cfg(not(unix))]
    let name: OsString = String::from_utf8_lossy(bytes).into_owned().into();
    name.into()
}

/// The system's own words for an error.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().into()
}

/// Opens a file to read, unless it is a folder.
pub fn open(path: &Path) -> io::Result<File> {
    #[cfg(fuzzing)]
    super::confinement::ensure_readable(path)?;
    let file = File::open(path)?;
    match file.metadata()?.is_dir() {
        true => Err(io::Error::new(
            io::ErrorKind::IsADirectory,
            "Is a directory",
        )),
        false => Ok(file),
    }
}

/// Runs a command with this process's streams, but for its output if that has a limit.
pub fn run_attached(command: &[u8], max_output: Option<usize>) -> io::Result<Reply> {
    Ok(Reply::Ran(Rc::new(run(&mut shell(command), max_output)?)))
}

/// Runs a command with no input, and keeps all that it writes.
pub fn run_detached(command: &[u8], max_output: usize) -> io::Result<Reply> {
    let (mut shell, mut messages) = (shell(command), tempfile::tempfile()?);
    shell.stdin(Stdio::null()).stderr(messages.try_clone()?);
    let mut result = run(&mut shell, Some(max_output))?;
    messages.rewind()?;
    messages
        .take(max_output as u64)
        .read_to_end(&mut result.messages)?;
    Ok(Reply::Ran(Rc::new(result)))
}

fn shell(command: &[u8]) -> Command {
    let mut shell = Command::new(if cfg!(unix) { "/bin/sh" } else { "sh" });
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut shell, "sh");
    shell.arg("-c").arg(path(command));
    shell
}

/// A command that outputs more than the limit is stopped, and gives one byte more.
fn run(command: &mut Command, max_output: Option<usize>) -> io::Result<CommandResult> {
    #[cfg(fuzzing)]
    super::confinement::refuse()?;
    if max_output.is_some() {
        command.stdout(Stdio::piped());
    }
    let (mut child, mut output) = (command.spawn()?, Vec::new());
    if let (Some(pipe), Some(max)) = (child.stdout.take(), max_output) {
        let read = pipe.take(max as u64 + 1).read_to_end(&mut output);
        if read.is_err() || output.len() > max {
            child.kill()?;
        }
        read?;
    }
    Ok(CommandResult {
        status: status_number(child.wait()?),
        output,
        messages: Vec::new(),
    })
}

fn status_number(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return signal << 8;
    }
    status.code().unwrap_or_default()
}

pub fn create_temporary(stem: &[u8]) -> io::Result<Reply> {
    #[cfg(fuzzing)]
    super::confinement::refuse()?;
    let (folder, prefix) = stem.split_at(
        stem.iter()
            .rposition(|&it| it == b'/')
            .map_or(0, |at| at + 1),
    );
    let (prefix, mut builder) = (path(prefix), tempfile::Builder::new());
    let file = builder
        .prefix(&prefix)
        .rand_bytes(Request::RANDOM_CHARS)
        .tempfile_in(Path::new(".").join(path(folder)))?;
    let (_, made) = file.keep()?;
    let name = made.file_name().unwrap_or_default().as_encoded_bytes();
    Ok(Reply::Bytes(Rc::new([folder, name].concat()), None))
}

pub fn process_id() -> Reply {
    Reply::Bytes(Rc::new(std::process::id().to_string().into()), None)
}
