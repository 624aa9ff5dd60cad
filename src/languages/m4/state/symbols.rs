//! The `pushdef` stack of each name. Copies share the table until one is changed.

use super::definition::Hidden;
use super::{Body, Definition, Key};
use crate::engine::Change;
use crate::languages::m4::text::{LANES, short_word_len, word_len};
use crate::source::Position;
use foldhash::fast::FixedState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use std::collections::HashSet;
use std::iter;
use std::rc::Rc;

/// A name that is defined. It is small, so that the table takes few pages.
#[derive(Clone)]
pub struct Symbol {
    pub top: Rc<Definition>,
    pub is_traced: bool,
}

impl Symbol {
    /// Oldest first.
    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = &Rc<Definition>> {
        let newest_first = iter::successors(Some(&self.top), |it| it.hidden.0.as_ref());
        newest_first.collect::<Vec<_>>().into_iter().rev()
    }
}

#[derive(Clone)]
struct Table {
    symbols: HashTable<Symbol>,
    /// The names that are traced, and not defined.
    traced: HashSet<Rc<[u8]>, FixedState>,
    /// A bit for each name that has ever been defined, which spares most other words a look-up.
    filter: [u64; 256],
}

/// The word and the bit of the filter that stand for a name.
#[inline(always)]
fn filter_bit(name: &[u8]) -> (usize, u64) {
    let [first, last] = [name.first(), name.last()].map(|it| it.map_or(0, |&it| usize::from(it)));
    (first, 1 << ((last + 11 * name.len()) % 64))
}

#[derive(Clone)]
pub struct Symbols {
    table: Rc<Table>,
    serial: u64,
    /// The bytes that count against the stack limit.
    bytes: usize,
}

impl Default for Symbols {
    fn default() -> Self {
        let table = Table {
            symbols: HashTable::with_capacity(400),
            traced: HashSet::default(),
            filter: [0; 256],
        };
        Self {
            table: Rc::new(table),
            serial: 0,
            bytes: 0,
        }
    }
}

impl Symbols {
    #[inline(always)]
    pub fn may_have(&self, name: &[u8]) -> bool {
        let (word, bit) = filter_bit(name);
        self.table.filter[word] & bit != 0
    }

    #[inline(always)]
    pub fn find(&self, key: Key) -> Option<&Symbol> {
        let symbols = &self.table.symbols;
        symbols.find(key.hash(), |it| it.top.key() == key)
    }

    /// The length of the word at the start of `padded`, and its symbol if the word is a call.
    #[inline(never)]
    pub fn find_call(&self, padded: &[u8]) -> (usize, Option<&Symbol>) {
        if let Some(block) = padded.first_chunk()
            && let len @ 1..LANES = short_word_len(block)
        {
            return (len, self.find_word(block, len));
        }
        self.find_long_call(padded)
    }

    #[inline(never)]
    fn find_long_call(&self, padded: &[u8]) -> (usize, Option<&Symbol>) {
        let len = word_len(padded);
        (len, self.find_word(padded, len))
    }

    #[inline(always)]
    fn find_word(&self, padded: &[u8], len: usize) -> Option<&Symbol> {
        let has_arguments = padded[len] == b'(';
        if !has_arguments && !self.may_have(&padded[..len]) {
            return None;
        }
        let symbol = self.find(Key::within(padded, len));
        symbol.filter(|it| has_arguments || !it.top.is_blind())
    }

    /// The definition in force.
    #[inline]
    pub fn get<'a>(&self, name: impl Into<Key<'a>>) -> Option<&Rc<Definition>> {
        Some(&self.find(name.into())?.top)
    }

    /// In the order of their names.
    pub fn sorted(&self) -> Vec<&Symbol> {
        let mut symbols: Vec<_> = self.table.symbols.iter().collect();
        symbols.sort_unstable_by_key(|it| &it.top.name);
        symbols
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// What it costs to change a copy.
    pub fn memory_size(&self) -> usize {
        size_of::<Table>() + self.table.symbols.allocation_size()
    }

    /// Adds one of the definitions that m4 starts with.
    pub fn predefine(&mut self, name: &[u8], body: Body) {
        self.insert(Key::new(name), body, None, 0, false);
    }

    pub fn define(&mut self, name: Key, body: Body, at: Option<Position>) -> Change {
        self.serial += 1;
        self.insert(name, body, at, self.serial, true)
    }

    pub fn push(&mut self, name: Key, body: Body, at: Option<Position>) -> Change {
        self.serial += 1;
        self.insert(name, body, at, self.serial, false)
    }

    #[inline]
    fn insert(
        &mut self,
        key: Key,
        body: Body,
        defined_at: Option<Position>,
        serial: u64,
        replaces: bool,
    ) -> Change {
        self.bytes += Definition::bytes(key.name, &body);
        let new = |name, body, hidden| {
            Rc::new(Definition {
                head: key.head,
                name,
                body,
                defined_at,
                serial,
                hidden: Hidden(hidden),
            })
        };
        let table = Rc::make_mut(&mut self.table);
        let is_named = |it: &Symbol| it.top.key() == key;
        let hash = |it: &Symbol| it.top.key().hash();
        let top = match table.symbols.entry(key.hash(), is_named, hash) {
            Entry::Occupied(entry) => &mut entry.into_mut().top,
            Entry::Vacant(entry) => {
                let (word, bit) = filter_bit(key.name);
                table.filter[word] |= bit;
                entry.insert(Symbol {
                    top: new(key.name.into(), body, None),
                    is_traced: !table.traced.is_empty() && table.traced.remove(key.name),
                });
                return Change::Defined;
            }
        };
        if !replaces {
            *top = new(top.name.clone(), body, Some(top.clone()));
            return Change::Defined;
        }
        self.bytes -= Definition::bytes(key.name, &top.body);
        match Rc::get_mut(top) {
            Some(old) => (old.body, old.defined_at, old.serial) = (body, defined_at, serial),
            None => *top = new(top.name.clone(), body, top.hidden.0.clone()),
        }
        Change::Updated
    }

    /// Ends a name's newest definitions, at most so many. `false` if it has none.
    pub fn pop(&mut self, key: Key, most: usize) -> bool {
        let table = Rc::make_mut(&mut self.table);
        let is_named = |it: &Symbol| it.top.key() == key;
        let Ok(mut entry) = table.symbols.find_entry(key.hash(), is_named) else {
            return false;
        };
        for _ in 0..most {
            let top = &mut entry.get_mut().top;
            self.bytes -= Definition::bytes(key.name, &top.body);
            let Some(hidden) = top.hidden.0.clone() else {
                let (symbol, _) = entry.remove();
                if symbol.is_traced {
                    table.traced.insert(symbol.top.name.clone());
                }
                break;
            };
            *top = hidden;
        }
        true
    }

    /// A name stays traced whether it is defined or not.
    pub fn set_traced(&mut self, name: &[u8], is_traced: bool) {
        let (table, key) = (Rc::make_mut(&mut self.table), Key::new(name));
        match table.symbols.find_mut(key.hash(), |it| it.top.key() == key) {
            Some(symbol) => symbol.is_traced = is_traced,
            None if is_traced => _ = table.traced.insert(name.into()),
            None => _ = table.traced.remove(name),
        }
    }

    pub fn set_all_traced(&mut self, is_traced: bool) {
        let table = Rc::make_mut(&mut self.table);
        for symbol in &mut table.symbols {
            symbol.is_traced = is_traced;
        }
        if !is_traced {
            table.traced.clear();
        }
    }
}
