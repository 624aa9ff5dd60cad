//! The REPL at a terminal.

mod assistant;
mod glossary;

use super::world::INTERRUPTED;
use super::{Options, Refusal, Repl};
use crate::terminal;
use assistant::Assistant;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::{env, fs, io};

const HISTORY_LENGTH: usize = 1000;

/// Reads and obeys lines until the user leaves.
pub fn converse(options: Options) -> Result<(), Refusal> {
    let mut repl = Repl::new(options, "<prompt>", true)?;
    let mut editor = editor().map_err(unusable)?;
    let history = history_file();
    // History and Ctrl-C are comforts: the REPL works without them.
    let _ = history.as_ref().map(|file| editor.load_history(file));
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));
    repl.say(format!(
        "gpm903 {}. Type text to expand it, :help for the commands, :quit to leave.",
        env!("CARGO_PKG_VERSION")
    ))?;
    while !repl.has_quit {
        editor.set_helper(Some(Assistant::new(&repl)));
        match editor.readline(&repl.prompt()) {
            Ok(lines) => {
                take_lines(&mut repl, &lines)?;
                if !repl.is_continuing && !repl.entry.trim().is_empty() {
                    let _ = editor.add_history_entry(&repl.entry);
                    let _ = history.as_ref().map(|file| editor.append_history(file));
                }
            }
            Err(ReadlineError::Interrupted) => repl.is_continuing = false,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                terminal::eprint("error: the terminal sent something that is not UTF-8\n");
            }
            Err(error) => return Err(unusable(error)),
        }
    }
    Ok(())
}

/// A paste brings many lines at once. Like a script, it stops at the first failure.
fn take_lines(repl: &mut Repl, lines: &str) -> Result<(), Refusal> {
    let lines = lines.strip_suffix('\n').unwrap_or(lines);
    match lines.split('\n').try_for_each(|line| {
        if repl.has_quit {
            Ok(())
        } else {
            repl.take(line)
        }
    }) {
        Ok(()) => {}
        Err(Refusal::Fault(message)) => terminal::eprint(&message),
        Err(Refusal::Usage(cause)) => terminal::eprint(&format!("error: {cause}\n")),
        Err(lost) => return Err(lost),
    }
    Ok(())
}

fn editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    // The assistant leaves out colour where it is not wanted, but still hints.
    let config = Config::builder()
        .color_mode(ColorMode::Enabled)
        .completion_type(CompletionType::List);
    Editor::with_config(config.max_history_size(HISTORY_LENGTH)?.build())
}

fn unusable(error: ReadlineError) -> Refusal {
    Refusal::Usage(format!("cannot use the terminal: {error}"))
}

fn history_file() -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME")
        .filter(|folder| !folder.is_empty())
        .map(PathBuf::from);
    let folder = state
        .or_else(|| Some(env::home_dir()?.join(".local/state")))?
        .join("gpm903");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
