//! What may be shown on the standard streams.

mod progress;

pub use progress::Progress;

use anstream::{AutoStream, ColorChoice};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// Both streams share the terminal, and so its cursor.
static IS_MID_LINE: AtomicBool = AtomicBool::new(false);

/// Follows `NO_COLOR`, `CLICOLOR`, `CLICOLOR_FORCE` and `TERM`, as does the next.
pub fn output_in_colour() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

pub fn messages_in_colour() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

/// The columns of the terminal that standard output goes to, or else those that `COLUMNS` gives.
pub fn width() -> Option<usize> {
    const MIN_WIDTH: usize = 20;
    let of_terminal = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0);
    let width = of_terminal.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok())?;
    (width > 0).then(|| usize::from(width).max(MIN_WIDTH))
}

/// Writes to standard error. A failure there cannot be reported, so unlike `eprint!` this never panics.
pub fn eprint(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
    if io::stderr().is_terminal() {
        note_shown(text.as_bytes());
    }
}

/// Records that `text` has gone to the terminal.
pub fn note_shown(text: &[u8]) {
    if let Some(&last) = text.last() {
        IS_MID_LINE.store(last != b'\n', Ordering::Relaxed);
    }
}

/// Lets an error start on a line of its own.
pub fn end_line() {
    if IS_MID_LINE.load(Ordering::Relaxed) && io::stderr().is_terminal() {
        eprint("\n");
    }
}
