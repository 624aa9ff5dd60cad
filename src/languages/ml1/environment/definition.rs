//! A macro, insert, skip or marker.

use super::display_name::DisplayName;
use super::operation::OPERATIONS;
use super::semantics::Semantics;
use crate::languages::ml1::lexical::{Alphabet, Pattern, Text};
use crate::languages::ml1::syntax::{
    Choice, Delimiter, Structure, StructureBuilder, StructureParser, Vocabulary,
};
use crate::source::{Position, shorten};

/// The characters of a name or delimiter that a message shows.
pub const MAX_NAME_CHARS: usize = 64;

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

    /// Every operation macro, with its delimiters spelled as `vocabulary` has them.
    pub fn built_ins(vocabulary: &Vocabulary) -> Vec<Self> {
        let standard = StructureParser {
            vocabulary: &Vocabulary::default(),
            alphabet: Alphabet::PLAIN,
        };
        let definitions = OPERATIONS.map(|(name, delimiters, operation)| {
            let representation = format!("{name} {delimiters}").into_bytes();
            let structure = standard
                .items(&representation)
                .and_then(|items| StructureBuilder::build(&items));
            let structure = structure.expect("the table is well formed");
            let structure = structure
                .respelled(|pattern| Pattern::atom(vocabulary.delimiter(&pattern.example())));
            Self::new(Semantics::Operation(operation), structure, &representation)
        });
        definitions.into()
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
