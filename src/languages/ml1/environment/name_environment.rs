//! The name environment: which definitions are visible from each piece of text.

use super::definition::Definition;
use super::display_name::DisplayName;
use super::kind::{Kind, KindSet};
use super::locality::Locality;
use super::name_table::{Entry, NameTable, Slot};
use crate::engine::Change;
use crate::languages::ml1::lexical::{Alphabet, Pattern};
use crate::languages::ml1::syntax::Vocabulary;
use rpds::List;
use std::rc::Rc;

/// A local environment: the layers from the source text's, which is 0, down to this one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Depth(usize);

/// Equal versions mean that the same names are visible. Caches are keyed by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    locals: u64,
    globals: u64,
}

/// The key of a slot in the name table.
type NameKey = (Pattern, Kind, Alphabet);

/// The local definitions and deletions made by one piece of text.
#[derive(Clone, Debug, Default)]
struct Layer {
    id: u64,
    /// The call whose text this is, by its level in the stack.
    level: Option<usize>,
    /// The serial number of its latest change.
    changed: u64,
    /// For each kind, the serial number before which MCNODEF or its like has deleted all local
    /// definitions.
    deleted_before: [u64; Kind::COUNT],
    has_warning_marker: bool,
    defined: List<NameKey>,
    /// The layer that this one replaced at its depth, which is restored when this one closes.
    shadowed: Option<Box<Layer>>,
}

/// A protected insert goes back to an outer environment and may add to it, so layers form a tree.
/// Only the path to the newest layer is kept: every text being scanned lies on it, and an entry is
/// visible if its layer does too.
#[derive(Clone, Debug, Default)]
pub struct NameEnvironment {
    pub names: NameTable,
    pub vocabulary: Vocabulary,
    path: Vec<Layer>,
    serial: u64,
    globals_changed: u64,
    has_global_warning_marker: bool,
    /// The length of the longest name or delimiter ever defined.
    pub max_pattern_len: usize,
    /// Whether a name with a newline in it has ever been defined.
    pub has_newline_in_name: bool,
    /// The bytes held by definitions.
    pub bytes: usize,
}

/// A visible name, for listing.
#[derive(Clone, Debug)]
pub struct VisibleName {
    pub entry: Entry,
    /// The level of the call whose text made it, if it is local to one.
    pub level: Option<usize>,
    pub is_overridden: bool,
}

impl NameEnvironment {
    /// The operation macros, and nothing else. They are not charged to the user's stack.
    pub fn new(vocabulary: Vocabulary) -> Self {
        let operations = Definition::built_ins(&vocabulary);
        let mut new = Self {
            vocabulary,
            path: vec![Layer::default()],
            ..Self::default()
        };
        for definition in operations {
            new.define(
                Rc::new(definition),
                Locality::Global,
                Depth(0),
                Alphabet::PLAIN,
                |_, _| {},
            );
        }
        new
    }

    #[inline]
    pub fn mode(&self, depth: Depth) -> KindSet {
        if self.has_global_warning_marker || self.path[depth.0].has_warning_marker {
            KindSet::WARNING_MODE
        } else {
            KindSet::FREE_MODE
        }
    }

    /// Whether no byte of `text` can start a name. This is true of most arguments, which then need
    /// no scan.
    #[inline(always)]
    pub fn is_plain(&self, text: &[u8], depth: Depth) -> bool {
        let mode = self.mode(depth);
        !text
            .iter()
            .any(|&byte| self.names.first_bytes.has(byte, mode))
    }

    #[inline]
    pub fn version(&self, depth: Depth) -> Version {
        Version {
            locals: self.path[depth.0].changed,
            globals: self.globals_changed,
        }
    }

    /// The definition that a name has as one kind of construction.
    #[inline]
    pub fn in_force<'a>(&self, slot: &'a Slot, depth: Depth) -> Option<&'a Entry> {
        self.visible_locals(slot, depth)
            .next()
            .or(slot.global.as_ref())
    }

    #[inline]
    fn visible_locals<'a>(&self, slot: &'a Slot, depth: Depth) -> impl Iterator<Item = &'a Entry> {
        let path = &self.path[..=depth.0];
        let undeleted =
            move |entry: &&Entry| entry.serial > path[depth.0].deleted_before[slot.kind as usize];
        let on_path =
            move |(depth, id): (usize, u64)| path.get(depth).is_some_and(|on| on.id == id);
        slot.locals
            .iter()
            .rev()
            .take_while(undeleted)
            .filter(move |entry| entry.layer.is_some_and(on_path))
    }

    /// Gives the text of the call at `level` a layer of its own, inside `outer`.
    pub fn open_layer(&mut self, outer: Depth, level: usize) -> Depth {
        self.serial += 1;
        let Layer {
            changed,
            deleted_before,
            has_warning_marker,
            ..
        } = self.path[outer.0];
        let layer = Layer {
            id: self.serial,
            level: Some(level),
            changed,
            deleted_before,
            has_warning_marker,
            ..Layer::default()
        };
        match self.path.get_mut(outer.0 + 1) {
            Some(place) => place.shadowed = Some(Box::new(std::mem::replace(place, layer))),
            None => self.path.push(layer),
        }
        self.bytes += size_of::<Layer>();
        Depth(outer.0 + 1)
    }

    /// Ends the newest layer, and reports each name that ends with it.
    pub fn close_layer(&mut self, depth: Depth, on_change: impl FnMut(&DisplayName, Change)) {
        let layer = std::mem::take(&mut self.path[depth.0]);
        self.end(&layer.defined, on_change);
        match layer.shadowed {
            Some(shadowed) => self.path[depth.0] = *shadowed,
            None => self.path.truncate(depth.0),
        }
        self.bytes -= size_of::<Layer>();
    }

    fn end(&mut self, defined: &List<NameKey>, mut on_change: impl FnMut(&DisplayName, Change)) {
        for (pattern, kind, alphabet) in defined {
            if let Some(entry) = self
                .names
                .change(pattern, *kind, *alphabet, |slot| slot.locals.pop())
            {
                self.bytes -= entry.bytes;
                on_change(entry.display_name(), Change::Ended);
            }
        }
    }

    /// Adds a definition; a local one goes in the newest layer, which is at `depth`.
    ///
    /// A definition that it hides permanently is dropped. Returns the bytes so freed.
    pub fn define(
        &mut self,
        definition: Rc<Definition>,
        locality: Locality,
        depth: Depth,
        alphabet: Alphabet,
        mut on_change: impl FnMut(&DisplayName, Change),
    ) -> usize {
        self.serial += 1;
        let lengths = definition
            .structure
            .all_delimiters()
            .map(|delimiter| delimiter.pattern.len());
        self.max_pattern_len = lengths.fold(self.max_pattern_len, usize::max);
        let (kind, names, layer) = (
            definition.semantics.kind(),
            definition.structure.names(),
            &mut self.path[depth.0],
        );
        let (changed, has_warning_marker) = match locality {
            Locality::Local => (&mut layer.changed, &mut layer.has_warning_marker),
            Locality::Global => (
                &mut self.globals_changed,
                &mut self.has_global_warning_marker,
            ),
        };
        *changed = self.serial;
        *has_warning_marker |= kind == Kind::Warning;
        let (share, mut dropped) = (definition.memory_size().div_ceil(names.len()), 0);
        for (name, branch) in names.iter().zip(0..) {
            self.has_newline_in_name |= name.pattern.without_gaps().any(|byte| byte == b'\n');
            let index_bytes = NameTable::depth_of(&name.pattern, alphabet) * NameTable::NODE_BYTES;
            let bytes = if definition.is_built_in() {
                0
            } else {
                share + index_bytes
            };
            let layer_id = (locality == Locality::Local).then_some((depth.0, layer.id));
            let entry = Entry {
                definition: definition.clone(),
                branch,
                serial: self.serial,
                layer: layer_id,
                bytes,
            };
            let replaced = self
                .names
                .change(&name.pattern, kind, alphabet, |slot| slot.put(entry));
            if layer_id.is_some() && replaced.is_none() {
                layer
                    .defined
                    .push_front_mut((name.pattern.clone(), kind, alphabet));
            }
            on_change(
                &definition.display_names[branch as usize],
                if replaced.is_some() {
                    Change::Updated
                } else {
                    Change::Defined
                },
            );
            self.bytes += bytes;
            dropped += replaced.map_or(0, |entry| entry.bytes);
        }
        self.bytes -= dropped;
        dropped
    }

    /// Hides every local definition of one kind from the newest layer, which is at `depth`.
    ///
    /// The layer's own definitions cannot become visible again, so they are dropped.
    pub fn delete_locals(
        &mut self,
        kind: Kind,
        depth: Depth,
        on_change: impl FnMut(&DisplayName, Change),
    ) {
        let defined = std::mem::take(&mut self.path[depth.0].defined);
        let keys_where = |is_deleted: bool| {
            defined
                .iter()
                .filter(|(_, of, _)| (*of == kind) == is_deleted)
                .cloned()
                .collect()
        };
        self.path[depth.0].defined = keys_where(false);
        self.end(&keys_where(true), on_change);
        self.serial += 1;
        let layer = &mut self.path[depth.0];
        (layer.deleted_before[kind as usize], layer.changed) = (self.serial, self.serial);
        layer.has_warning_marker &= kind != Kind::Warning;
    }

    /// Brings the delimiters of the operation macros into line with the vocabulary.
    pub fn respell_operations(&mut self) {
        self.serial += 1;
        self.globals_changed = self.serial;
        for definition in Definition::built_ins(&self.vocabulary)
            .into_iter()
            .map(Rc::new)
        {
            self.names.change(
                &definition.structure.names()[0].pattern,
                Kind::Macro,
                Alphabet::PLAIN,
                |slot| {
                    if let Some(entry) = slot
                        .global
                        .as_mut()
                        .filter(|entry| entry.definition.is_built_in())
                    {
                        entry.definition = definition.clone();
                    }
                },
            );
        }
    }

    /// Every name visible from `depth`, oldest first.
    pub fn visible_names(&self, depth: Depth) -> Vec<VisibleName> {
        let mut visible_names = Vec::new();
        for slot in self.names.slots() {
            visible_names.extend(
                self.visible_locals(slot, depth)
                    .chain(&slot.global)
                    .enumerate()
                    .map(|(index, entry)| {
                        let level = entry.layer.and_then(|(depth, _)| self.path[depth].level);
                        VisibleName {
                            entry: entry.clone(),
                            level,
                            is_overridden: index > 0,
                        }
                    }),
            );
        }
        visible_names.sort_by_key(|name| (name.entry.serial, std::cmp::Reverse(name.entry.branch)));
        visible_names
    }
}
