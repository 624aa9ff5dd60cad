//! A trie of the defined names, keyed by atom, so that a lookup does not slow down as names are
//! added.

use super::definition::Definition;
use super::display_name::DisplayName;
use super::first_bytes::FirstBytes;
use super::kind::Kind;
use super::locality::Locality;
use crate::engine::SharedMap;
use crate::languages::ml1::lexical::{Alphabet, AtomKey, Pattern, skip_spaces};
use crate::source::{Piece, Span};
use std::rc::Rc;

/// Names that agree in this many atoms share a node, which bounds the depth of the tree.
const MAX_DEPTH: usize = 8;

/// One name of one definition.
#[derive(Clone, Debug)]
pub struct Entry {
    pub definition: Rc<Definition>,
    /// Which of the definition's names this is.
    pub branch: u32,
    /// Greater for later definitions.
    pub serial: u64,
    /// The depth and id of the layer that a local definition belongs to.
    pub layer: Option<(usize, u64)>,
    /// This name's share of the definition's storage.
    pub bytes: usize,
}

impl Entry {
    pub fn display_name(&self) -> &DisplayName {
        &self.definition.display_names[self.branch as usize]
    }

    pub fn locality(&self) -> Locality {
        if self.layer.is_some() {
            Locality::Local
        } else {
            Locality::Global
        }
    }

    pub fn pattern(&self) -> &Pattern {
        &self.definition.structure.names()[self.branch as usize].pattern
    }
}

/// The definitions of one name as one kind of construction. Only the newest visible one is in
/// force.
#[derive(Clone, Debug)]
pub struct Slot {
    pub pattern: Pattern,
    pub kind: Kind,
    pub global: Option<Entry>,
    /// Oldest first, and at most one for each layer.
    pub locals: Vec<Entry>,
}

impl Slot {
    /// Adds an entry, and returns the one that it replaces.
    pub fn put(&mut self, entry: Entry) -> Option<Entry> {
        if entry.layer.is_none() {
            return self.global.replace(entry);
        }
        let replaced = self.locals.pop_if(|newest| newest.layer == entry.layer);
        if self.locals.is_empty() {
            self.locals.reserve_exact(1);
        }
        self.locals.push(entry);
        replaced
    }
}

#[derive(Clone, Debug, Default)]
struct Node {
    slots: Vec<Slot>,
    longer: SharedMap<AtomKey, Node>,
}

#[derive(Clone, Debug)]
pub struct NameTable {
    pub first_bytes: FirstBytes,
    /// The names whose first atom is one byte long, by that byte.
    short: [Option<Box<Node>>; 256],
    /// The others, by their first atom.
    long: SharedMap<AtomKey, Node>,
}

impl Default for NameTable {
    fn default() -> Self {
        Self {
            first_bytes: FirstBytes::default(),
            short: [const { None }; 256],
            long: SharedMap::default(),
        }
    }
}

impl NameTable {
    /// Roughly the bytes that one atom of a name takes in the trie.
    pub const NODE_BYTES: usize = 2 * size_of::<(AtomKey, Node)>() + size_of::<(Slot, Entry)>();

    /// Visits each slot whose name might start at the atom `first` of `text`.
    ///
    /// Returns `true` if the text ended where a longer name might have continued.
    #[inline]
    pub fn candidates<'a>(
        &'a self,
        text: &[u8],
        first: std::ops::Range<usize>,
        alphabet: Alphabet,
        mut visit: impl FnMut(&'a Slot),
    ) -> bool {
        let mut at = first.end;
        let mut next = match text[first] {
            [byte] => self.short[usize::from(byte)].as_deref(),
            ref atom => self.long.get(&AtomKey::of(atom)),
        };
        while let Some(node) = next {
            for slot in &node.slots {
                visit(slot);
            }
            if node.longer.is_empty() {
                break;
            }
            let start = skip_spaces(text, at);
            if start == text.len() {
                return true;
            }
            at = alphabet.atom_end(text, start);
            next = node.longer.get(&AtomKey::of(&text[start..at]));
        }
        false
    }

    /// Changes the slot for a name, which is made if need be and dropped if it is left empty.
    pub fn change<T>(
        &mut self,
        pattern: &Pattern,
        kind: Kind,
        alphabet: Alphabet,
        change: impl FnOnce(&mut Slot) -> T,
    ) -> T {
        self.first_bytes.add(pattern.first_byte(), kind);
        let keys: smallvec::SmallVec<[&[u8]; MAX_DEPTH]> =
            pattern.keys(alphabet).take(MAX_DEPTH).collect();
        let change = |slots: &mut Vec<Slot>| {
            let found = slots
                .iter()
                .position(|slot| slot.kind == kind && slot.pattern == *pattern);
            let index = found.unwrap_or_else(|| {
                slots.reserve_exact(1);
                slots.push(Slot {
                    pattern: pattern.clone(),
                    kind,
                    global: None,
                    locals: Vec::new(),
                });
                slots.len() - 1
            });
            let result = change(&mut slots[index]);
            if slots[index].global.is_none() && slots[index].locals.is_empty() {
                slots.swap_remove(index);
            }
            result
        };
        match keys[0] {
            &[byte] => self.short[usize::from(byte)]
                .get_or_insert_default()
                .change(&keys[1..], change),
            _ => change_within(&mut self.long, &keys, change),
        }
    }

    pub fn slots(&self) -> impl Iterator<Item = &Slot> {
        let mut pending: Vec<&Node> = self
            .short
            .iter()
            .flatten()
            .map(Box::as_ref)
            .chain(self.long.values())
            .collect();
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.longer.values());
            Some(&node.slots)
        })
        .flatten()
    }

    /// The number of nodes on the path to a name.
    pub fn depth_of(pattern: &Pattern, alphabet: Alphabet) -> usize {
        pattern.keys(alphabet).take(MAX_DEPTH).count()
    }

    /// The source text of every definition, which a message may need to quote.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        let entries = self
            .slots()
            .flat_map(|slot| slot.locals.iter().chain(&slot.global));
        entries.flat_map(|Entry { definition, .. }| {
            let replacement = definition
                .replacement
                .pieces
                .iter()
                .copied()
                .map(Piece::span);
            replacement.chain(definition.defined_at.map(Span::at))
        })
    }
}

impl Node {
    fn is_empty(&self) -> bool {
        self.slots.is_empty() && self.longer.is_empty()
    }

    fn change<T>(&mut self, keys: &[&[u8]], change: impl FnOnce(&mut Vec<Slot>) -> T) -> T {
        if keys.is_empty() {
            change(&mut self.slots)
        } else {
            change_within(&mut self.longer, keys, change)
        }
    }
}

fn change_within<T>(
    nodes: &mut SharedMap<AtomKey, Node>,
    keys: &[&[u8]],
    change: impl FnOnce(&mut Vec<Slot>) -> T,
) -> T {
    let (key, mut new_node) = (AtomKey::of(keys[0]), Node::default());
    let node = nodes.get_mut(&key).unwrap_or(&mut new_node);
    let result = node.change(&keys[1..], change);
    if node.is_empty() {
        nodes.remove(&key);
    } else if !new_node.is_empty() {
        nodes.insert(key, new_node);
    }
    result
}
