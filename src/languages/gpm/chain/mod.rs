//! The environment chain, as a value.
//!
//! A hash table leads straight to the newest link of each name, and each link knows the one it hides, so neither
//! a look-up nor the end of a scope walks the chain. Copies share their pages until one is changed.

mod definition;
mod labelled_copies;
mod link;
mod paged_vec;
mod prefetch;
mod table;
mod template;

pub use definition::{Creator, Definition, DefinitionSpec};
pub use labelled_copies::LabelledCopies;
pub use link::{Link, LinkId, LinkKind, Written};
pub use template::Template;

use super::syntax::{Builtin, BuiltinSet, Dialect};
use crate::source::{FileVersion, MAX_PIECES, Piece, Position};
use foldhash::HashMap;
use std::ops::{Index, Range};
use std::rc::Rc;
use table::{MAX_SHORT_NAME, Table};

/// An ended definition's memory is reused by the next one, unless it is larger than this.
const MAX_REUSED_BYTES: usize = 4096;

/// About the bytes of the branches that lead to a page of links and a page of buckets in a saved chain.
const BRANCH_BYTES: usize = 1024;

#[derive(Clone)]
pub struct Chain {
    table: Table,
    /// The newest library macro or built-in of each key, however many of the user's links hide it. These never end.
    predefined: Rc<HashMap<u64, LinkId>>,
    plain_builtins: BuiltinSet,
    serial: u64,
    bytes: usize,
    pieces: usize,
    /// At most this many bytes have been written since a copy was last paid for.
    unshared: usize,
    /// The names of the libraries that have been loaded.
    libraries: Vec<&'static str>,
    imports: rpds::HashTrieSet<FileVersion>,
}

/// A chain that has been put by. Making one takes time only for what has changed since the last.
#[derive(Clone)]
pub struct SavedChain(Chain);

impl SavedChain {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn restore(&self) -> Chain {
        self.0.with_table(self.0.table.restore())
    }
}

impl Index<LinkId> for Chain {
    type Output = Link;

    #[inline(always)]
    fn index(&self, id: LinkId) -> &Link {
        &self.table[id]
    }
}

impl Chain {
    pub fn of_builtins(dialect: &Dialect) -> Self {
        let mut chain = Self {
            table: Table::new(),
            predefined: Rc::default(),
            plain_builtins: BuiltinSet::default(),
            serial: 0,
            bytes: 0,
            pieces: 0,
            unshared: 0,
            libraries: Vec::new(),
            imports: rpds::HashTrieSet::new(),
        };
        for (name, builtin) in dialect.builtins {
            chain.add_builtin(name, *builtin);
        }
        // The built-ins take nothing from the user's stack.
        chain.bytes = 0;
        chain
    }

    pub fn add_builtin(&mut self, name: &str, builtin: Builtin) {
        let spec = DefinitionSpec {
            name: name.as_bytes(),
            // A library's own built-in has a private name, as its helpers do.
            creator: match name.contains('.') {
                true => Creator::PrivateMacro,
                false => Creator::default(),
            },
            ..DefinitionSpec::default()
        };
        self.define(spec, LinkKind::Builtin(builtin), None, |piece| piece.origin);
        self.plain_builtins.set(builtin, true);
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// The names of the libraries that have been loaded, oldest first.
    pub fn libraries(&self) -> &[&'static str] {
        &self.libraries
    }

    /// Records that a library is being loaded. `false` if it has been already.
    pub fn add_library(&mut self, name: &'static str) -> bool {
        let is_new = !self.libraries.contains(&name);
        if is_new {
            self.libraries.push(name);
        }
        is_new
    }

    /// Records that a file is being imported. `false` if it has been already.
    pub fn add_import(&mut self, file: FileVersion) -> bool {
        let is_new = !self.imports.contains(&file);
        self.imports.insert_mut(file);
        is_new
    }

    /// Whether the newest definition of `name` is a built-in.
    pub fn is_builtin(&self, name: &[u8]) -> bool {
        self.find(name)
            .is_some_and(|id| matches!(self[id].kind, LinkKind::Builtin(_)))
    }

    /// Prepares for the calls at the start of `range` in a padded text, and says how far it went.
    pub fn prefetch(&self, text: &[u8], range: Range<usize>) -> usize {
        prefetch::prefetch(&self.table, text, range)
    }

    /// Its share of the stack limit.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// About how many of those a clone still shares, after so many definitions or updates.
    pub fn bytes_left_shared_by(&self, changes: u64) -> usize {
        let pages = Table::LINK_PAGE_BYTES + Table::BUCKET_PAGE_BYTES;
        let copied = (changes as usize).saturating_mul(pages);
        self.bytes
            .saturating_sub(copied.saturating_add(self.table.clone_size()))
    }

    /// The bytes that one more clone would add to the earlier ones, which share what has not been written since.
    pub fn take_clone_cost(&mut self) -> usize {
        self.table.clone_size() + self.take_unshared()
    }

    /// A copy, and the bytes that it adds to the earlier ones.
    pub fn save(&mut self) -> (SavedChain, usize) {
        let cost = BRANCH_BYTES * usize::from(self.unshared > 0) + self.take_unshared();
        let table = self.table.save();
        (SavedChain(self.with_table(table)), cost)
    }

    fn take_unshared(&mut self) -> usize {
        let unshared = std::mem::take(&mut self.unshared);
        size_of::<Self>() + unshared.min(self.bytes + Table::LINK_PAGE_BYTES)
    }

    fn with_table(&self, table: Table) -> Self {
        Self {
            table,
            predefined: self.predefined.clone(),
            libraries: self.libraries.clone(),
            imports: self.imports.clone(),
            ..*self
        }
    }

    /// The newest definition of `name`.
    pub fn find(&self, name: &[u8]) -> Option<LinkId> {
        self.table
            .find(self.table.key(name, 0..name.len()), || name)
            .map(|(id, _)| id)
    }

    /// The definition that a call means by the name at `range` of `text`. A library's call finds the library's
    /// macro or the built-in, even if the user has hidden it.
    #[inline(always)]
    pub fn find_for_call(
        &self,
        text: &[u8],
        range: Range<usize>,
        from_library: bool,
    ) -> Option<&Link> {
        let (_, newest) = self
            .table
            .find(self.table.key(text, range.clone()), || &text[range.clone()])?;
        if from_library && newest.kind == LinkKind::User {
            let predefined = self.predefined.get(&newest.key).map(|&id| &self[id]);
            return predefined
                .filter(|link| link.definition().name() == newest.definition().name())
                .or(Some(newest));
        }
        Some(newest)
    }

    /// The built-ins that are neither hidden nor traced, so that a shortcut may stand in for them.
    #[inline(always)]
    pub fn plain_builtins(&self) -> BuiltinSet {
        self.plain_builtins
    }

    /// Every link, newest first.
    pub fn links(&self) -> Vec<LinkId> {
        let mut ids: Vec<LinkId> = self.in_use().collect();
        ids.sort_unstable_by_key(|&id| {
            (
                self[id].kind != LinkKind::User,
                std::cmp::Reverse(self[id].serial),
            )
        });
        ids
    }

    /// Every link, in no order.
    pub fn in_use(&self) -> impl Iterator<Item = LinkId> {
        self.table.in_use()
    }

    /// The links that end with one call, from its newest.
    pub fn locals(&self, newest: Option<LinkId>) -> impl Iterator<Item = LinkId> {
        std::iter::successors(newest, |&id| self[id].next_local)
    }

    /// Adds a link. It hides the others of its name, except that a library's goes beneath the user's.
    pub fn define(
        &mut self,
        spec: DefinitionSpec,
        kind: LinkKind,
        next_local: Option<LinkId>,
        map_origin: impl FnMut(Piece) -> Position,
    ) -> LinkId {
        let id = self.add_link(spec.name, kind, next_local);
        self.fill(id, spec, map_origin);
        id
    }

    /// Adds a link of the user's that holds all of its definition, and so takes no other memory. `None` if it cannot.
    #[inline(always)]
    pub fn define_short(
        &mut self,
        name: &[u8],
        template: Template,
        written: Written,
    ) -> Option<LinkId> {
        if name.len() > MAX_SHORT_NAME || self.pieces > MAX_PIECES {
            return None;
        }
        let id = self.add_link(name, LinkKind::User, None);
        let link = &mut self.table[id];
        (link.template, link.written) = (Some(template), written);
        link.definition.take();
        let size = Definition::size_with(name.len(), template.text().len());
        self.count_new_text(size, written.text_offset.is_some().into());
        Some(id)
    }

    /// The link has yet to be given its definition.
    #[inline(always)]
    fn add_link(&mut self, name: &[u8], kind: LinkKind, next_local: Option<LinkId>) -> LinkId {
        self.table.reserve();
        let key = self.table.key(name, 0..name.len());
        let newest = self.table.find(key, || name).map(|(id, _)| id);
        let hidden_by = newest
            .filter(|_| kind == LinkKind::Library)
            .and_then(|newest| {
                self.same_name(newest)
                    .take_while(|&id| self[id].kind == LinkKind::User)
                    .last()
            });
        let hides = hidden_by.map_or(newest, |above| self[above].hides);

        self.serial += 1;
        let (id, link) = self.table.allocate();
        (link.key, link.serial, link.kind, link.traced) = (key, self.serial, kind, false);
        (link.hides, link.hidden_by, link.next_local) = (hides, hidden_by, next_local);
        self.table.relink(key, hidden_by, hides, Some(id));
        if kind != LinkKind::User {
            Rc::make_mut(&mut self.predefined).insert(key, id);
        }
        if let Some(below) = hides {
            self.update_flags(below, |link| link.hidden_by = Some(id));
        }
        id
    }

    /// Gives a link a new text. Other chains that hold the link keep the old one.
    pub fn update(
        &mut self,
        id: LinkId,
        spec: DefinitionSpec,
        map_origin: impl FnMut(Piece) -> Position,
    ) {
        self.release(id);
        self.fill(id, spec, map_origin);
    }

    pub fn remove(&mut self, id: LinkId) {
        let Link {
            key,
            hides,
            hidden_by,
            ..
        } = self[id];
        self.table.relink(key, hidden_by, Some(id), hides);
        if let Some(below) = hides {
            self.update_flags(below, |link| link.hidden_by = hidden_by);
        }
        self.release(id);
        self.table.free(id);
    }

    pub fn set_traced(&mut self, id: LinkId, traced: bool) {
        self.update_flags(id, |link| link.traced = traced);
    }

    /// Changes whether a link is hidden or traced.
    #[inline(always)]
    fn update_flags(&mut self, id: LinkId, change: impl FnOnce(&mut Link)) {
        let link = &mut self.table[id];
        change(link);
        if let LinkKind::Builtin(builtin) = link.kind {
            let is_plain = link.hidden_by.is_none() && !link.traced;
            self.plain_builtins.set(builtin, is_plain);
        }
    }

    #[inline(always)]
    fn fill(
        &mut self,
        id: LinkId,
        mut spec: DefinitionSpec,
        map_origin: impl FnMut(Piece) -> Position,
    ) {
        let Link {
            definition: shared,
            template,
            kind,
            ..
        } = &mut self.table[id];
        shared.get_or_init(Rc::default);
        let shared = shared.get_mut().expect("it has been set");
        if Rc::strong_count(shared) > 1 {
            *shared = Rc::default();
        }
        if self.pieces > MAX_PIECES {
            spec.text.pieces = &[];
        }
        let definition = Rc::get_mut(shared).expect("it is not shared");
        definition.rewrite(spec, map_origin);
        // A template would not add the optional items.
        let is_plain =
            !matches!(kind, LinkKind::Builtin(_)) && definition.creator.signature().is_none();
        *template =
            Template::of(definition.view().bytes, definition.range().end).filter(|_| is_plain);
        let (size, pieces) = (definition.size(), definition.pieces().len());
        self.count_new_text(size, pieces);
    }

    #[inline(always)]
    fn count_new_text(&mut self, size: usize, pieces: usize) {
        self.bytes += size;
        self.pieces += pieces;
        self.unshared += size + Table::LINK_PAGE_BYTES + Table::BUCKET_PAGE_BYTES;
    }

    #[inline(always)]
    fn release(&mut self, id: LinkId) {
        let link = &mut self.table[id];
        self.bytes -= link.definition().size();
        self.pieces -= link.definition().view().pieces.len();
        if link.definition().capacity() > MAX_REUSED_BYTES {
            link.definition.take();
        }
    }

    fn same_name(&self, newest: LinkId) -> impl Iterator<Item = LinkId> {
        std::iter::successors(Some(newest), |&id| self[id].hides)
    }
}
