//! Reading lines at a terminal that cannot be drawn on.

use super::LineReader;
use crate::session::Session;
use crate::terminal;
use rustyline::error::ReadlineError;
use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{env, fs, thread};

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Reads on a thread of its own, so that Ctrl-C need not wait for a line.
pub struct PlainReader {
    lines: Receiver<io::Result<String>>,
    /// A line that was typed just after Ctrl-C.
    pending: Option<io::Result<String>>,
    interrupted: Arc<AtomicBool>,
}

impl PlainReader {
    /// Where the line editor would ignore Ctrl-C, or prompt on a redirected standard output.
    pub fn is_needed() -> bool {
        let name = env::var("TERM").unwrap_or_default().to_lowercase();
        ["dumb", "cons25", "emacs"].contains(&name.as_str())
            || !io::stdout().is_terminal() && fs::File::open("/dev/tty").is_err()
    }

    pub fn new(interrupted: Arc<AtomicBool>) -> Self {
        let (sender, lines) = mpsc::sync_channel(0);
        thread::spawn(move || io::stdin().lines().try_for_each(|line| sender.send(line)));
        Self {
            lines,
            pending: None,
            interrupted,
        }
    }
}

impl LineReader for PlainReader {
    fn read(&mut self, prompt: &str, _: &Session) -> rustyline::Result<String> {
        self.interrupted.store(false, Ordering::Relaxed);
        terminal::eprint(prompt);
        loop {
            if let Some(line) = self.pending.take() {
                terminal::note_shown(b"\n");
                return Ok(line?);
            }
            match self.lines.recv_timeout(POLL_INTERVAL) {
                Ok(line) => self.pending = Some(line),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    terminal::end_line();
                    return Err(ReadlineError::Eof);
                }
            }
            if self.interrupted.load(Ordering::Relaxed) {
                terminal::end_line();
                return Err(ReadlineError::Interrupted);
            }
        }
    }

    fn add_to_history(&mut self, _: &str) {}
}
