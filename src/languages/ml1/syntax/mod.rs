//! Delimiter structures, and how a structure representation is read.

mod structure;
mod structure_builder;
mod structure_parser;
mod vocabulary;

pub use structure::{Branches, Choice, Delimiter, Structure, Successor};
pub use structure_builder::StructureBuilder;
pub use structure_parser::{Item, StructureError, StructureParser};
pub use vocabulary::{AlterError, Vocabulary};
