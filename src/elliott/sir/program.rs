//! The result of an assembly.

use super::syntax::{Key, display_name};
use crate::elliott::word::{Address, Word};
use crate::source::{Diagnostic, Span};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub cells: BTreeMap<Address, Cell>,
    /// In order of first mention.
    pub symbols: Vec<Symbol>,
    /// Where the trigger, `<`, stood.
    pub entry: Option<Address>,
    pub warnings: Vec<Diagnostic>,
}

/// A word of the store, and where it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub word: Word,
    pub kind: CellKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Instruction,
    Constant,
    Literal,
    /// Skipped, and set to zero on loading.
    Cleared,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub value: i32,
    pub scope: Scope,
    /// `false` for a name that was set with `=`.
    pub is_label: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    Global,
    SubGlobal,
    Local,
}

impl Symbol {
    pub fn address(&self) -> Option<Address> {
        self.value.try_into().ok().map(Address)
    }
}

impl Program {
    /// Everything that loading puts in the store.
    pub fn image(&self) -> impl DoubleEndedIterator<Item = (Address, Word)> {
        self.cells
            .iter()
            .map(|(&address, cell)| (address, cell.word))
    }

    /// The words that were assembled, which leaves out those only skipped.
    pub fn words(&self) -> impl Iterator<Item = (Address, Word)> {
        self.cells
            .iter()
            .filter(|(_, cell)| cell.kind != CellKind::Cleared)
            .map(|(&address, cell)| (address, cell.word))
    }

    /// The trigger, or else the label START, or else the first word.
    pub fn start(&self) -> Option<Address> {
        let first = || self.words().next().map(|(address, _)| address);
        self.entry
            .or_else(|| self.symbol("START")?.address())
            .or_else(first)
    }

    /// Where the word at `address` was written.
    pub fn span(&self, address: Address) -> Option<Span> {
        self.cells.get(&address).map(|cell| cell.span)
    }

    /// The first label at each address.
    pub fn labels(&self) -> BTreeMap<Address, String> {
        let labels = self.symbols.iter().filter(|symbol| symbol.is_label).rev();
        labels
            .filter_map(|label| Some((label.address()?, label.name.clone())))
            .collect()
    }

    /// The symbol of that name with the widest scope, and of those the first.
    pub fn symbol(&self, name: &str) -> Option<&Symbol> {
        self.symbols
            .iter()
            .filter(|symbol| Key::of(&symbol.name) == Key::of(name))
            .min_by_key(|symbol| symbol.scope)
    }

    /// Reads an address as a person would type it: `32`, `&40`, `START` or `START+1`.
    pub fn address(&self, text: &str) -> Result<Address, String> {
        let (base, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        let base = match base.strip_prefix('&') {
            Some(octal) => i32::from_str_radix(octal, 8).ok(),
            None if base.starts_with(char::is_alphabetic) => Some(
                self.symbol(base)
                    .ok_or_else(|| format!("the program has no label {}", display_name(base)))?
                    .value,
            ),
            None => base.parse().ok(),
        };
        let offset = if offset.is_empty() {
            Some(0)
        } else {
            offset.parse().ok()
        };
        let address = base
            .zip(offset)
            .and_then(|(base, offset)| base.checked_add(offset)?.try_into().ok());
        address.map(Address).ok_or_else(|| {
            format!(
                "{} is not a label or an address from 0 to 65535",
                display_name(text)
            )
        })
    }
}
