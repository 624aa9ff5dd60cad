//! Where the REPL's text is shown: the standard streams, or an editor's console.

use std::io;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextKind {
    /// What a run outputs, exactly.
    Output,
    /// A run's notes and traces, exactly.
    Note,
    /// Whole lines that answer a command. The last may lack its newline.
    Reply,
    /// Whole lines about a fault or a warning.
    Diagnostic,
}

pub trait Screen {
    fn show(&mut self, kind: TextKind, text: &str) -> io::Result<()>;

    fn begin_entry(&mut self) {}

    fn end_entry(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Refuses to go on if what is shown would go to the file `input`.
    fn ensure_not_input(&self, _input: &Path) -> io::Result<()> {
        Ok(())
    }
}
