//! Text as bytes with origins, and the delimiters that give it structure.

mod blocks;
mod buffer;
mod digits;
mod quote_search;
mod syntax;

pub use blocks::{LANES, PADDING, count, short_word_len, space_len, word_len};
pub use buffer::{BLOCK_BYTES, Slice, Text};
pub use digits::{DigitBuffer, digits};
pub use quote_search::{QuoteFinder, QuotePair, QuoteSearch};
pub use syntax::{Class, Delimiters, Syntax, is_name, is_space, string_len, words};

/// For a person to read.
pub fn lossy(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
