//! Finding constructions and their delimiters in a text.

mod delimiter_match;
mod delimiter_search;
mod scan_cache;
mod scanner;

pub use delimiter_match::DelimiterMatch;
pub use delimiter_search::{DelimiterSearch, OpenConstruction, SearchOptions, SearchResult};
pub use scan_cache::{CachedScan, ScanCache, ScanQuery};
pub use scanner::{Found, ScanStop, Scanner};
