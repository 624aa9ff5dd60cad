//! Local and global definitions.

/// Whether a definition outlasts the text that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locality {
    Local,
    Global,
}
