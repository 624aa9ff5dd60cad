//! What may be shown on the standard streams.

mod progress;

pub use progress::Progress;

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// Both streams share the terminal, and so its cursor.
static IS_MID_LINE: AtomicBool = AtomicBool::new(false);

/// Colour is for terminals, and for people who have not set `NO_COLOR`.
pub fn supports_colour(stream: &impl IsTerminal) -> bool {
    let is = |variable: &str, test: fn(std::ffi::OsString) -> bool| {
        std::env::var_os(variable).is_some_and(test)
    };
    stream.is_terminal()
        && !is("NO_COLOR", |value| !value.is_empty())
        && !is("TERM", |value| value == "dumb")
}

pub fn messages_in_colour() -> bool {
    supports_colour(&io::stderr())
}

/// Writes to standard error. If that fails there is nobody left to tell, so unlike `eprint!` this never panics.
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
