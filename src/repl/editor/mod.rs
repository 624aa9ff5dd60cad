//! The REPL at a terminal.

mod descriptions;
mod helper;
mod line_editor;
mod plain_reader;

use super::context::Mode;
use super::interpreter::Interpreter;
use super::{ReplError, style};
use crate::session::{Action, Options, Session};
use crate::source::{count, shorten};
use crate::terminal;
use line_editor::LineEditor;
use plain_reader::PlainReader;
use rustyline::error::ReadlineError;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

/// Reads and obeys lines until the user leaves. It starts at the first step of `job`, unless that is empty.
pub fn run_interactive(options: Options, job: &[Action]) -> Result<(), ReplError> {
    let interrupted = options.interrupted.clone();
    let mut interpreter = Interpreter::new(options, "<prompt>", Mode::Terminal)?;
    let mut reader: Box<dyn LineReader> = match PlainReader::is_needed() {
        true => Box::new(PlainReader::new(interrupted.clone())?),
        false => Box::new(LineEditor::new().map_err(unusable)?),
    };
    let flag = interrupted.clone();
    // The REPL still works if Ctrl-C cannot be caught.
    let _ = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed));
    eprint(concat!(
        "gpm903 ",
        env!("CARGO_PKG_VERSION"),
        ". Type text to expand it, :help for the commands, :quit to leave.\n"
    ));
    match interpreter.start_job(job) {
        // The user can mend the file and restart.
        Err(ReplError::Fault(message)) => eprint(&message),
        result => result?,
    }
    while !interpreter.has_quit() {
        match reader.read(&interpreter.prompt(), interpreter.session()) {
            Ok(lines) => {
                take_lines(&mut interpreter, &lines, &interrupted)?;
                let entry = interpreter.entry();
                if !entry.is_open && !entry.text().trim().is_empty() {
                    reader.add_to_history(entry.text());
                }
            }
            Err(ReadlineError::Interrupted) => interpreter.cancel_entry(),
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                eprint("error: the terminal sent something that is not UTF-8\n");
            }
            Err(error) => return Err(unusable(error)),
        }
    }
    Ok(())
}

/// A way to prompt for a line. The prompt never goes where the output has been redirected.
trait LineReader {
    fn read(&mut self, prompt: &str, session: &Session) -> rustyline::Result<String>;

    fn add_to_history(&mut self, entry: &str);
}

/// A paste brings many lines at once. Like a script, it stops at the first failure.
fn take_lines(
    interpreter: &mut Interpreter,
    paste: &str,
    interrupted: &AtomicBool,
) -> Result<(), ReplError> {
    let mut lines = paste.strip_suffix('\n').unwrap_or(paste).split('\n');
    let result = lines.try_for_each(|line| match interpreter.has_quit() {
        true => Ok(()),
        false => {
            interrupted.store(false, Ordering::Relaxed);
            interpreter.take_line(line)
        }
    });
    match result {
        Ok(()) => return Ok(()),
        Err(error) => eprint(&error.into_message()?),
    }
    let dropped: Vec<&str> = lines.filter(|line| !line.trim().is_empty()).collect();
    if let Some(first) = dropped.first() {
        eprint(&format!(
            "note: the paste stopped there, with {} not run, from `{}`\n",
            count(dropped.len(), "line"),
            shorten(first, 30)
        ));
    }
    Ok(())
}

fn eprint(text: &str) {
    terminal::eprint(&style::fit(text));
}

fn unusable(error: ReadlineError) -> ReplError {
    ReplError::Usage(format!("cannot use the terminal: {error}"))
}
