//! A delimiter structure: the delimiters of a construction, and which may follow which.

use crate::languages::ml1::lexical::Pattern;
use crate::source::one_line;
use indexmap::IndexSet;
use smallvec::SmallVec;

/// What comes after a delimiter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Successor {
    /// Nothing: it closes the construction.
    End,
    /// It closes the construction, and is then scanned again.
    Exclusive,
    Any(Branches),
}

/// The delimiters of one choice, from the branch `from` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Branches {
    pub choice: u32,
    pub from: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delimiter {
    pub pattern: Pattern,
    pub successor: Successor,
}

/// The delimiters that are alternatives to each other: an option list, or a delimiter that stands
/// alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    pub delimiters: SmallVec<[Delimiter; 1]>,
    first_bytes: [u64; 4],
}

impl Choice {
    pub fn add(&mut self, delimiter: Delimiter) {
        let byte = delimiter.pattern.first_byte();
        self.first_bytes[usize::from(byte / 64)] |= 1 << (byte % 64);
        self.delimiters.push(delimiter);
    }

    #[inline]
    pub fn may_start_with(&self, byte: u8) -> bool {
        self.first_bytes[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }
}

/// The first choice holds the names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Structure {
    pub choices: Box<[Choice]>,
}

impl Structure {
    const NAMES: Branches = Branches { choice: 0, from: 0 };

    #[inline]
    pub fn names(&self) -> &[Delimiter] {
        &self.choices[0].delimiters
    }

    pub fn delimiters(&self, branches: Branches) -> &[Delimiter] {
        &self.choices[branches.choice as usize].delimiters[branches.from as usize..]
    }

    pub fn all_delimiters(&self) -> impl Iterator<Item = &Delimiter> {
        self.choices.iter().flat_map(|choice| &choice.delimiters)
    }

    /// The same structure with its secondary delimiters changed.
    pub fn respelled(mut self, respell: impl Fn(&Pattern) -> Pattern) -> Self {
        for choice in &mut self.choices[1..] {
            for Delimiter { pattern, successor } in std::mem::take(choice).delimiters {
                choice.add(Delimiter {
                    pattern: respell(&pattern),
                    successor,
                });
            }
        }
        self
    }

    /// Each set of branches that a scan can come to from `start`, nearest first.
    fn reachable(&self, start: Branches) -> IndexSet<Branches> {
        let mut reached = IndexSet::from([start]);
        let mut next = 0;
        while let Some(&branches) = reached.get_index(next) {
            reached.extend(self.delimiters(branches).iter().filter_map(|delimiter| {
                match delimiter.successor {
                    Successor::Any(following) => Some(following),
                    _ => None,
                }
            }));
            next += 1;
        }
        reached
    }

    /// The delimiters that can close a construction which is looking for `branches`.
    pub fn closers(&self, branches: Branches) -> IndexSet<String> {
        let delimiters = self
            .reachable(branches)
            .into_iter()
            .flat_map(|branches| self.delimiters(branches));
        let closers =
            delimiters.filter(|delimiter| !matches!(delimiter.successor, Successor::Any(_)));
        closers
            .map(|delimiter| delimiter.pattern.spelling())
            .collect()
    }

    /// A diagram of each numbered state of the scan, the delimiters that it looks for, and where
    /// each one leads.
    pub fn diagram(&self) -> Vec<String> {
        let states = self.reachable(Self::NAMES);
        let spelling = |delimiter: &Delimiter| one_line(&delimiter.pattern.spelling());
        let width = self
            .all_delimiters()
            .map(|delimiter| spelling(delimiter).chars().count())
            .max()
            .unwrap_or(0);
        let label = |state: usize| {
            if state == 0 {
                "name".to_owned()
            } else {
                format!("[{state}]")
            }
        };
        let mut lines = Vec::new();
        for (state, &branches) in states.iter().enumerate() {
            let delimiters = self.delimiters(branches);
            for (branch, delimiter) in delimiters.iter().enumerate() {
                let (from, fork) = match (branch, delimiters.len() - branch - 1) {
                    (0, 0) => (label(state), "───"),
                    (0, _) => (label(state), "─┬─"),
                    (_, 0) => (String::new(), " └─"),
                    _ => (String::new(), " ├─"),
                };
                let to = match delimiter.successor {
                    Successor::End => "end".to_owned(),
                    Successor::Exclusive => "end, and is scanned again".to_owned(),
                    Successor::Any(following) => states
                        .get_index_of(&following)
                        .map(label)
                        .unwrap_or_default(),
                };
                let spelling = spelling(delimiter);
                let rule = "─".repeat((width - spelling.chars().count()).min(40) + 1);
                lines.push(format!("{from:>4} {fork} {spelling} {rule}> {to}"));
            }
        }
        lines
    }
}
