//! Source text: decoding it, naming places in it, and pointing at them.

mod decoder;
mod decoding;
mod detection;
mod diagnostic;
mod line;
mod newlines;
mod origins;
mod position;
mod sources;
mod stream;
mod undecoded;
mod window;
mod wording;

#[cfg(test)]
mod decoder_tests;

pub use decoder::{DecodeError, Decoder, decode, is_continuation};
pub use decoding::{Decoding, encoding_named};
pub use diagnostic::{Diagnostic, Style};
pub use line::{FileLine, Line};
pub use origins::{MAX_PIECES, Piece, each_run, origin_at, pieces_within};
pub use position::{Position, SourceId, Span};
pub use sources::{FileVersion, Location, Sources};
pub use stream::ReadError;
pub use undecoded::{replace_invalid, whole_characters};
pub use window::Window;
pub use wording::{count, escape, io_cause, nearest, one_line, shorten};
