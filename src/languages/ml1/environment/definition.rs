//! A macro, insert, skip or marker.

use super::display_name::DisplayName;
use super::semantics::Semantics;
use crate::languages::ml1::lexical::Text;
use crate::languages::ml1::syntax::{Choice, Delimiter, Structure};
use crate::source::{Position, shorten};

/// The characters of a name or delimiter that a message shows.
pub const MAX_NAME_CHARS: usize = 64;

/// Whether a definition outlasts the text that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locality {
    Local,
    Global,
}

#[derive(Debug)]
pub struct Definition {
    pub semantics: Semantics,
    pub structure: Structure,
    /// The structure as it was written.
    pub representation: Box<[u8]>,
    /// One for each name.
    pub display_names: Box<[DisplayName]>,
    /// Only a substitution macro has any.
    pub replacement: Text,
    pub defined_at: Option<Position>,
}

impl Definition {
    pub fn new(semantics: Semantics, structure: Structure, representation: &[u8]) -> Self {
        let display_names = structure
            .names()
            .iter()
            .map(|name| DisplayName::new(&name.pattern))
            .collect();
        let (representation, replacement) = (representation.into(), Text::default());
        Self {
            semantics,
            structure,
            representation,
            display_names,
            replacement,
            defined_at: None,
        }
    }

    /// Its kind and one of its names, as in "macro MCSUB (".
    pub fn describe(&self, branch: u32) -> String {
        let name = self.structure.names()[branch as usize].pattern.spelling();
        format!(
            "{} {}",
            self.semantics.kind().noun(),
            shorten(&name, MAX_NAME_CHARS)
        )
    }

    pub fn is_built_in(&self) -> bool {
        matches!(self.semantics, Semantics::Operation(_))
    }

    /// Roughly its size in bytes. Origins are left out, so that tracking them cannot change the
    /// result of a run.
    pub fn memory_size(&self) -> usize {
        let each_delimiter = size_of::<(Choice, Delimiter)>();
        let delimiters = self
            .structure
            .all_delimiters()
            .map(|delimiter| each_delimiter + delimiter.pattern.len());
        size_of::<Self>()
            + delimiters.sum::<usize>()
            + self.representation.len()
            + self.replacement.len()
    }
}
