//! The name environment: which definitions are in sight from each piece of text.

use super::alphabet::Alphabet;
use super::definition::{Definition, Kind, Kinds, Reach};
use super::names::{Entry, Names, Slot};
use super::operation::Operation;
use super::pattern::Pattern;
use super::vocabulary::Vocabulary;
use crate::engine::Change;
use rpds::List;
use std::rc::Rc;

/// A local environment: the layers from the source text's, which is 0, down to this one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Depth(usize);

/// Two equal stamps mean the same names in sight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    locals: u64,
    globals: u64,
}

/// What finds a name again.
type Filing = (Pattern, Kind, Alphabet);

/// What one piece of text has done to its local environment.
#[derive(Clone, Debug, Default)]
struct Layer {
    identity: u64,
    /// The call whose text this is, by its level in the stack.
    level: Option<usize>,
    /// The serial number of its latest change.
    changed: u64,
    /// For each kind, the serial number before which MCNODEF or its like has deleted all local definitions.
    floors: [u64; Kind::COUNT],
    is_warned: bool,
    defined: List<Filing>,
    /// The layer that stood at this depth before, and will again.
    displaced: Option<Box<Layer>>,
}

/// A protected insert goes back to an outer environment and may add to it, so layers form a tree. Only the path to
/// the newest layer is kept: every text being scanned lies on it, and an entry is in sight if its layer does too.
#[derive(Clone, Debug, Default)]
pub struct Environment {
    pub names: Names,
    pub vocabulary: Vocabulary,
    path: Vec<Layer>,
    serial: u64,
    globals_changed: u64,
    is_warned_globally: bool,
    /// The length of the longest name or delimiter that there has been.
    pub longest_pattern: usize,
    /// The bytes held by definitions.
    pub weight: usize,
}

/// A definition that is in sight, for listing.
#[derive(Clone, Debug)]
pub struct Sighting {
    pub entry: Entry,
    /// The level of the call whose text made it, if it is local to one.
    pub level: Option<usize>,
    pub is_overridden: bool,
}

impl Environment {
    /// The operation macros, and nothing else. They are not charged to the user's stack.
    pub fn new(vocabulary: Vocabulary) -> Self {
        let operations = Operation::definitions(&vocabulary);
        let mut new = Self {
            vocabulary,
            path: vec![Layer::default()],
            ..Self::default()
        };
        for definition in operations {
            new.define(
                Rc::new(definition),
                Reach::Global,
                Depth(0),
                Alphabet::PLAIN,
                |_, _| {},
            );
        }
        new
    }

    #[inline]
    pub fn mode(&self, depth: Depth) -> Kinds {
        if self.is_warned_globally || self.path[depth.0].is_warned {
            Kinds::WARNING_MODE
        } else {
            Kinds::FREE_MODE
        }
    }

    /// Whether it is clear at a glance that `text` holds no construction, as is true of most arguments.
    #[inline(always)]
    pub fn is_plain(&self, text: &[u8], depth: Depth) -> bool {
        let mode = self.mode(depth);
        !text
            .iter()
            .any(|&byte| self.names.may_start_with(byte, mode))
    }

    #[inline]
    pub fn stamp(&self, depth: Depth) -> Stamp {
        Stamp {
            locals: self.path[depth.0].changed,
            globals: self.globals_changed,
        }
    }

    /// The definition that a name has as one kind of construction.
    #[inline]
    pub fn in_force<'a>(&self, slot: &'a Slot, depth: Depth) -> Option<&'a Entry> {
        self.locals_in_sight(slot, depth)
            .next()
            .or(slot.global.as_ref())
    }

    #[inline]
    fn locals_in_sight<'a>(&self, slot: &'a Slot, depth: Depth) -> impl Iterator<Item = &'a Entry> {
        let path = &self.path[..=depth.0];
        let undeleted =
            move |entry: &&Entry| entry.serial > path[depth.0].floors[slot.kind as usize];
        let on_path = move |(depth, identity): (usize, u64)| {
            path.get(depth).is_some_and(|on| on.identity == identity)
        };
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
            floors,
            is_warned,
            ..
        } = self.path[outer.0];
        let layer = Layer {
            identity: self.serial,
            level: Some(level),
            changed,
            floors,
            is_warned,
            ..Layer::default()
        };
        match self.path.get_mut(outer.0 + 1) {
            Some(place) => place.displaced = Some(Box::new(std::mem::replace(place, layer))),
            None => self.path.push(layer),
        }
        self.weight += size_of::<Layer>();
        Depth(outer.0 + 1)
    }

    /// Ends the newest layer, telling `tell` the title of each name that goes with it.
    pub fn close_layer(&mut self, depth: Depth, tell: impl FnMut(&str, Change)) {
        let layer = std::mem::take(&mut self.path[depth.0]);
        self.end(&layer.defined, tell);
        match layer.displaced {
            Some(displaced) => self.path[depth.0] = *displaced,
            None => self.path.truncate(depth.0),
        }
        self.weight -= size_of::<Layer>();
    }

    fn end(&mut self, defined: &List<Filing>, mut tell: impl FnMut(&str, Change)) {
        for (pattern, kind, alphabet) in defined {
            if let Some(entry) = self
                .names
                .change(pattern, *kind, *alphabet, |slot| slot.locals.pop())
            {
                self.weight -= entry.weight;
                tell(entry.title(), Change::Ended);
            }
        }
    }

    /// Adds a definition; a local one goes in the newest layer, which is at `depth`.
    ///
    /// A definition that can never be seen again is dropped, and the result is the weight of those.
    pub fn define(
        &mut self,
        definition: Rc<Definition>,
        reach: Reach,
        depth: Depth,
        alphabet: Alphabet,
        mut tell: impl FnMut(&str, Change),
    ) -> usize {
        self.serial += 1;
        let lengths = definition
            .structure
            .all_delimiters()
            .map(|delimiter| delimiter.pattern.len());
        self.longest_pattern = lengths.fold(self.longest_pattern, usize::max);
        let (kind, names, layer) = (
            definition.meaning.kind(),
            definition.structure.names(),
            &mut self.path[depth.0],
        );
        let (changed, is_warned) = match reach {
            Reach::Local => (&mut layer.changed, &mut layer.is_warned),
            Reach::Global => (&mut self.globals_changed, &mut self.is_warned_globally),
        };
        *changed = self.serial;
        *is_warned |= kind == Kind::Warning;
        let (share, mut dropped) = (definition.memory_size().div_ceil(names.len()), 0);
        for (name, branch) in names.iter().zip(0..) {
            let filing = Names::depth_of(&name.pattern, alphabet) * Names::NODE_WEIGHT;
            let weight = if definition.is_built_in() {
                0
            } else {
                share + filing
            };
            let home = (reach == Reach::Local).then_some((depth.0, layer.identity));
            let entry = Entry {
                definition: definition.clone(),
                branch,
                serial: self.serial,
                layer: home,
                weight,
            };
            let replaced = self
                .names
                .change(&name.pattern, kind, alphabet, |slot| slot.put(entry));
            if home.is_some() && replaced.is_none() {
                layer
                    .defined
                    .push_front_mut((name.pattern.clone(), kind, alphabet));
            }
            tell(
                &definition.titles[branch as usize],
                if replaced.is_some() {
                    Change::Updated
                } else {
                    Change::Defined
                },
            );
            self.weight += weight;
            dropped += replaced.map_or(0, |entry| entry.weight);
        }
        self.weight -= dropped;
        dropped
    }

    /// Puts every local definition of one kind out of sight of the newest layer, which is at `depth`.
    ///
    /// The layer's own can never be seen again, so they end here.
    pub fn forget(&mut self, kind: Kind, depth: Depth, tell: impl FnMut(&str, Change)) {
        let defined = std::mem::take(&mut self.path[depth.0].defined);
        let those = |are_own: bool| {
            defined
                .iter()
                .filter(|(_, of, _)| (*of == kind) == are_own)
                .cloned()
                .collect()
        };
        self.path[depth.0].defined = those(false);
        self.end(&those(true), tell);
        self.serial += 1;
        let layer = &mut self.path[depth.0];
        (layer.floors[kind as usize], layer.changed) = (self.serial, self.serial);
        layer.is_warned &= kind != Kind::Warning;
    }

    /// Brings the delimiters of the operation macros into line with the vocabulary.
    pub fn respell_operations(&mut self) {
        self.serial += 1;
        self.globals_changed = self.serial;
        for definition in Operation::definitions(&self.vocabulary)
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

    /// Every name in sight from `depth`, oldest first.
    pub fn sightings(&self, depth: Depth) -> Vec<Sighting> {
        let mut sightings = Vec::new();
        for slot in self.names.slots() {
            sightings.extend(
                self.locals_in_sight(slot, depth)
                    .chain(&slot.global)
                    .enumerate()
                    .map(|(index, entry)| {
                        let level = entry.layer.and_then(|(depth, _)| self.path[depth].level);
                        Sighting {
                            entry: entry.clone(),
                            level,
                            is_overridden: index > 0,
                        }
                    }),
            );
        }
        sightings.sort_by_key(|sighting| {
            (
                sighting.entry.serial,
                std::cmp::Reverse(sighting.entry.branch),
            )
        });
        sightings
    }
}
