//! Names, and which of them a block can see.

use super::error::ErrorCode;
use super::program::{Scope, Symbol};
use super::syntax::{Key, display_name};
use crate::source::{Diagnostic, Span, nearest};
use foldhash::HashMap;

/// Finding a similar name costs a pass over every name, so only the first few errors get one.
const MAX_SUGGESTIONS: usize = 20;

#[derive(Clone, Copy)]
pub struct NameId(usize);

pub struct Definition {
    pub value: i32,
    pub is_label: bool,
    pub span: Span,
}

struct Entry {
    name: String,
    scope: Scope,
    first_seen: Span,
    first_used: Option<Span>,
    definition: Option<Definition>,
}

#[derive(Default)]
pub struct Dictionary {
    entries: Vec<Entry>,
    globals: HashMap<Key, NameId>,
    sub_globals: HashMap<Key, NameId>,
    /// The block's own names, and those that its heading lists.
    visible: HashMap<Key, NameId>,
    /// Before its first heading, a program sees all the globals of those before it.
    has_heading: bool,
}

impl Dictionary {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_global(&self, name: &str) -> bool {
        self.globals.contains_key(&Key::of(name))
    }

    pub fn start_block(&mut self) {
        (self.visible, self.has_heading) = (HashMap::default(), true);
    }

    pub fn end_program(&mut self) {
        (self.visible, self.sub_globals, self.has_heading) = Default::default();
    }

    /// Takes a name from a heading. A sub-global needs its mark only the first time.
    pub fn list(&mut self, name: &str, is_sub_global: bool, span: Span) -> Result<(), Diagnostic> {
        let key = Key::of(name);
        let id = self
            .sub_globals
            .get(&key)
            .or(self.globals.get(&key))
            .copied()
            .unwrap_or_else(|| {
                let id = self.add(
                    name,
                    if is_sub_global {
                        Scope::SubGlobal
                    } else {
                        Scope::Global
                    },
                    span,
                );
                if is_sub_global {
                    &mut self.sub_globals
                } else {
                    &mut self.globals
                }
                .insert(key, id);
                id
            });
        self.visible.insert(key, id);
        let entry = &self.entries[id.0];
        if is_sub_global && entry.scope == Scope::Global {
            let explanation = format!("{} is global, and cannot become sub-global", entry.name);
            return Err(ErrorCode::Global
                .error(explanation, span)
                .at(entry.first_seen, "listed as global here"));
        }
        Ok(())
    }

    pub fn define(&mut self, name: &str, definition: Definition) -> Result<(), Diagnostic> {
        let id = self.find_or_add(name, definition.span);
        let entry = &mut self.entries[id.0];
        let Some(first) = &entry.definition else {
            (entry.name, entry.definition) = (display_name(name), Some(definition));
            return Ok(());
        };
        let is_alias = !entry.name.eq_ignore_ascii_case(&display_name(name));
        let error = ErrorCode::LabelTwice.error(
            format!("{} is set twice", display_name(name)),
            definition.span,
        );
        Err(error
            .at(first.span, "first set here")
            .help(is_alias.then(|| "only six characters of a name count".into())))
    }

    pub fn refer(&mut self, name: &str, span: Span) -> NameId {
        let id = self.find_or_add(name, span);
        self.entries[id.0].first_used.get_or_insert(span);
        id
    }

    pub fn value(&self, id: NameId) -> Option<i32> {
        self.entries[id.0]
            .definition
            .as_ref()
            .map(|definition| definition.value)
    }

    /// The value that a name has been given so far.
    pub fn current_value(&self, name: &str) -> Option<i32> {
        self.value(self.find(name)?)
    }

    /// A message for each name that was never set.
    pub fn unlocated(&self) -> impl Iterator<Item = Diagnostic> {
        let unset = self
            .entries
            .iter()
            .filter(|entry| entry.definition.is_none());
        unset.enumerate().map(|(number, entry)| {
            let Some(used) = entry.first_used else {
                return ErrorCode::Unlocated.warning(
                    format!("{} is listed but never set", entry.name),
                    entry.first_seen,
                );
            };
            let within = match entry.scope {
                Scope::Local => "this block",
                Scope::SubGlobal => "this program",
                Scope::Global => "any program",
            };
            let error =
                ErrorCode::Unlocated.error(format!("{} is not set in {within}", entry.name), used);
            if number < MAX_SUGGESTIONS {
                self.suggest(error, &entry.name)
            } else {
                error
            }
        })
    }

    pub fn into_symbols(self) -> Vec<Symbol> {
        let symbol = |Entry {
                          name,
                          scope,
                          definition,
                          ..
                      }| {
            definition.map(
                |Definition {
                     value, is_label, ..
                 }| Symbol {
                    name,
                    value,
                    scope,
                    is_label,
                },
            )
        };
        self.entries.into_iter().filter_map(symbol).collect()
    }

    fn suggest(&self, error: Diagnostic, name: &str) -> Diagnostic {
        let set = || {
            self.entries
                .iter()
                .filter_map(|entry| Some((&entry.name, entry.definition.as_ref()?)))
        };
        match set().find(|(other, _)| Key::of(other) == Key::of(name)) {
            Some((_, definition)) => error
                .at(definition.span, "set here, out of its sight")
                .help(format!(
                    "blocks share a name only if the heading of each lists it, as in [{name}]"
                )),
            None => error.help(
                nearest(name, set().map(|(other, _)| other))
                    .map(|near| format!("did you mean {near}?")),
            ),
        }
    }

    fn find(&self, name: &str) -> Option<NameId> {
        let key = Key::of(name);
        self.visible
            .get(&key)
            .or_else(|| self.globals.get(&key).filter(|_| !self.has_heading))
            .copied()
    }

    fn find_or_add(&mut self, name: &str, span: Span) -> NameId {
        self.find(name).unwrap_or_else(|| {
            let id = self.add(name, Scope::Local, span);
            self.visible.insert(Key::of(name), id);
            id
        })
    }

    fn add(&mut self, name: &str, scope: Scope, first_seen: Span) -> NameId {
        self.entries.push(Entry {
            name: display_name(name),
            scope,
            first_seen,
            first_used: None,
            definition: None,
        });
        NameId(self.entries.len() - 1)
    }
}
