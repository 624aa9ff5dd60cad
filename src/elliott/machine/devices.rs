//! The devices. The reader, punch and teleprinter are queues that the machine's caller fills and drains.

use super::{Plotter, Reason};
use crate::elliott::word::Word;
use std::sync::Arc;

/// The maximum length of a punched tape, in rows.
pub const REEL: usize = 10_000_000;

const READER: u16 = 2048;
const KEYBOARD: u16 = 2052;
const PLOTTER: u16 = 4864;
const PUNCH: u16 = 6144;
const PRINTER: u16 = 6148;

/// Rows waiting to be read. Clones share the rows, but each has its own place in them.
#[derive(Clone, Debug, Default)]
pub struct Feed {
    rows: Arc<Vec<u8>>,
    position: usize,
}

impl Feed {
    pub fn unread(&self) -> &[u8] {
        &self.rows[self.position..]
    }

    fn next(&mut self) -> Option<u8> {
        let row = *self.unread().first()?;
        self.position += 1;
        Some(row)
    }
}

impl From<Vec<u8>> for Feed {
    fn from(rows: Vec<u8>) -> Self {
        Self {
            rows: rows.into(),
            position: 0,
        }
    }
}

/// A character sent out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emitted {
    Punched(u8),
    Printed(u8),
}

impl Emitted {
    fn is_punched(self) -> bool {
        matches!(self, Self::Punched(_))
    }

    pub fn row(self) -> u8 {
        let (Self::Punched(row) | Self::Printed(row)) = self;
        row
    }
}

#[derive(Clone, Default)]
pub struct Devices {
    pub reader: Feed,
    pub keyboard: Feed,
    /// In order. It grows by at most one entry a step, until it is drained.
    pub emitted: Vec<Emitted>,
    pub plotter: Plotter,
    /// The time that the processor has spent waiting for these, in microseconds.
    pub(super) elapsed_micros: u64,
}

impl Devices {
    /// Drains what has been sent out, as runs of rows for one device. Each says whether it was punched.
    pub fn take_emitted(&mut self) -> Vec<(bool, Vec<u8>)> {
        let emitted = std::mem::take(&mut self.emitted);
        let runs = emitted.chunk_by(|a, b| a.is_punched() == b.is_punched());
        runs.map(|run| (run[0].is_punched(), run.iter().map(|it| it.row()).collect()))
            .collect()
    }

    /// Obeys `15 device`, and gives the new value of A.
    #[inline(always)]
    pub(super) fn transfer(&mut self, device: u16, mut a: Word) -> Result<Word, Reason> {
        let shifted_in = |row: u8| Word::new(a.bits() << 7 | u32::from(row));
        match device {
            READER => {
                a = self
                    .reader
                    .next()
                    .map(shifted_in)
                    .ok_or(Reason::EndOfTape)?
            }
            KEYBOARD => {
                a = self
                    .keyboard
                    .next()
                    .map(shifted_in)
                    .ok_or(Reason::NothingTyped)?
            }
            PUNCH => self.emitted.push(Emitted::Punched(a.bits() as u8)),
            PRINTER => self.emitted.push(Emitted::Printed(a.bits() as u8)),
            PLOTTER => self.plotter.execute(a),
            _ => return Err(Reason::UnknownDevice(device)),
        }
        self.elapsed_micros += match device {
            READER => 4_000,
            PUNCH => 9_000,
            PLOTTER => 3_300,
            _ => 100_000,
        };
        Ok(a)
    }
}
