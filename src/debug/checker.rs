//! The observer that gathers warnings.

use crate::engine::{Event, Lint, Observer, Warning};
use crate::source::{Diagnostic, Position, SourceId};
use foldhash::HashSet;
use indexmap::IndexMap;

/// The warnings of one kind in one source.
pub struct WarningGroup {
    pub lint: &'static Lint,
    pub source: Option<SourceId>,
    pub diagnostics: Vec<Diagnostic>,
    /// How many more there were.
    pub omitted: usize,
}

/// Keeps the first warning of each kind at each place.
pub struct Checker {
    max_in_group: usize,
    seen: HashSet<(&'static str, Option<Position>)>,
    groups: IndexMap<(&'static str, Option<SourceId>), WarningGroup>,
}

impl Checker {
    pub fn new(max_in_group: usize) -> Self {
        Self {
            max_in_group,
            seen: HashSet::default(),
            groups: IndexMap::new(),
        }
    }

    pub fn into_groups(self) -> impl Iterator<Item = WarningGroup> {
        self.groups.into_values()
    }
}

impl Observer for Checker {
    const TRACKS_TEXT: bool = true;
    const CHECKS: bool = true;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        false
    }

    fn on_warning(&mut self, Warning { lint, diagnostic }: Warning) {
        let place = diagnostic.position();
        if !self.seen.insert((lint.name, place)) {
            return;
        }
        let source = place.map(Position::source);
        let group = self.groups.entry((lint.name, source));
        let group = group.or_insert_with(|| WarningGroup {
            lint,
            source,
            diagnostics: Vec::new(),
            omitted: 0,
        });
        match group.diagnostics.len() < self.max_in_group {
            true => group.diagnostics.push(diagnostic),
            false => group.omitted += 1,
        }
    }
}
