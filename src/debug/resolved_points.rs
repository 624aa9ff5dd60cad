//! The enabled points, in the form that one engine's events use.

use super::points::{BreakPlace, Condition, Point, Points};
use crate::engine::{CodeOrigin, Engine, Event};
use crate::source::{Position, Sources};
use std::ops::Range;

/// The entries and instructions that some points wait for. Most often there is one, which has its own path.
#[derive(Default)]
pub struct Places {
    /// Sorted.
    names: Vec<Vec<u8>>,
    lines: Vec<Range<Position>>,
}

impl Places {
    #[inline(always)]
    pub fn has(&self, event: &impl Event) -> bool {
        match (&self.names[..], &self.lines[..]) {
            ([], []) => false,
            ([name], []) => name == event.name(),
            ([], [line]) => event.call_start().is_some_and(|it| line.contains(&it)),
            _ => self.has_among_many(event),
        }
    }

    #[inline(never)]
    fn has_among_many(&self, event: &impl Event) -> bool {
        let is_in_line = |start| self.lines.iter().any(|line| line.contains(&start));
        self.names
            .binary_search_by(|it| it[..].cmp(event.name()))
            .is_ok()
            || !self.lines.is_empty() && event.call_start().is_some_and(is_in_line)
    }

    #[inline(always)]
    fn may_have(
        &self,
        may_call: impl Fn(&[u8]) -> bool,
        may_start_in: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        match (&self.names[..], &self.lines[..]) {
            ([], []) => false,
            ([name], []) => may_call(name),
            ([], [line]) => may_start_in(line),
            (names, lines) => names.iter().any(|it| may_call(it)) || lines.iter().any(may_start_in),
        }
    }

    fn new(mut names: Vec<Vec<u8>>, lines: Vec<Range<Position>>) -> Self {
        names.sort_unstable();
        Self { names, lines }
    }

    fn of(point: &Point, engine: &impl Engine, sources: &Sources) -> Self {
        let lines = point.line().map(|line| sources.positions_of(line));
        let lines = lines.unwrap_or_default();
        let mut origins: Vec<_> = lines.iter().map(CodeOrigin::Text).collect();
        // A condition on a macro is about its items, which the code that it wrote does not have.
        if let Point::Break {
            place: BreakPlace::Name(name),
            condition: None,
        } = point
        {
            origins.push(CodeOrigin::Macro(name));
        }
        let code = origins.iter().flat_map(|&it| engine.instructions_from(it));
        let name = point.name().map(|name| engine.to_internal(name));
        Self::new(code.chain(name).collect(), lines)
    }
}

pub struct ResolvedPoint {
    pub number: usize,
    places: Places,
    condition: Option<(usize, Vec<u8>)>,
}

impl ResolvedPoint {
    /// A condition that is text is not tested here, since it needs an engine of its own.
    pub fn matches(&self, event: &impl Event) -> bool {
        let holds = |(item, text): &(usize, Vec<u8>)| event.item_is(*item, text);
        self.places.has(event) && self.condition.as_ref().is_none_or(holds)
    }

    pub fn has_name(&self, name: &[u8]) -> bool {
        self.places.names.iter().any(|it| it == name)
    }
}

#[derive(Default)]
pub struct ResolvedPoints {
    pub breaks: Vec<ResolvedPoint>,
    pub watches: Vec<ResolvedPoint>,
    pub traces: Vec<ResolvedPoint>,
    /// Those of the breaks and traces together, for a quick first test.
    pub places: Places,
}

impl ResolvedPoints {
    pub fn new(points: &Points, engine: &impl Engine, sources: &Sources) -> Self {
        let mut resolved = Self::default();
        for (number, entry) in points.iter().filter(|(_, entry)| entry.is_enabled) {
            let list = match entry.point {
                Point::Break { .. } => &mut resolved.breaks,
                Point::Watch(_) => &mut resolved.watches,
                Point::Trace(_) => &mut resolved.traces,
            };
            let condition = match entry.point.condition() {
                Some(Condition::Item(item, text)) => Some((*item, engine.to_internal(text))),
                _ => None,
            };
            list.push(ResolvedPoint {
                number,
                places: Places::of(&entry.point, engine, sources),
                condition,
            });
        }
        let all = || resolved.breaks.iter().chain(&resolved.traces);
        resolved.places = Places::new(
            all().flat_map(|it| it.places.names.clone()).collect(),
            all().flat_map(|it| it.places.lines.clone()).collect(),
        );
        resolved
    }

    /// The arguments are those of [`may_skip_steps`](crate::engine::Observer::may_skip_steps).
    #[inline(always)]
    pub fn may_be_hit(
        &self,
        may_use: impl Fn(&[u8]) -> bool,
        may_start_in: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        let mut watched = self.watches.iter().flat_map(|it| &it.places.names);
        self.places.may_have(&may_use, may_start_in) || watched.any(|name| may_use(name))
    }
}
