//! Breakpoints, watches and traces.

use crate::debug::{Point, PointEntry};
use crate::engine::{Engine, MacroEngine, PointKind, Scope};
use crate::languages::Language;
use crate::languages::gpm::LIBRARIES;
use crate::session::state::EditEffect;
use crate::session::target::Target;
use crate::session::{Action, Elliott, Result, Session, SessionError};
use crate::source::nearest;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AddedPoint {
    pub number: usize,
    pub point: Point,
    pub status: PointStatus,
}

/// Whether a new point can be hit as things stand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PointStatus {
    Ready,
    /// Nothing has the name yet. It may be a slip for `near`.
    Pending {
        near: Option<String>,
    },
    /// Only a library calls it, and the library's calls are hidden.
    Hidden,
    /// It has a condition, so it stops at the macro's calls but not at the code that they wrote.
    ExpansionOnly,
}

impl Session {
    /// Sets a point. One that could never be hit is refused.
    pub fn add_point(&mut self, point: Point) -> Result<AddedPoint> {
        self.set_point(point, false)
    }

    /// Sets a point that is deleted once it has stopped a run.
    pub fn add_temporary_point(&mut self, point: Point) -> Result<AddedPoint> {
        self.set_point(point, true)
    }

    /// How often a point has been hit in the latest run, up to its present step.
    pub fn hit_count(&self, number: usize) -> usize {
        self.current_run()
            .map_or(0, |run| run.debugger.hit_count(number))
    }

    pub fn delete_point(&mut self, number: usize) {
        self.points_mut().remove(|known, _| known == number);
    }

    pub fn set_hits_to_ignore(&mut self, number: usize, hits: u64) {
        if let Some(entry) = self.points().get(number) {
            entry.hits_to_ignore.set(hits);
        }
    }

    /// `which` is as for [`select_points`](Self::select_points), here and in the next two.
    pub fn delete_points(&mut self, which: Option<&str>) -> Result<()> {
        let numbers = self.select_points(which)?;
        self.points_mut()
            .remove(|number, _| numbers.contains(&number));
        Ok(())
    }

    pub fn set_enabled(&mut self, which: Option<&str>, is_enabled: bool) -> Result<()> {
        self.change_points(which, |entry| entry.is_enabled = is_enabled)
    }

    /// Makes runs pass over the next so many hits.
    pub fn ignore_hits(&mut self, which: &str, hits: u64) -> Result<()> {
        let is_trace = |it: &PointEntry| matches!(it.point, Point::Trace(_));
        let numbers = self.select_points(Some(which))?;
        if numbers
            .iter()
            .filter_map(|&it| self.points().get(it))
            .all(is_trace)
        {
            return Err(SessionError::BadValue(
                "a trace never stops, so it has no hits to ignore".into(),
            ));
        }
        self.change_points(Some(which), |entry| entry.hits_to_ignore.set(hits))
    }

    /// The points with a number, a name or a `FILE:LINE`; those with several numbers; or else all.
    fn select_points(&self, which: Option<&str>) -> Result<Vec<usize>> {
        let Some(which) = which else {
            return Ok(self.points().iter().map(|(number, _)| number).collect());
        };
        self.points_called(which).or_else(|_| {
            let words = which.split_whitespace();
            let lists: Result<Vec<_>> = words.map(|word| self.points_called(word)).collect();
            Ok(lists?.concat())
        })
    }

    fn points_called(&self, name: &str) -> Result<Vec<usize>> {
        let is_called = |(number, entry): &(usize, &PointEntry)| {
            number.to_string() == name
                || entry.point.name() == Some(name)
                || entry
                    .point
                    .line()
                    .is_some_and(|line| line.to_string() == name)
        };
        let called = self.points().iter().filter(is_called);
        let numbers: Vec<usize> = called.map(|(number, _)| number).collect();
        match numbers.is_empty() {
            true => Err(SessionError::NoSuchPoint(name.into())),
            false => Ok(numbers),
        }
    }

    fn change_points(
        &mut self,
        which: Option<&str>,
        change: impl Fn(&mut PointEntry),
    ) -> Result<()> {
        let numbers = self.select_points(which)?;
        let points = self.points_mut().iter_mut();
        let points = points.filter(|(number, _)| numbers.contains(number));
        points.for_each(|(_, entry)| change(entry));
        Ok(())
    }

    pub(super) fn replace_point(&mut self, number: usize, point: Point) {
        if let Some((_, entry)) = self.points_mut().iter_mut().find(|it| it.0 == number) {
            entry.point = point;
        }
    }

    /// The point as it would be set, unless it could never be hit.
    pub fn check_point(&mut self, point: Point) -> Result<(Point, PointStatus)> {
        let (point, mut status) = self.resolve_point(point)?;
        if let (PointStatus::Pending { near }, Some(name)) = (&mut status, point.name()) {
            let later: Vec<_> = self.later_links().into_iter().map(|it| it.name).collect();
            match later.iter().any(|it| it == name) {
                true => status = PointStatus::Ready,
                false => *near = near.take().or_else(|| nearest(name, later)),
            }
        }
        Ok((point, status))
    }

    fn set_point(&mut self, point: Point, is_temporary: bool) -> Result<AddedPoint> {
        let (point, status) = self.check_point(point)?;
        Ok(AddedPoint {
            number: self.points_mut().add(point.clone(), is_temporary),
            point,
            status,
        })
    }

    /// Reports each entry to a macro or label, or stops doing so.
    pub fn set_traced(&mut self, name: &str, is_traced: bool) -> Result<()> {
        let definitions = self.definitions(name);
        if definitions.is_ok() && self.language_in_force().has_trace_flags() {
            return self.set_trace_flag(name.to_owned(), is_traced);
        }
        if self.workspace().elliott.address(name).is_err() {
            definitions?;
        }
        let point = Point::Trace(name.into());
        self.points_mut().remove(|_, known| known.point == point);
        if is_traced {
            self.add_point(point)?;
        }
        Ok(())
    }

    fn set_trace_flag(&mut self, name: String, is_traced: bool) -> Result<()> {
        let action = Action::SetTraced(name.clone(), is_traced);
        let set = move |language: &mut Language| language.set_traced(&name, is_traced);
        match self.attached_run().map(|run| run.language().is_some()) {
            None => self.change(action)?,
            Some(false) => drop(self.amend(|session| session.perform(&action))?),
            Some(true) => self.edit(EditEffect::MayChangeOutput, move |target| {
                if let Target::Macros(language) = target {
                    set(language);
                }
            })?,
        }
        Ok(())
    }

    /// A name is a macro's if there is one, then a place in the 903, and otherwise the language's.
    fn resolve_point(&self, point: Point) -> Result<(Point, PointStatus)> {
        let Some(name) = point.name() else {
            return self.resolve_line(point);
        };
        let links = self.links();
        let (language, elliott) = (self.language_in_force(), self.machine());
        let link = links.iter().find(|link| link.name == name);
        let is_variable = point.kind() == PointKind::Watch && language.variable(name).is_some();
        let in_language = language.check_point(point.kind(), name);
        if elliott.address(name).is_ok() {
            let on_machine = elliott.check_condition(point.condition(), self.language());
            // A number is also a name, but one that is seldom given to a macro.
            let checked = on_machine.or_else(|cause| link.ok_or(cause).and(in_language));
            checked.map_err(SessionError::PointCannotFire)?;
            return Ok((point, PointStatus::Ready));
        }
        let is_for_machine = elliott.has_program() || self.is_machine_stopped();
        if let (Point::Watch(_), None, false, true) = (&point, link, is_variable, is_for_machine)
            && let Some(register) = Elliott::watched_register(name)
        {
            return Ok((Point::Watch(register.into()), PointStatus::Ready));
        }
        in_language.map_err(SessionError::PointCannotFire)?;
        let status = match link {
            Some(link)
                if link.scope == Scope::Library && self.is_hidden_break(point.kind(), name) =>
            {
                PointStatus::Hidden
            }
            Some(_) if is_for_machine && point.condition().is_some() => PointStatus::ExpansionOnly,
            Some(_) => PointStatus::Ready,
            None if is_variable => PointStatus::Ready,
            None => {
                let names = links.iter().map(|link| link.name.clone());
                PointStatus::Pending {
                    near: nearest(name, names.chain(elliott.labels())),
                }
            }
        };
        Ok((point, status))
    }

    fn resolve_line(&self, point: Point) -> Result<(Point, PointStatus)> {
        let (sources, elliott) = (self.sources(), self.machine());
        let copies = point.line().map(|line| sources.positions_of(line));
        let mut copies = copies.iter().flatten().map(|line| line.start.source());
        if copies.clone().any(|source| elliott.is_written_in(source)) {
            let checked = elliott.check_condition(point.condition(), self.language());
            checked.map_err(SessionError::PointCannotFire)?;
        }
        let is_hidden = !self.shows_hidden() && copies.any(|it| sources.is_built_in(it));
        let status = match is_hidden {
            true => PointStatus::Hidden,
            false => PointStatus::Ready,
        };
        Ok((point, status))
    }

    /// A library's macro that has no description is its own, and nothing else calls it.
    fn is_hidden_break(&self, kind: PointKind, name: &str) -> bool {
        let mut entries = LIBRARIES.iter().flat_map(|library| library.descriptions());
        kind != PointKind::Watch && !self.shows_hidden() && !entries.any(|entry| entry.name == name)
    }
}
