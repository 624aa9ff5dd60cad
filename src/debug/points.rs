//! Breakpoints and watches.

use crate::engine::PointKind;
use crate::source::one_line;
use indexmap::IndexMap;
use std::fmt;

/// A reason to stop, kept as it was typed so that it can serve any engine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Point {
    /// On entry to `name`, if there is no condition or the numbered item is that text.
    Break {
        name: String,
        condition: Option<(usize, String)>,
    },
    Watch(String),
    /// Reports an entry without stopping, for an engine that has no tracing of its own.
    Trace(String),
}

impl Point {
    pub fn name(&self) -> &str {
        let (Self::Break { name, .. } | Self::Watch(name) | Self::Trace(name)) = self;
        name
    }

    pub fn kind(&self) -> PointKind {
        let condition_item = match self {
            Self::Watch(_) => return PointKind::Watch,
            Self::Trace(_) => None,
            Self::Break { condition, .. } => condition.as_ref().map(|(item, _)| *item),
        };
        PointKind::Break { condition_item }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Break {
                name,
                condition: None,
            } => write!(f, "break {}", one_line(name)),
            Self::Break {
                name,
                condition: Some((item, text)),
            } => {
                write!(f, "break {} if {item}={}", one_line(name), one_line(text))
            }
            Self::Watch(name) => write!(f, "watch {}", one_line(name)),
            Self::Trace(name) => write!(f, "trace {}", one_line(name)),
        }
    }
}

/// Points by number. A number is never used twice.
#[derive(Clone, Debug, Default)]
pub struct Points {
    all: IndexMap<usize, Point>,
    last_number: usize,
}

impl Points {
    /// Gives the point's number, which is its old one if it is set already.
    pub fn add(&mut self, point: Point) -> usize {
        if let Some((&number, _)) = self.all.iter().find(|(_, known)| **known == point) {
            return number;
        }
        self.last_number += 1;
        self.all.insert(self.last_number, point);
        self.last_number
    }

    pub fn get(&self, number: usize) -> Option<&Point> {
        self.all.get(&number)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &Point)> {
        self.all.iter().map(|(&number, point)| (number, point))
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Removes the points that `matches` picks, and tells whether there were any.
    pub fn remove(&mut self, matches: impl Fn(usize, &Point) -> bool) -> bool {
        let before = self.all.len();
        self.all.retain(|&number, point| !matches(number, point));
        self.all.len() < before
    }
}
