//! The macro languages. None imports another, and each implements the traits in `engine_impl.rs`.

pub mod gpm;
mod language;
pub mod m4;
pub mod ml1;
pub mod sap;
#[cfg(test)]
mod test_points;

pub use language::{CommandLine, Flag, Language, LanguageError};
