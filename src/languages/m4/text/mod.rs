//! Text as bytes with origins, and the delimiters that give it structure.

mod buffer;
mod quote_search;
mod syntax;

pub use buffer::{Slice, Text};
pub use quote_search::{PADDING, QuotePair, QuoteSearch};
pub use syntax::{Class, Delimiters, Syntax, is_name, is_space, words};

/// For a person to read.
pub fn lossy(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
