//! The editor's breakpoints, and the session's points that stand for them.
//!
//! The editor sends a whole group each time, and may do so before there is a session.

use super::positions::Positions;
use super::protocol::{Breakpoint, RequestedBreakpoint, Source};
use crate::repl::Console;
use crate::session::{AddedPoint, BreakPlace, Point, PointStatus, Session};
use crate::source::SourceId;
use std::path::Path;

/// The breakpoints that one request replaces.
#[derive(Clone, PartialEq)]
pub enum Group {
    Lines(Source),
    Functions,
    Data,
}

#[derive(Default)]
pub struct BreakpointTable {
    entries: Vec<Entry>,
    last_id: usize,
}

struct Entry {
    group: Group,
    requested: RequestedBreakpoint,
    /// Its point, or why there is none.
    added: Result<AddedPoint, String>,
    /// What the editor was last told.
    reported: Breakpoint,
}

impl BreakpointTable {
    /// Replaces a group. A breakpoint that is the same as before keeps its point, and so its hits.
    pub fn replace(
        &mut self,
        group: &Group,
        breakpoints: Vec<RequestedBreakpoint>,
        mut console: Option<&mut Console>,
        positions: &Positions,
    ) -> Vec<Breakpoint> {
        let is_in_group = |it: &mut Entry| it.group.is_same(group);
        let mut old: Vec<Entry> = self.entries.extract_if(.., is_in_group).collect();
        let first_new = self.entries.len();
        for requested in breakpoints {
            let same = old.iter().position(|it| it.requested == requested);
            let mut entry = match same {
                Some(index) => old.swap_remove(index),
                None => self.new_entry(group, requested),
            };
            if let Some(console) = console.as_deref_mut() {
                if !entry.is_set(console.session()) {
                    entry.set(console, positions);
                }
                entry.reported = entry.state(console.session(), positions);
            }
            self.entries.push(entry);
        }
        if let Some(console) = console {
            // Two lines with no call may have moved to the same point.
            let numbers = old.iter().filter_map(Entry::number);
            let unused = numbers.filter(|&number| self.ids_of(number).next().is_none());
            unused.for_each(|number| console.session_mut().delete_point(number));
        }
        let entries = self.entries[first_new..].iter();
        entries.map(|entry| entry.reported.clone()).collect()
    }

    /// Takes every breakpoint out of a session.
    pub fn unset_all(&mut self, session: &mut Session) {
        for entry in &mut self.entries {
            if let Ok(added) = std::mem::replace(&mut entry.added, Err(String::new())) {
                session.delete_point(added.number);
            }
        }
    }

    pub fn set_all(&mut self, console: &mut Console, positions: &Positions) {
        for entry in &mut self.entries {
            entry.set(console, positions);
        }
    }

    /// The breakpoints that are no longer as the editor was last told.
    pub fn take_changes(&mut self, session: &Session, positions: &Positions) -> Vec<Breakpoint> {
        let change = |entry: &mut Entry| {
            let state = entry.state(session, positions);
            (std::mem::replace(&mut entry.reported, state.clone()) != state).then_some(state)
        };
        self.entries.iter_mut().filter_map(change).collect()
    }

    /// The breakpoints that a point stands for.
    pub fn ids_of(&self, number: usize) -> impl Iterator<Item = usize> {
        let entries = self.entries.iter();
        let entries = entries.filter(move |entry| entry.number() == Some(number));
        entries.map(|entry| entry.reported.id)
    }

    fn new_entry(&mut self, group: &Group, requested: RequestedBreakpoint) -> Entry {
        const NOT_RUNNING: &str = "nothing is being debugged yet";
        self.last_id += 1;
        let source = group.source().cloned();
        Entry {
            reported: Breakpoint {
                id: self.last_id,
                verified: false,
                message: Some(NOT_RUNNING.into()),
                line: source.is_some().then_some(requested.line),
                source,
            },
            group: group.clone(),
            requested,
            added: Err(NOT_RUNNING.into()),
        }
    }
}

impl Group {
    fn source(&self) -> Option<&Source> {
        match self {
            Self::Lines(source) => Some(source),
            _ => None,
        }
    }

    /// An editor may or may not give a source's name.
    fn is_same(&self, other: &Self) -> bool {
        match (self.source(), other.source()) {
            (Some(one), Some(other)) if one.source_reference > 0 => {
                one.source_reference == other.source_reference
            }
            (Some(one), Some(other)) => other.source_reference == 0 && one.path == other.path,
            _ => self == other,
        }
    }
}

impl Entry {
    fn number(&self) -> Option<usize> {
        Some(self.added.as_ref().ok()?.number)
    }

    fn is_set(&self, session: &Session) -> bool {
        self.number()
            .is_some_and(|number| session.points().get(number).is_some())
    }

    fn set(&mut self, console: &mut Console, positions: &Positions) {
        self.added = self.add_point(console, positions);
    }

    fn add_point(
        &self,
        console: &mut Console,
        positions: &Positions,
    ) -> Result<AddedPoint, String> {
        let requested = &self.requested;
        if given(&requested.log_message).is_some() {
            return Err("there are no log points; `:trace NAME` reports each call".into());
        }
        let hits_to_ignore = given(&requested.hit_condition).map(hits_to_ignore);
        let hits_to_ignore = hits_to_ignore.transpose()?;
        let point = self.point(console, positions)?;
        let session = console.session_mut();
        let added = session.add_point(point).map_err(|it| it.to_string())?;
        if let Some(hits) = hits_to_ignore {
            session.set_hits_to_ignore(added.number, hits);
        }
        Ok(added)
    }

    fn point(&self, console: &mut Console, positions: &Positions) -> Result<Point, String> {
        let (requested, condition) = (&self.requested, given(&self.requested.condition));
        let place = match &self.group {
            Group::Lines(source) => {
                let session = console.session_mut();
                let (source, line) = (find(source, session)?, requested.line);
                let line = session.line_with_call(source, positions.line_from_editor(line));
                BreakPlace::Line(line.map_err(|it| it.to_string())?)
            }
            _ if requested.name.is_empty() => return Err("it has no name".into()),
            Group::Functions => BreakPlace::Name(requested.name.clone()),
            Group::Data => {
                return match (condition, requested.access_type.as_deref()) {
                    (Some(_), _) => Err("a data breakpoint can have no condition".into()),
                    (_, None | Some("write")) => Ok(Point::Watch(requested.name.clone())),
                    _ => Err("a data breakpoint stops only at a change".into()),
                };
            }
        };
        let condition = condition.map(|text| console.condition(text));
        Ok(Point::Break { place, condition })
    }

    /// The console may have moved, disabled or deleted its point.
    fn state(&self, session: &Session, positions: &Positions) -> Breakpoint {
        let refused = |cause: &str| Breakpoint {
            verified: false,
            message: Some(cause.into()),
            ..self.reported.clone()
        };
        let added = match &self.added {
            Ok(added) => added,
            Err(cause) => return refused(cause),
        };
        let point = match session.points().get(added.number) {
            Some(entry) if entry.is_enabled => &entry.point,
            Some(_) => return refused("disabled at the console"),
            None => return refused("deleted at the console"),
        };
        let status = match &added.status {
            PointStatus::Hidden if session.shows_hidden() => &PointStatus::Ready,
            status => status,
        };
        let asked = positions.line_from_editor(self.requested.line);
        let remarks = Console::describe_point(point, status, Some(asked));
        Breakpoint {
            verified: *status != PointStatus::Hidden,
            message: Some(remarks).filter(|it| !it.is_empty()),
            line: point.line().map(|it| positions.line_to_editor(it.number)),
            ..self.reported.clone()
        }
    }
}

fn find(source: &Source, session: &mut Session) -> Result<SourceId, String> {
    let referred = Positions::referred_to(source.source_reference, session.sources());
    if let Some(referred) = referred {
        return Ok(referred);
    }
    let name = source.name.as_deref().map(Path::new);
    let path = source.path.as_deref().or(name);
    let path = path.ok_or("its source has neither a path nor a reference")?;
    session.find_file(path).map_err(|it| it.to_string())
}

/// Editors send an empty text for a field that has been cleared.
fn given(field: &Option<String>) -> Option<&str> {
    field.as_deref().filter(|text| !text.trim().is_empty())
}

/// Reads `N` or `>= N`, which stop from the Nth hit on.
fn hits_to_ignore(condition: &str) -> Result<u64, String> {
    let first: Option<u64> = condition
        .trim()
        .trim_start_matches(">=")
        .trim()
        .parse()
        .ok();
    let ignored = first.and_then(|first| first.checked_sub(1));
    ignored.ok_or_else(|| "a hit count is the number of the first hit to stop at".into())
}
