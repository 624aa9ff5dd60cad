//! Reading lines at a terminal that cannot be drawn on.

use super::LineReader;
use crate::session::Session;
use crate::terminal;
use rustyline::error::ReadlineError;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{env, fs, thread};

const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Reads on a thread of its own, so that Ctrl-C need not wait for a line.
pub struct PlainReader {
    /// The thread reads only when it is asked, since a run may read the keyboard too.
    requests: Sender<()>,
    is_reading: bool,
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

    /// Standard input may belong to the job that is being debugged.
    pub fn new(interrupted: Arc<AtomicBool>) -> io::Result<Self> {
        let mut keyboard: Box<dyn BufRead + Send> = match io::stdin().is_terminal() {
            true => Box::new(BufReader::new(io::stdin())),
            false => Box::new(BufReader::new(fs::File::open("/dev/tty")?)),
        };
        let (requests, requested) = mpsc::channel();
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            let lines = requested.iter().zip(keyboard.as_mut().lines());
            lines
                .into_iter()
                .try_for_each(|((), line)| sender.send(line))
        });
        Ok(Self {
            requests,
            is_reading: false,
            lines,
            pending: None,
            interrupted,
        })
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
            if !std::mem::replace(&mut self.is_reading, true) {
                // If the thread has ended, the next line finds that out.
                let _ = self.requests.send(());
            }
            match self.lines.recv_timeout(POLL_INTERVAL) {
                Ok(line) => (self.pending, self.is_reading) = (Some(line), false),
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
