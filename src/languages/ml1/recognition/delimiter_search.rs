//! The search for the delimiters of a construction, past any others nested in it.

use super::delimiter_match::DelimiterMatch;
use super::scanner::{Found, ScanStop, Scanner};
use crate::languages::ml1::environment::{Definition, Kind, Version};
use crate::languages::ml1::lexical::Alphabet;
use crate::languages::ml1::syntax::{Branches, Choice, Successor};
use foldhash::HashMap;
use std::rc::Rc;

/// The end of a construction is cached if it is nested at least this deep.
const MIN_CACHED_DEPTH: usize = 16;

/// A construction whose closing delimiter has not been found.
#[derive(Clone, Debug)]
pub struct OpenConstruction {
    pub definition: Rc<Definition>,
    pub name: DelimiterMatch,
    pub expects: Branches,
}

impl OpenConstruction {
    #[inline]
    fn expected(&self) -> (&Choice, u32) {
        (
            &self.definition.structure.choices[self.expects.choice as usize],
            self.expects.from,
        )
    }
}

#[derive(PartialEq, Eq)]
pub enum SearchResult {
    /// Scanning resumes here.
    Closed(usize),
    Stopped(ScanStop),
    OutOfStorage,
}

/// What a search needs besides its scanner.
#[derive(Clone, Copy)]
pub struct SearchOptions {
    /// Distinct for each text that is on the stack.
    pub text_number: u64,
    pub has_stop_markers: bool,
    /// The bytes that delimiters and open constructions may take.
    pub max_bytes: usize,
}

/// All that decides where a construction ends: its text, the visible names, and the alphabet.
type EndCacheKey = (u64, Version, Alphabet);

#[derive(Clone, Debug, Default)]
pub struct DelimiterSearch {
    /// Outermost first.
    pub open: Vec<OpenConstruction>,
    /// The ends of the deeply nested constructions of one text, by their starts. Each level is
    /// scanned again when the argument that holds it is evaluated, which would otherwise take
    /// quadratic time.
    ends: HashMap<usize, usize>,
    end_cache_key: Option<EndCacheKey>,
    /// A stray warning marker is reported each time it is scanned, so no scan that includes one may
    /// be cached.
    pub has_stray_marker: bool,
}

impl DelimiterSearch {
    /// Returns the successor of `name`, and opens the construction if that is a delimiter to search
    /// for.
    #[inline]
    pub fn begin(&mut self, definition: &Rc<Definition>, name: DelimiterMatch) -> Successor {
        let successor = definition.structure.names()[name.branch as usize].successor;
        self.has_stray_marker = false;
        if let Successor::Any(expects) = successor {
            self.open.push(OpenConstruction {
                definition: definition.clone(),
                name,
                expects,
            });
        }
        successor
    }

    /// Searches on from `at`, adding the delimiters of the outermost construction to `matches`.
    #[inline]
    pub fn advance(
        &mut self,
        scanner: &Scanner,
        mut at: usize,
        options: SearchOptions,
        matches: &mut Vec<DelimiterMatch>,
    ) -> SearchResult {
        let mode = scanner.environment.mode(scanner.depth);
        while let Some(open) = self.open.last() {
            let kinds = open.definition.semantics.nested(mode);
            let kinds = if options.has_stop_markers {
                kinds.with(Kind::Stop)
            } else {
                kinds
            };
            match scanner.find(at, kinds, Some(open.expected())) {
                Found::Name {
                    name, definition, ..
                } => {
                    at = name.end;
                    if let Successor::Any(expects) =
                        definition.structure.names()[name.branch as usize].successor
                    {
                        match self.cached_end(name.start, scanner, options) {
                            Some(end) => at = end.min(scanner.text.len()),
                            None => self.open.push(OpenConstruction {
                                definition: definition.clone(),
                                name,
                                expects,
                            }),
                        }
                    }
                }
                Found::Delimiter(delimiter, successor) => {
                    at = if successor == Successor::Exclusive {
                        delimiter.start
                    } else {
                        delimiter.end
                    };
                    if let Some(closed) = self.accept(delimiter, successor, matches)
                        && self.open.len() >= MIN_CACHED_DEPTH
                    {
                        self.cache_end(closed, at, scanner, options);
                    }
                }
                Found::Stop(stop) => {
                    self.has_stray_marker |= matches!(stop, ScanStop::StrayMarker(_));
                    return SearchResult::Stopped(stop);
                }
            }
            if size_of_val(&matches[..]) + size_of_val(&self.open[..]) > options.max_bytes {
                return SearchResult::OutOfStorage;
            }
        }
        SearchResult::Closed(at)
    }

    /// Closes each open construction that has an exclusive delimiter at `at`, where the enclosing
    /// argument ends.
    pub fn close_at_boundary(
        &mut self,
        scanner: &Scanner,
        at: usize,
        matches: &mut Vec<DelimiterMatch>,
    ) {
        while let Some(((_, end, _), branch, Successor::Exclusive)) = self
            .open
            .last()
            .and_then(|open| scanner.delimiter(at, open.expected()))
        {
            self.accept(
                DelimiterMatch {
                    start: at,
                    end,
                    branch,
                },
                Successor::Exclusive,
                matches,
            );
        }
    }

    /// Records a delimiter of the innermost construction. If that closes it, returns where its name
    /// starts.
    #[inline]
    fn accept(
        &mut self,
        delimiter: DelimiterMatch,
        successor: Successor,
        matches: &mut Vec<DelimiterMatch>,
    ) -> Option<usize> {
        if self.open.len() == 1 {
            matches.push(delimiter);
        }
        match successor {
            Successor::Any(expects) => {
                self.open.last_mut()?.expects = expects;
                None
            }
            Successor::End | Successor::Exclusive => self.open.pop().map(|open| open.name.start),
        }
    }

    #[inline]
    fn cached_end(&self, start: usize, scanner: &Scanner, options: SearchOptions) -> Option<usize> {
        let applies = self.open.len() >= MIN_CACHED_DEPTH
            && self.end_cache_key == Some(end_cache_key(scanner, options));
        applies.then(|| self.ends.get(&start).copied())?
    }

    #[cold]
    fn cache_end(&mut self, start: usize, end: usize, scanner: &Scanner, options: SearchOptions) {
        let end_cache_key = Some(end_cache_key(scanner, options));
        if self.end_cache_key != end_cache_key {
            self.clear_end_cache();
            self.end_cache_key = end_cache_key;
        }
        if !self.has_stray_marker && self.memory_size() < options.max_bytes / 2 {
            self.ends.insert(start, end);
        }
    }

    /// Must be called when offsets into the source text change.
    pub fn clear_end_cache(&mut self) {
        if self.end_cache_key.take().is_some() {
            self.ends = HashMap::default();
        }
    }

    pub fn memory_size(&self) -> usize {
        self.ends.len() * 2 * size_of::<(usize, usize)>()
    }

    /// Whether the scanner's text, taken as source text, ends inside a construction.
    pub fn ends_open(scanner: &Scanner, max_bytes: usize) -> bool {
        let options = SearchOptions {
            text_number: 0,
            has_stop_markers: true,
            max_bytes,
        };
        let (mut search, mut at) = (Self::default(), 0);
        loop {
            let result = match search.open.is_empty().then(|| scanner.first_from(at)) {
                Some(Found::Name {
                    name, definition, ..
                }) => {
                    search.begin(definition, name);
                    SearchResult::Closed(name.end)
                }
                Some(Found::Stop(stop)) => SearchResult::Stopped(stop),
                _ => search.advance(scanner, at, options, &mut Vec::new()),
            };
            at = match result {
                SearchResult::Closed(end) => end,
                SearchResult::Stopped(ScanStop::StrayMarker(marker)) => marker.end,
                SearchResult::Stopped(ScanStop::End(end)) => {
                    return end == scanner.text.len() && !search.open.is_empty();
                }
                _ => return false,
            };
        }
    }
}

fn end_cache_key(scanner: &Scanner, options: SearchOptions) -> EndCacheKey {
    (
        options.text_number,
        scanner.environment.version(scanner.depth),
        scanner.alphabet,
    )
}
