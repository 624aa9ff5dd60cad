//! Finding the next name or delimiter in a piece of text.

use super::delimiter_match::DelimiterMatch;
use crate::languages::ml1::environment::{
    Definition, Depth, Entry, Kind, KindSet, NameEnvironment,
};
use crate::languages::ml1::lexical::{Alphabet, AtomKey, Mismatch, Pattern, skip_spaces};
use crate::languages::ml1::syntax::{Choice, Successor};
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

pub enum Found<'a> {
    /// The name of a construction, which starts at `start`: a warning marker comes before the name.
    Name {
        start: usize,
        name: DelimiterMatch,
        definition: &'a Rc<Definition>,
    },
    Delimiter(DelimiterMatch, Successor),
    Stop(ScanStop),
}

impl Found<'_> {
    /// Where the plain text before it ends.
    #[inline]
    pub fn start(&self) -> usize {
        match *self {
            Self::Name { start, .. }
            | Self::Delimiter(DelimiterMatch { start, .. }, _)
            | Self::Stop(
                ScanStop::End(start)
                | ScanStop::NeedsInput(start)
                | ScanStop::StrayMarker(Range { start, .. }),
            ) => start,
        }
    }
}

/// Why a scan ended without finding a name or delimiter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ScanStop {
    /// The end of the text, or a stop marker that starts here.
    End(usize),
    /// More source text must be read to decide what starts here.
    NeedsInput(usize),
    /// A warning marker with no macro name after it.
    StrayMarker(Range<usize>),
}

/// The rules for name clashes, in order: exclusive, longer, a delimiter, local, more recent.
type Precedence = (bool, usize, u64);
const DELIMITER_RANK: u64 = u64::MAX;
const LOCAL_RANK: u64 = 1 << 62;

pub struct Scanner<'a> {
    /// Ends where the piece being scanned does.
    pub text: &'a [u8],
    pub environment: &'a NameEnvironment,
    pub depth: Depth,
    pub alphabet: Alphabet,
    /// Whether more of the text may yet be read.
    pub may_grow: bool,
    /// Set when a match reaches the end of the text before it is decided.
    pub hit_end: Cell<bool>,
}

impl<'a> Scanner<'a> {
    /// The first name of one of `kinds` at or after `from`, or the first of the `expected`
    /// delimiters, which are those of a choice from some branch on.
    #[inline(always)]
    pub fn find(&self, from: usize, kinds: KindSet, expected: Option<(&Choice, u32)>) -> Found<'a> {
        let (text, first_bytes) = (self.text, &self.environment.names.first_bytes);
        let is_expected =
            |byte: u8| expected.is_some_and(|(choice, _)| choice.may_start_with(byte));
        let mut at = from;
        loop {
            let passed = match expected {
                Some(_) => text[at..]
                    .iter()
                    .position(|&byte| first_bytes.has(byte, kinds) | is_expected(byte)),
                None => first_bytes.find(&text[at..], kinds),
            };
            let Some(passed) = passed else { break };
            let start = at + passed;
            at = self.alphabet.atom_end(text, start);
            if passed > 0
                && self.alphabet.is_word_at(text, start)
                && self.alphabet.is_word_before(text, start)
            {
                continue;
            }
            let name = if first_bytes.has(text[start], kinds) {
                self.name(start..at, kinds)
            } else {
                None
            };
            let delimiter = expected
                .filter(|_| is_expected(text[start]))
                .and_then(|it| self.delimiter(start, it));
            if self.may_grow && self.hit_end.get() {
                return Found::Stop(ScanStop::NeedsInput(start));
            }
            match (name, delimiter) {
                (Some((ours, entry)), _) if delimiter.is_none_or(|(theirs, ..)| ours > theirs) => {
                    return self.construction(start..ours.1, entry);
                }
                (_, Some(((_, end, _), branch, next))) => {
                    return Found::Delimiter(DelimiterMatch { start, end, branch }, next);
                }
                // A match that fails here also fails at each later space, until near the end of the
                // run.
                _ if text[start] == b' ' => {
                    at = at.max(
                        skip_spaces(text, at).saturating_sub(self.environment.max_pattern_len),
                    );
                }
                _ => {}
            }
        }
        Found::Stop(if self.may_grow {
            ScanStop::NeedsInput(text.len())
        } else {
            ScanStop::End(text.len())
        })
    }

    /// The first construction at or after `from`.
    pub fn first_from(&self, from: usize) -> Found<'a> {
        self.find(from, self.environment.mode(self.depth), None)
    }

    /// The name that takes precedence among those that start with the atom `first`.
    #[inline]
    fn name(&self, first: Range<usize>, kinds: KindSet) -> Option<(Precedence, &'a Entry)> {
        let mut best: Option<(Precedence, &Entry)> = None;
        let is_exact = first.len() <= AtomKey::MAX_EXACT_LEN;
        let hit_end =
            self.environment
                .names
                .candidates(self.text, first.clone(), self.alphabet, |slot| {
                    if kinds.has(slot.kind)
                        && let Some(entry) = self.environment.in_force(slot, self.depth)
                        && let Some(end) = if is_exact && slot.pattern.len() == first.len() {
                            Some(first.end)
                        } else {
                            self.matched(&slot.pattern, first.start)
                        }
                    {
                        let successor =
                            entry.definition.structure.names()[entry.branch as usize].successor;
                        let rank =
                            entry.serial + if entry.layer.is_some() { LOCAL_RANK } else { 0 };
                        let precedence = (successor == Successor::Exclusive, end, rank);
                        if best.is_none_or(|(other, _)| precedence > other) {
                            best = Some((precedence, entry));
                        }
                    }
                });
        if hit_end {
            self.hit_end.set(true);
        }
        best
    }

    /// The delimiter that takes precedence among those that stand at `start`, with its branch and
    /// its successor.
    #[inline]
    pub fn delimiter(
        &self,
        start: usize,
        (choice, from): (&Choice, u32),
    ) -> Option<(Precedence, u32, Successor)> {
        let mut best: Option<(Precedence, u32, Successor)> = None;
        for (delimiter, branch) in choice.delimiters[from as usize..].iter().zip(from..) {
            if delimiter.pattern.first_byte() == self.text[start]
                && let Some(end) = self.matched(&delimiter.pattern, start)
            {
                let precedence = (
                    delimiter.successor == Successor::Exclusive,
                    end,
                    DELIMITER_RANK,
                );
                if best.is_none_or(|(other, ..)| precedence > other) {
                    best = Some((precedence, branch, delimiter.successor));
                }
            }
        }
        best
    }

    #[inline]
    fn matched(&self, pattern: &Pattern, start: usize) -> Option<usize> {
        let matched = pattern.matched(self.text, start, self.alphabet);
        if matched == Err(Mismatch::EndOfText) {
            self.hit_end.set(true);
        }
        matched.ok()
    }

    #[inline]
    fn construction(&self, name: Range<usize>, entry: &'a Entry) -> Found<'a> {
        match entry.definition.semantics.kind() {
            Kind::Warning => self.after_warning(name),
            Kind::Stop => Found::Stop(ScanStop::End(name.start)),
            _ => named(name.start, name, entry),
        }
    }

    fn after_warning(&self, marker: Range<usize>) -> Found<'a> {
        let start = skip_spaces(self.text, marker.end);
        let first =
            (start < self.text.len()).then(|| start..self.alphabet.atom_end(self.text, start));
        let name = first.and_then(|first| self.name(first, KindSet::NONE.with(Kind::Macro)));
        match name {
            _ if self.may_grow && (self.hit_end.get() || start == self.text.len()) => {
                Found::Stop(ScanStop::NeedsInput(marker.start))
            }
            Some(((_, end, _), entry)) => named(marker.start, start..end, entry),
            None => Found::Stop(ScanStop::StrayMarker(marker)),
        }
    }
}

#[inline]
fn named(start: usize, name: Range<usize>, entry: &Entry) -> Found<'_> {
    let name = DelimiterMatch {
        start: name.start,
        end: name.end,
        branch: entry.branch,
    };
    Found::Name {
        start,
        name,
        definition: &entry.definition,
    }
}
