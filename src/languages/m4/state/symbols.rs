//! The `pushdef` stack of each name. Copies share the table until one is changed.

use super::{Body, Definition};
use crate::engine::Change;
use crate::source::Position;
use foldhash::HashMap;
use smallvec::SmallVec;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Symbol {
    /// Oldest first. It is empty only for a name that is traced.
    pub stack: SmallVec<[Rc<Definition>; 2]>,
    pub is_traced: bool,
}

#[derive(Clone)]
struct Table {
    symbols: HashMap<Rc<[u8]>, Symbol>,
    /// A bit for each name that has ever been defined, which spares most other words a look-up.
    filter: [u64; 256],
    /// The bytes that count against the stack limit.
    bytes: usize,
    definitions: usize,
}

#[derive(Clone)]
pub struct Symbols {
    table: Rc<Table>,
    serial: u64,
}

impl Default for Symbols {
    fn default() -> Self {
        let table = Table {
            symbols: HashMap::default(),
            filter: [0; 256],
            bytes: 0,
            definitions: 0,
        };
        Self {
            table: Rc::new(table),
            serial: 0,
        }
    }
}

/// The word and the bit of the filter that stand for a name.
#[inline(always)]
fn filter_bit(name: &[u8]) -> (usize, u64) {
    let [first, last] = [name.first(), name.last()].map(|it| it.map_or(0, |&it| usize::from(it)));
    (first, 1 << ((last + 11 * name.len()) % 64))
}

impl Symbols {
    #[inline(always)]
    pub fn symbol(&self, name: &[u8]) -> Option<&Symbol> {
        let (word, bit) = filter_bit(name);
        if self.table.filter[word] & bit == 0 {
            return None;
        }
        self.table.symbols.get(name)
    }

    #[inline]
    pub fn get(&self, name: &[u8]) -> Option<&Rc<Definition>> {
        self.symbol(name)?.stack.last()
    }

    /// The names that are defined, in order.
    pub fn sorted(&self) -> Vec<&Symbol> {
        let symbols = self.table.symbols.values();
        let mut symbols: Vec<_> = symbols.filter(|it| !it.stack.is_empty()).collect();
        symbols.sort_unstable_by_key(|it| &it.stack[0].name);
        symbols
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.table.bytes
    }

    /// What it costs to change a copy.
    pub fn memory_size(&self) -> usize {
        size_of::<Table>() + self.table.definitions * size_of::<(Rc<[u8]>, Symbol)>()
    }

    /// Adds one of the definitions that m4 starts with.
    pub fn predefine(&mut self, name: &[u8], body: Body) {
        self.insert(name, body, None, 0, false);
    }

    pub fn define(&mut self, name: &[u8], body: Body, at: Option<Position>) -> Change {
        self.serial += 1;
        self.insert(name, body, at, self.serial, true)
    }

    pub fn push(&mut self, name: &[u8], body: Body, at: Option<Position>) -> Change {
        self.serial += 1;
        self.insert(name, body, at, self.serial, false)
    }

    fn insert(
        &mut self,
        name: &[u8],
        body: Body,
        defined_at: Option<Position>,
        serial: u64,
        replaces: bool,
    ) -> Change {
        let table = Rc::make_mut(&mut self.table);
        let (word, bit) = filter_bit(name);
        table.filter[word] |= bit;
        let (name, symbol) = match table.symbols.get_mut(name) {
            Some(symbol) => (
                symbol
                    .stack
                    .last()
                    .map_or_else(|| name.into(), |it| it.name.clone()),
                symbol,
            ),
            None => {
                let name: Rc<[u8]> = name.into();
                (name.clone(), table.symbols.entry(name).or_default())
            }
        };
        let definition = Definition {
            name,
            body,
            defined_at,
            serial,
        };
        table.bytes += definition.bytes();
        let old = if replaces { symbol.stack.pop() } else { None };
        symbol.stack.push(Rc::new(definition));
        match old {
            Some(old) => {
                table.bytes -= old.bytes();
                Change::Updated
            }
            None => {
                table.definitions += 1;
                Change::Defined
            }
        }
    }

    /// Ends at most so many of a name's definitions. `false` if it has none.
    pub fn pop(&mut self, name: &[u8], most: usize) -> bool {
        let table = Rc::make_mut(&mut self.table);
        let Some(symbol) = table.symbols.get_mut(name) else {
            return false;
        };
        let len = symbol.stack.len();
        for definition in symbol.stack.drain(len.saturating_sub(most)..) {
            table.bytes -= definition.bytes();
            table.definitions -= 1;
        }
        if symbol.stack.is_empty() && !symbol.is_traced {
            table.symbols.remove(name);
        }
        len > 0
    }

    /// A name stays traced whether it is defined or not.
    pub fn set_traced(&mut self, name: &[u8], is_traced: bool) {
        let table = Rc::make_mut(&mut self.table);
        let symbol = table.symbols.entry(name.into()).or_default();
        symbol.is_traced = is_traced;
        if symbol.stack.is_empty() && !is_traced {
            table.symbols.remove(name);
        }
    }

    pub fn set_all_traced(&mut self, is_traced: bool) {
        Rc::make_mut(&mut self.table).symbols.retain(|_, symbol| {
            symbol.is_traced = is_traced;
            is_traced || !symbol.stack.is_empty()
        });
    }
}
