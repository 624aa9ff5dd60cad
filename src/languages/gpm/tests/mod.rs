//! Tests that drive a whole [`Gpm`].

mod frames;
mod functions;
mod library;
mod points;
mod soup;

use super::{Dialect, Gpm};
use crate::engine::{Limits, MacroEngine, MemoryHost};
use crate::source::Sources;

/// An engine that is about to read `text`, and its host.
fn ready(dialect: &'static Dialect, text: &str) -> (Gpm, MemoryHost) {
    let mut gpm = Gpm::new(dialect, Limits::default());
    let mut host = MemoryHost {
        sources: Sources::recording(),
        ..MemoryHost::default()
    };
    gpm.start(host.sources.add_text("test", text));
    (gpm, host)
}
