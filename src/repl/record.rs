//! What an entry has reported, for the expectations that follow it.

use crate::source::Diagnostic;

/// A run may report without end, so what is kept has bounds.
const MAX_NOTE_BYTES: usize = 16 << 20;
const MAX_FAULTS: usize = 1000;

#[derive(Default)]
pub struct Record {
    /// Notes and traces, as they were written.
    pub notes: String,
    pub faults: Vec<Diagnostic>,
    pub warnings: usize,
}

impl Record {
    pub fn add_note(&mut self, text: &str) {
        if self.notes.len() < MAX_NOTE_BYTES {
            self.notes += text;
        }
    }

    pub fn add_fault(&mut self, fault: &Diagnostic) {
        if self.faults.len() < MAX_FAULTS && !fault.is_warning {
            self.faults.push(fault.clone());
        }
    }
}
