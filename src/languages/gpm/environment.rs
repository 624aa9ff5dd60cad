//! All the definitions of a run: the chain in force, those that CAPTURE has named, and those that WITHIN has suspended.

use super::chain::{
    Chain, Definition, DefinitionSpec, LabelledCopies, LinkId, LinkKind, SavedChain, Template,
    Written,
};
use super::spelling::Spelling;
use super::syntax::Dialect;
use crate::engine::Observer;
use crate::source::{Piece, Position, SourceId, Span};
use indexmap::IndexMap;
use std::rc::Rc;

/// A chain that is not in force, and the bytes of stack charged for it.
#[derive(Clone)]
struct InactiveChain<C> {
    chain: C,
    cost: usize,
}

/// A call of WITHIN in progress.
#[derive(Clone)]
struct Within {
    suspended: InactiveChain<Chain>,
    /// How many calls were open when it was entered.
    open_calls: usize,
    /// The links defined in it that no call owns. They end with it.
    globals: Vec<LinkId>,
}

#[derive(Clone)]
pub struct Environment {
    chain: Chain,
    captured: Rc<IndexMap<Vec<u8>, InactiveChain<SavedChain>>>,
    /// Innermost last.
    withins: Vec<Within>,
    /// The total cost of the captured and suspended chains.
    inactive_bytes: usize,
    /// Every definition of one of these names is traced.
    traced_names: Vec<Vec<u8>>,
    texts_stored: u64,
    /// The source of each library that has been read, into any chain.
    library_sources: Vec<SourceId>,
    pub spelling: Spelling,
    pub labelled: Option<Box<LabelledCopies>>,
}

impl Environment {
    pub fn new(dialect: &Dialect) -> Self {
        Self {
            chain: Chain::of_builtins(dialect),
            captured: Rc::default(),
            withins: Vec::new(),
            inactive_bytes: 0,
            traced_names: Vec::new(),
            texts_stored: 0,
            library_sources: Vec::new(),
            spelling: Spelling::default(),
            labelled: None,
        }
    }

    /// The chain in force.
    #[inline(always)]
    pub fn chain(&self) -> &Chain {
        &self.chain
    }

    #[inline(always)]
    pub fn chain_mut(&mut self) -> &mut Chain {
        &mut self.chain
    }

    /// The links of all the chains. One that is in several is counted in each.
    pub fn link_count(&self) -> usize {
        let captured = self.captured.values().map(|it| it.chain.len());
        captured.chain(self.unsaved_chains().map(Chain::len)).sum()
    }

    /// The source text that a message about any definition might quote.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        let spans = |chain: &Chain| -> Vec<Span> {
            chain.in_use().flat_map(|id| chain[id].spans()).collect()
        };
        let captured = self.captured.values();
        let captured = captured.flat_map(move |it| spans(&it.chain.restore()));
        captured.chain(self.unsaved_chains().flat_map(spans))
    }

    fn unsaved_chains(&self) -> impl Iterator<Item = &Chain> {
        let suspended = self.withins.iter().map(|within| &within.suspended.chain);
        suspended.chain([&self.chain])
    }

    /// Its share of the stack limit.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.chain.bytes() + self.inactive_bytes
    }

    /// A count of the texts that are defined or updated, in any chain. Each may point at the source that it came from.
    pub fn texts_stored(&self) -> u64 {
        self.texts_stored
    }

    pub fn number_texts_after(&mut self, number: u64) {
        self.texts_stored = number;
    }

    /// What to read in place of `definition`, if the debugger wants its text labelled.
    #[inline(always)]
    pub fn labelled<O: Observer>(
        &self,
        definition: &Rc<Definition>,
        observer: &mut O,
    ) -> Option<Rc<Definition>> {
        let copies = self.labelled.as_ref().filter(|_| O::TRACKS_TEXT)?;
        copies.of(definition, &mut |at, len, origin| {
            observer.label(at, len, origin)
        })
    }

    /// Adds a link to the chain in force, as [`Chain::define`] does, and traces it if its name is always traced.
    #[inline(always)]
    pub fn define(
        &mut self,
        mut spec: DefinitionSpec,
        kind: LinkKind,
        next_local: Option<LinkId>,
        map_origin: impl FnMut(Piece) -> Position,
    ) -> LinkId {
        self.texts_stored += 1;
        spec.number = self.texts_stored;
        let name = spec.name;
        let id = self.chain.define(spec, kind, next_local, map_origin);
        self.trace_if_named(id, name);
        id
    }

    /// The same, as [`Chain::define_short`] does. Its text gets no number, so the run must not be one that is replayed.
    #[inline(always)]
    pub fn define_short(
        &mut self,
        name: &[u8],
        template: Template,
        written: Written,
    ) -> Option<LinkId> {
        let id = self.chain.define_short(name, template, written)?;
        self.texts_stored += 1;
        self.trace_if_named(id, name);
        Some(id)
    }

    #[inline(always)]
    fn trace_if_named(&mut self, id: LinkId, name: &[u8]) {
        if !self.traced_names.is_empty() && self.traced_names.iter().any(|traced| traced == name) {
            self.chain.set_traced(id, true);
        }
    }

    /// Gives a link a new text. A library's link is hidden by a copy instead, so that its other macros keep working.
    #[inline(always)]
    pub fn update(
        &mut self,
        id: LinkId,
        mut spec: DefinitionSpec,
        map_origin: impl FnMut(Piece) -> Position,
    ) -> LinkId {
        self.texts_stored += 1;
        spec.number = self.texts_stored;
        let link = &self.chain[id];
        if link.kind == LinkKind::Library {
            let traced = link.traced;
            let copy = self.chain.define(spec, LinkKind::User, None, map_origin);
            self.chain.set_traced(copy, traced);
            copy
        } else {
            self.chain.update(id, spec, map_origin);
            id
        }
    }

    pub fn add_library_source(&mut self, source: SourceId) {
        if !self.library_sources.contains(&source) {
            self.library_sources.push(source);
        }
    }

    pub fn has_read_library(&self) -> bool {
        !self.library_sources.is_empty()
    }

    pub fn is_in_library(&self, position: Position) -> bool {
        self.library_sources.contains(&position.source())
    }

    /// Traces every later definition of `name`.
    pub fn trace_always(&mut self, name: Vec<u8>) {
        self.traced_names.push(name);
    }

    pub fn captured(&self, name: &[u8]) -> Option<Chain> {
        Some(self.captured.get(name)?.chain.restore())
    }

    pub fn captured_names(&self) -> impl Iterator<Item = &[u8]> {
        self.captured.keys().map(Vec::as_slice)
    }

    /// Names the chain in force.
    pub fn capture(&mut self, name: Vec<u8>) {
        let (chain, cost) = self.chain.save();
        let cost = cost + name.len();
        let replaced = Rc::make_mut(&mut self.captured).insert(name, InactiveChain { chain, cost });
        self.inactive_bytes = self.inactive_bytes + cost - replaced.map_or(0, |old| old.cost);
    }

    /// Names the chain that is in force in `other`.
    pub fn capture_from(&mut self, name: Vec<u8>, other: &Self) {
        let own = std::mem::replace(&mut self.chain, other.chain.clone());
        self.capture(name);
        self.chain = own;
    }

    /// Puts `chain` in force until [`leave_within`](Self::leave_within).
    pub fn enter_within(&mut self, chain: Chain, open_calls: usize) {
        let mut chain = std::mem::replace(&mut self.chain, chain);
        let cost = chain.take_clone_cost();
        self.inactive_bytes += cost;
        self.withins.push(Within {
            suspended: InactiveChain { chain, cost },
            open_calls,
            globals: Vec::new(),
        });
    }

    /// Records that no call owns a new link, so that it lasts as long as the chain in force does.
    #[inline(always)]
    pub fn note_global(&mut self, id: LinkId) {
        if let Some(within) = self.withins.last_mut() {
            within.globals.push(id);
        }
    }

    /// The names of the definitions that will end with the innermost WITHIN.
    pub fn names_ending_with_within(&self) -> impl Iterator<Item = &[u8]> {
        let ids = self
            .withins
            .last()
            .into_iter()
            .flat_map(|within| &within.globals);
        ids.map(|&id| self.chain[id].definition().name())
    }

    /// Restores the chain that the innermost WITHIN suspended.
    pub fn leave_within(&mut self) {
        if let Some(Within { suspended, .. }) = self.withins.pop() {
            self.chain = suspended.chain;
            self.inactive_bytes -= suspended.cost;
        }
    }

    /// Forgets the suspended chains, and leaves the present one in force.
    pub fn drop_suspended(&mut self) {
        for within in self.withins.drain(..) {
            self.inactive_bytes -= within.suspended.cost;
        }
    }

    /// How many of the open calls are outside the innermost WITHIN. They cannot own links of the chain inside it.
    #[inline(always)]
    pub fn calls_outside_within(&self) -> usize {
        self.withins.last().map_or(0, |within| within.open_calls)
    }

    /// Replaces the built-ins of every chain, keeps the user's definitions, and drops the libraries.
    pub fn set_dialect(&mut self, dialect: &Dialect) {
        self.chain = with_dialect(&self.chain, dialect);
        for captured in Rc::make_mut(&mut self.captured).values_mut() {
            captured.chain = with_dialect(&captured.chain.restore(), dialect).save().0;
        }
    }
}

fn with_dialect(old: &Chain, dialect: &Dialect) -> Chain {
    let mut chain = Chain::of_builtins(dialect);
    let links = old.links().into_iter().rev().map(|id| &old[id]);
    for link in links.filter(|link| link.kind == LinkKind::User) {
        let id = chain.define(link.definition().spec(), LinkKind::User, None, |piece| {
            piece.origin
        });
        chain.set_traced(id, link.traced);
    }
    chain
}
