//! Breakpoints and watches.

use crate::engine::PointKind;
use crate::source::{FileLine, SourceId, one_line};
use indexmap::IndexMap;
use std::cell::Cell;
use std::fmt;

/// A reason to stop, in a form that can serve any engine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Point {
    Break {
        place: BreakPlace,
        condition: Option<Condition>,
    },
    Watch(String),
    /// Reports an entry without stopping, for an engine that has no tracing of its own.
    Trace(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BreakPlace {
    /// A macro, or a label or address.
    Name(String),
    Line(FileLine),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The numbered item is this text.
    Item(usize, String),
    /// The text, which is in `source`, gives something other than nothing or 0 in the frame.
    Text { text: String, source: SourceId },
}

impl Point {
    /// `None` for a line.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Break {
                place: BreakPlace::Line(_),
                ..
            } => None,
            Self::Break {
                place: BreakPlace::Name(name),
                ..
            }
            | Self::Watch(name)
            | Self::Trace(name) => Some(name),
        }
    }

    pub fn line(&self) -> Option<&FileLine> {
        match self {
            Self::Break {
                place: BreakPlace::Line(line),
                ..
            } => Some(line),
            _ => None,
        }
    }

    pub fn condition(&self) -> Option<&Condition> {
        match self {
            Self::Break { condition, .. } => condition.as_ref(),
            _ => None,
        }
    }

    pub fn kind(&self) -> PointKind {
        let condition_item = match (self, self.condition()) {
            (Self::Watch(_), _) => return PointKind::Watch,
            (_, Some(&Condition::Item(item, _))) => Some(item),
            _ => None,
        };
        PointKind::Break { condition_item }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Break { place, .. } => match place {
                BreakPlace::Name(name) => write!(f, "break {}", one_line(name)),
                BreakPlace::Line(line) => write!(f, "break {line}"),
            },
            Self::Watch(name) => write!(f, "watch {}", one_line(name)),
            Self::Trace(name) => write!(f, "trace {}", one_line(name)),
        }?;
        match self.condition() {
            Some(Condition::Item(item, text)) => write!(f, " if {item}={}", one_line(text)),
            Some(Condition::Text { text, .. }) => write!(f, " if {}", one_line(text)),
            None => Ok(()),
        }
    }
}

/// A point that has been set.
#[derive(Clone, Debug)]
pub struct PointEntry {
    pub point: Point,
    pub is_enabled: bool,
    /// Whether it is deleted once it has stopped a run.
    pub is_temporary: bool,
    /// How many more hits a run passes over. The run counts it down.
    pub hits_to_ignore: Cell<u64>,
}

/// Points by number. A number is never used twice.
#[derive(Clone, Debug, Default)]
pub struct Points {
    all: IndexMap<usize, PointEntry>,
    last_number: usize,
}

impl Points {
    /// The number of a point that serves one request, and is never shown.
    pub const UNLISTED: usize = 0;

    /// Gives the point's number, which is its old one if it is set already.
    pub fn add(&mut self, point: Point, is_temporary: bool) -> usize {
        let is_same = |it: &PointEntry| it.point == point && it.is_temporary == is_temporary;
        let known = self.iter().find(|(_, entry)| is_same(entry));
        let number = known.map_or(self.last_number + 1, |(number, _)| number);
        self.last_number = self.last_number.max(number);
        self.insert(number, point, is_temporary);
        number
    }

    pub fn insert(&mut self, number: usize, point: Point, is_temporary: bool) {
        let entry = PointEntry {
            point,
            is_enabled: true,
            is_temporary,
            hits_to_ignore: Cell::new(0),
        };
        self.all.insert(number, entry);
    }

    pub fn get(&self, number: usize) -> Option<&PointEntry> {
        self.all.get(&number)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &PointEntry)> {
        self.all.iter().map(|(&number, entry)| (number, entry))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (usize, &mut PointEntry)> {
        self.all.iter_mut().map(|(&number, entry)| (number, entry))
    }

    pub fn has_text_condition(&self) -> bool {
        let mut conditions = self.all.values().filter_map(|it| it.point.condition());
        conditions.any(|it| matches!(it, Condition::Text { .. }))
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn remove(&mut self, matches: impl Fn(usize, &PointEntry) -> bool) {
        self.all.retain(|&number, entry| !matches(number, entry));
    }
}
