//! Frozen files, in format 1: the definitions, delimiters and diversions that a run ends with.

mod reader;
mod writer;

/// The only one that GNU m4 1.4 has.
const FORMAT: usize = 1;
