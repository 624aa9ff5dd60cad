//! Every name that is defined, filed by its atoms so that finding one does not depend on how many there are.

use super::alphabet::{Alphabet, past_spaces};
use super::definition::{Definition, Kind, Kinds, Reach};
use super::pattern::Pattern;
use crate::engine::SharedMap;
use std::rc::Rc;

/// Names that agree in this many atoms share a node, which bounds the depth of the tree.
const DEEPEST: usize = 8;

/// One name of one definition.
#[derive(Clone, Debug)]
pub struct Entry {
    pub definition: Rc<Definition>,
    /// Which of the definition's names this is.
    pub branch: u32,
    /// Greater for later definitions.
    pub serial: u64,
    /// The depth and identity of the layer that a local definition belongs to.
    pub layer: Option<(usize, u64)>,
    /// This name's share of the definition's storage.
    pub weight: usize,
}

impl Entry {
    pub fn title(&self) -> &str {
        &self.definition.titles[self.branch as usize]
    }

    pub fn reach(&self) -> Reach {
        if self.layer.is_some() {
            Reach::Local
        } else {
            Reach::Global
        }
    }

    pub fn pattern(&self) -> &Pattern {
        &self.definition.structure.names()[self.branch as usize].pattern
    }
}

/// The definitions of one name as one kind of construction. Of these, only the newest in sight can ever be used.
#[derive(Clone, Debug)]
pub struct Slot {
    pub pattern: Pattern,
    pub kind: Kind,
    pub global: Option<Entry>,
    /// Oldest first, and at most one for each layer.
    pub locals: Vec<Entry>,
}

impl Slot {
    /// Adds an entry, and gives back the one that it puts out of sight for good.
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
    longer: SharedMap<Box<[u8]>, Node>,
}

#[derive(Clone, Debug)]
pub struct Names {
    /// The kinds of name that have ever started with each byte, by which most text is passed over unread.
    first_bytes: [Kinds; 256],
    /// The names whose first atom is one byte long, by that byte.
    short: [Option<Box<Node>>; 256],
    /// The others, by their first atom.
    long: SharedMap<Box<[u8]>, Node>,
}

impl Default for Names {
    fn default() -> Self {
        Self {
            first_bytes: [Kinds::NONE; 256],
            short: [const { None }; 256],
            long: SharedMap::default(),
        }
    }
}

impl Names {
    /// Roughly what filing one atom of a name costs.
    pub const NODE_WEIGHT: usize = 2 * size_of::<(Box<[u8]>, Node)>() + size_of::<(Slot, Entry)>();

    #[inline]
    pub fn may_start_with(&self, byte: u8, kinds: Kinds) -> bool {
        self.first_bytes[usize::from(byte)].meets(kinds)
    }

    /// The first byte that a name might start with. Plain text runs long, so it is tried four bytes at a time.
    #[inline]
    pub fn first_candidate(&self, text: &[u8], kinds: Kinds) -> Option<usize> {
        let starts = |all: Kinds, &byte: &u8| all.union(self.first_bytes[usize::from(byte)]);
        let is_plain = |block: &&[u8; 4]| !block.iter().fold(Kinds::NONE, starts).meets(kinds);
        let passed = 4 * text.as_chunks().0.iter().take_while(is_plain).count();
        text[passed..]
            .iter()
            .position(|&byte| self.may_start_with(byte, kinds))
            .map(|more| passed + more)
    }

    /// Shows `visit` each slot whose name might stand at the atom `first` of `text`.
    ///
    /// The result says that the text ended where a longer name might have gone on.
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
            ref atom => self.long.get(atom),
        };
        while let Some(node) = next {
            node.slots.iter().for_each(&mut visit);
            if node.longer.is_empty() {
                break;
            }
            let start = past_spaces(text, at);
            if start == text.len() {
                return true;
            }
            at = alphabet.atom_end(text, start);
            next = node.longer.get(&text[start..at]);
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
        let first_byte = usize::from(pattern.first_byte());
        self.first_bytes[first_byte] = self.first_bytes[first_byte].with(kind);
        let keys: smallvec::SmallVec<[&[u8]; DEEPEST]> =
            pattern.keys(alphabet).take(DEEPEST).collect();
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
            [_] => self.short[first_byte]
                .get_or_insert_default()
                .change(&keys[1..], change),
            _ => change_within(&mut self.long, &keys, change),
        }
    }

    pub fn slots(&self) -> impl Iterator<Item = &Slot> {
        let mut waiting: Vec<&Node> = self
            .short
            .iter()
            .flatten()
            .map(Box::as_ref)
            .chain(self.long.values())
            .collect();
        std::iter::from_fn(move || {
            let node = waiting.pop()?;
            waiting.extend(node.longer.values());
            Some(&node.slots)
        })
        .flatten()
    }

    /// The nodes that a name is filed through.
    pub fn depth_of(pattern: &Pattern, alphabet: Alphabet) -> usize {
        pattern.keys(alphabet).take(DEEPEST).count()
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
    nodes: &mut SharedMap<Box<[u8]>, Node>,
    keys: &[&[u8]],
    change: impl FnOnce(&mut Vec<Slot>) -> T,
) -> T {
    let mut fresh = Node::default();
    let node = nodes.get_mut(keys[0]).unwrap_or(&mut fresh);
    let result = node.change(&keys[1..], change);
    if node.is_empty() {
        nodes.remove(keys[0]);
    } else if !fresh.is_empty() {
        nodes.insert(keys[0].into(), fresh);
    }
    result
}
