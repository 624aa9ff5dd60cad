//! Joins a machine's devices to the standard streams and to the punch's files.

use super::keyboard::{Encoder, Keyboard};
use super::punch::Punch;
use crate::cli::Error;
use crate::elliott::machine::{Machine, REEL, Reason, Stop};
use crate::elliott::tape::{self, Format, HALT};
use crate::files::Output;
use crate::source::{Decoding, count};
use crate::terminal::{self, Progress};
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// Instructions between flushes of the output and checks for Ctrl-C: a few milliseconds.
pub const POLL_INTERVAL: u64 = 1 << 20;

static CANCELLED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C stop the machine instead of ending the process, so that its files are still written.
pub fn catch_ctrl_c() {
    let _ = ctrlc::set_handler(|| CANCELLED.store(true, Ordering::Relaxed));
}

/// Whether Ctrl-C has been caught since this was last asked.
pub fn take_ctrl_c() -> bool {
    CANCELLED.load(Ordering::Relaxed) && CANCELLED.swap(false, Ordering::Relaxed)
}

/// The teleprinter is standard input and output. With no punch file, what is punched is printed there too.
pub struct Console {
    printer: Output,
    keyboard: Keyboard,
    punch: Punch,
    /// Set for a [filter](Self::filter).
    reader: Option<Reader>,
    max_steps: u64,
    progress: Progress,
}

/// Where a filter's reader gets more tape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    StandardInput,
    /// It has only the tape that is in it.
    Loaded,
}

impl Console {
    pub fn new(punch: Punch, max_steps: Option<u64>, decoding: Decoding) -> Result<Self, Error> {
        Ok(Self {
            printer: Output::create(None)?,
            keyboard: Keyboard::new(decoding),
            punch,
            reader: None,
            max_steps: max_steps.unwrap_or(u64::MAX),
            progress: Progress::start("running"),
        })
    }

    /// The punch is standard output, the teleprinter is standard error, and halt codes follow the reader's input.
    pub fn filter(
        reader: Reader,
        max_steps: Option<u64>,
        decoding: Decoding,
    ) -> Result<Self, Error> {
        Ok(Self {
            reader: Some(reader),
            ..Self::new(Punch::default(), max_steps, decoding)?
        })
    }

    /// Runs the machine until it stops.
    pub fn run(&mut self, machine: &mut Machine) -> Result<Stop, Error> {
        self.keyboard.reopen();
        loop {
            let rows_left = self.punch.rows_left();
            let budget = POLL_INTERVAL
                .min(self.max_steps.saturating_sub(machine.steps()))
                .min(rows_left as u64);
            let stop = machine.run(budget);
            self.write_output(machine)?;
            match stop {
                Some(stop) if !self.refill_input(stop.reason, machine)? => return Ok(stop),
                _ if CANCELLED.load(Ordering::Relaxed) => {
                    return Ok(machine.stop(Reason::Cancelled));
                }
                _ if rows_left == 0 => return Ok(machine.stop(Reason::PunchEmpty)),
                _ if budget == 0 => return Ok(machine.stop(Reason::StepLimit(self.max_steps))),
                _ => {}
            }
        }
    }

    pub fn tear_off(&mut self) -> Result<(), Error> {
        if self.punch.rows_left() == REEL {
            // An empty tape gets a warning.
            self.hide_progress();
        }
        self.punch.tear_off()
    }

    /// Clears the spinner, to make way for a message.
    pub fn hide_progress(&mut self) {
        self.progress.stop();
    }

    /// Writes the tape that is still in the punch, however the run ended.
    pub fn finish(mut self) -> Result<(), Error> {
        self.hide_progress();
        self.punch.finish()
    }

    fn write_output(&mut self, machine: &mut Machine) -> Result<(), Error> {
        for (is_punched, rows) in machine.devices.take_emitted() {
            match is_punched {
                true if self.punch.has_file() => self.punch.extend(&rows),
                false if self.reader.is_some() => {
                    self.progress.stop();
                    terminal::eprint(&String::from_utf8_lossy(&Format::Plain.write(&rows)));
                }
                _ => self.print(&Format::Plain.write(&rows))?,
            }
        }
        Ok(self.printer.flush()?)
    }

    fn print(&mut self, text: &[u8]) -> Result<(), Error> {
        if !text.is_empty() && self.printer.is_terminal() {
            self.progress.stop();
        }
        self.printer.write_all(text)?;
        // A message on standard error must not overtake this.
        if self.reader.is_some() {
            self.printer.flush()?;
        }
        Ok(())
    }

    /// Gives a waiting machine more input. `false` if it is not waiting, or there is no more.
    fn refill_input(&mut self, reason: Reason, machine: &mut Machine) -> Result<bool, Error> {
        Ok(match (reason, self.reader) {
            (Reason::NothingTyped, _) => self
                .read_input(tape::keys)?
                .map(|keys| machine.devices.keyboard = keys.into())
                .is_some(),
            (Reason::EndOfTape, Some(reader)) => {
                let keys = if reader == Reader::StandardInput {
                    self.read_input(tape::typed)?
                } else {
                    None
                };
                machine.devices.reader = keys.unwrap_or(vec![HALT as u8]).into();
                true
            }
            _ => false,
        })
    }

    /// `None` at the end of the input.
    fn read_input(&mut self, encode: Encoder) -> Result<Option<Vec<u8>>, Error> {
        if std::io::stdin().is_terminal() {
            self.progress.stop();
        }
        Ok(self.keyboard.poll(encode)?)
    }
}

/// Prints the report of `--stats`.
pub fn print_statistics(machine: &Machine) {
    let (steps, seconds) = (
        count(machine.steps(), "instruction"),
        machine.elapsed().as_secs_f64(),
    );
    terminal::eprint(&format!("{steps}, {seconds:.6} s of simulated time\n"));
}
