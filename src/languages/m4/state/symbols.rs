//! The `pushdef` stack of each name. Copies share the table until one is changed.

use super::{Body, Definition, Key};
use crate::engine::Change;
use crate::source::Position;
use hashbrown::HashTable;
use std::rc::Rc;

#[derive(Clone)]
pub struct Symbol {
    head: u128,
    pub name: Rc<[u8]>,
    /// There is none only for a name that is traced.
    pub top: Option<Rc<Definition>>,
    /// Oldest first.
    hidden: Vec<Rc<Definition>>,
    pub is_traced: bool,
}

impl Symbol {
    #[inline(always)]
    fn key(&self) -> Key<'_> {
        Key {
            name: &self.name,
            head: self.head,
        }
    }

    /// Oldest first.
    pub fn definitions(&self) -> impl DoubleEndedIterator<Item = &Rc<Definition>> {
        self.hidden.iter().chain(&self.top)
    }

    fn is_needed(&self) -> bool {
        self.top.is_some() || self.is_traced
    }
}

#[derive(Clone)]
struct Table {
    symbols: HashTable<Symbol>,
    /// A bit for each name that has ever been defined, which spares most other words a look-up.
    filter: [u64; 256],
}

impl Table {
    #[inline]
    fn entry(&mut self, key: Key) -> &mut Symbol {
        let entry = self
            .symbols
            .entry(key.hash(), |it| it.key() == key, |it| it.key().hash());
        let new = || {
            let (word, bit) = filter_bit(key.name);
            self.filter[word] |= bit;
            Symbol {
                head: key.head,
                name: key.name.into(),
                top: None,
                hidden: Vec::new(),
                is_traced: false,
            }
        };
        entry.or_insert_with(new).into_mut()
    }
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
    definitions: usize,
}

impl Default for Symbols {
    fn default() -> Self {
        let table = Table {
            symbols: HashTable::with_capacity(100),
            filter: [0; 256],
        };
        Self {
            table: Rc::new(table),
            serial: 0,
            bytes: 0,
            definitions: 0,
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
        self.table.symbols.find(key.hash(), |it| it.key() == key)
    }

    /// The definition in force.
    #[inline]
    pub fn get<'a>(&self, name: impl Into<Key<'a>>) -> Option<&Rc<Definition>> {
        self.find(name.into())?.top.as_ref()
    }

    /// The names that are defined, in order.
    pub fn sorted(&self) -> Vec<&Symbol> {
        let symbols = self.table.symbols.iter();
        let mut symbols: Vec<_> = symbols.filter(|it| it.top.is_some()).collect();
        symbols.sort_unstable_by_key(|it| &it.name);
        symbols
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// What it costs to change a copy.
    pub fn memory_size(&self) -> usize {
        size_of::<Table>() + self.definitions * (size_of::<Symbol>() + 32)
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
        name: Key,
        body: Body,
        defined_at: Option<Position>,
        serial: u64,
        replaces: bool,
    ) -> Change {
        let symbol = Rc::make_mut(&mut self.table).entry(name);
        if replaces && let Some(old) = symbol.top.as_mut().and_then(Rc::get_mut) {
            self.bytes -= old.bytes();
            (old.body, old.defined_at, old.serial) = (body, defined_at, serial);
            self.bytes += old.bytes();
            return Change::Updated;
        }
        let definition = Rc::new(Definition {
            name: symbol.name.clone(),
            body,
            defined_at,
            serial,
        });
        self.bytes += definition.bytes();
        match symbol.top.replace(definition) {
            Some(old) if replaces => {
                self.bytes -= old.bytes();
                Change::Updated
            }
            old => {
                symbol.hidden.extend(old);
                self.definitions += 1;
                Change::Defined
            }
        }
    }

    /// Ends at most so many of a name's definitions. `false` if it has none.
    pub fn pop(&mut self, name: Key, most: usize) -> bool {
        let symbols = &mut Rc::make_mut(&mut self.table).symbols;
        let Ok(mut entry) = symbols.find_entry(name.hash(), |it| it.key() == name) else {
            return false;
        };
        let (symbol, before) = (entry.get_mut(), self.definitions);
        while before - self.definitions < most
            && let Some(old) = std::mem::replace(&mut symbol.top, symbol.hidden.pop())
        {
            self.bytes -= old.bytes();
            self.definitions -= 1;
        }
        if !symbol.is_needed() {
            entry.remove();
        }
        self.definitions < before
    }

    /// A name stays traced whether it is defined or not.
    pub fn set_traced(&mut self, name: &[u8], is_traced: bool) {
        Rc::make_mut(&mut self.table)
            .entry(Key::new(name))
            .is_traced = is_traced;
        self.pop(Key::new(name), 0);
    }

    pub fn set_all_traced(&mut self, is_traced: bool) {
        Rc::make_mut(&mut self.table).symbols.retain(|symbol| {
            symbol.is_traced = is_traced;
            symbol.is_needed()
        });
    }
}
