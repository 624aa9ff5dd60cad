//! The file system, as the command line and the session both use it.

#[cfg(fuzzing)]
pub mod confinement;
mod input;
mod output;
pub mod system;

pub use input::{
    Loader, add_source, add_undecoded, read_bytes, read_own_tape, read_source, read_tape,
    read_tape_file, read_text, read_text_as_tape, read_whole, stream_source, tape_rows,
};
pub use output::Output;
