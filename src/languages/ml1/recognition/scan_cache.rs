//! Caches the scans of replacement texts, so that a macro's text is not scanned at every call.

use super::delimiter_match::DelimiterMatch;
use crate::languages::ml1::environment::{Definition, Version};
use foldhash::HashMap;
use smallvec::SmallVec;
use std::cell::OnceCell;
use std::rc::{Rc, Weak};

const MAX_ENTRIES: usize = 1 << 14;
const MAX_DELIMITERS: usize = 16;

/// All that the scan of part of a replacement text depends on, except S6, whose change clears the
/// cache.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ScanQuery {
    /// An address may be reused by another definition, but never with the same version.
    pub text: *const Definition,
    pub at: usize,
    pub end: usize,
    pub version: Version,
}

/// The first construction that a scan comes to.
pub struct CachedScan<T> {
    query: ScanQuery,
    pub start: usize,
    pub resume: usize,
    /// Dangling if the scan reached the end of the text instead.
    pub definition: Weak<Definition>,
    pub matches: SmallVec<[DelimiterMatch; 4]>,
    /// What the cache's user has made of the construction, once the scan has been repeated.
    pub parsed: OnceCell<Option<Box<T>>>,
}

/// A clone is empty, which keeps checkpoints small and changes only speed.
pub struct ScanCache<T>(HashMap<(*const Definition, usize), Rc<CachedScan<T>>>);

impl<T> Default for ScanCache<T> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<T> Clone for ScanCache<T> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<T> ScanCache<T> {
    #[inline]
    pub fn get(&self, query: ScanQuery) -> Option<&Rc<CachedScan<T>>> {
        self.0
            .get(&(query.text, query.at))
            .filter(|cached| cached.query == query)
    }

    pub fn insert(
        &mut self,
        query: ScanQuery,
        start: usize,
        resume: usize,
        definition: &Rc<Definition>,
        matches: &[DelimiterMatch],
    ) {
        if matches.len() <= MAX_DELIMITERS {
            self.store(CachedScan {
                query,
                start,
                resume,
                definition: Rc::downgrade(definition),
                matches: matches.into(),
                parsed: OnceCell::new(),
            });
        }
    }

    pub fn insert_end(&mut self, query: ScanQuery) {
        let (start, resume) = (query.end, query.end);
        self.store(CachedScan {
            query,
            start,
            resume,
            definition: Weak::new(),
            matches: SmallVec::new(),
            parsed: OnceCell::new(),
        });
    }

    fn store(&mut self, cached: CachedScan<T>) {
        if self.0.len() == MAX_ENTRIES {
            self.0.clear();
        }
        self.0
            .insert((cached.query.text, cached.query.at), cached.into());
    }
}
