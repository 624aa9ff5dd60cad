//! Standard output and standard error, as the REPL's screen.

use super::screen::{Screen, TextKind};
use super::style;
use crate::files::Output;
use crate::terminal::{self, Progress};
use std::io::{self, Write};
use std::path::Path;

pub struct StandardStreams {
    output: Output,
    is_mid_line: bool,
    progress: Progress,
}

impl StandardStreams {
    pub fn new() -> io::Result<Self> {
        colored::control::set_override(terminal::output_in_colour());
        Ok(Self {
            output: Output::create(None)?,
            is_mid_line: false,
            progress: Progress::default(),
        })
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        if !text.is_empty() {
            if self.output.is_terminal() {
                self.progress.stop();
            }
            self.is_mid_line = !text.ends_with('\n');
        }
        self.output.write_all(text.as_bytes())
    }

    /// Writes to standard error, after whatever has been printed.
    fn write_message(&mut self, text: &str) -> io::Result<()> {
        self.progress.stop();
        self.output.flush()?;
        terminal::eprint(text);
        Ok(())
    }

    fn end_line(&mut self) -> io::Result<()> {
        if self.is_mid_line {
            self.write("\n")?;
        }
        self.output.flush()
    }
}

impl Screen for StandardStreams {
    fn show(&mut self, kind: TextKind, text: &str) -> io::Result<()> {
        match kind {
            TextKind::Output => self.write(text),
            TextKind::Note => {
                // A line of output is broken for a note only where the two share a terminal.
                if self.output.is_terminal() {
                    self.end_line()?;
                }
                self.write_message(text)
            }
            TextKind::Reply => {
                self.end_line()?;
                self.write(&style::fit(text))?;
                self.end_line()
            }
            TextKind::Diagnostic => {
                self.end_line()?;
                self.write_message(&style::fit(text))
            }
        }
    }

    fn begin_entry(&mut self) {
        self.progress = Progress::start("running");
    }

    fn end_entry(&mut self) -> io::Result<()> {
        self.progress.stop();
        self.end_line()
    }

    fn ensure_not_input(&self, input: &Path) -> io::Result<()> {
        self.output.ensure_not_input([input])
    }
}
