//! Breakpoints, watches and traces.

use crate::debug::Point;
use crate::engine::{Engine, PointKind, Scope};
use crate::languages::Language;
use crate::languages::gpm::LIBRARIES;
use crate::session::state::EditEffect;
use crate::session::target::Target;
use crate::session::{Elliott, Result, Session, SessionError};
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
}

impl Session {
    /// Sets a point. One that could never be hit is refused.
    pub fn add_point(&mut self, point: Point) -> Result<AddedPoint> {
        let (point, status) = self.resolve_point(point)?;
        Ok(AddedPoint {
            number: self.points_mut().add(point.clone()),
            point,
            status,
        })
    }

    /// Deletes the point with this number, or those with this name.
    pub fn delete_point(&mut self, which: &str) -> Result<()> {
        let matches =
            |number: usize, point: &Point| number.to_string() == which || point.name() == which;
        match self.points_mut().remove(matches) {
            true => Ok(()),
            false => Err(SessionError::NoSuchPoint(which.into())),
        }
    }

    pub fn delete_all_points(&mut self) {
        self.points_mut().remove(|_, _| true);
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
        self.points_mut().remove(|_, known| *known == point);
        if is_traced {
            self.add_point(point)?;
        }
        Ok(())
    }

    fn set_trace_flag(&mut self, name: String, is_traced: bool) -> Result<()> {
        let set = move |language: &mut Language| language.set_traced(&name, is_traced);
        match self.attached_run().map(|run| run.language().is_some()) {
            None => set(&mut self.change_workspace().language),
            Some(false) => set(&mut self.amend_workspace().language),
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
        let (name, links) = (point.name(), self.links());
        let (language, elliott) = (self.language_in_force(), self.machine());
        let link = links.iter().find(|link| link.name == name);
        let is_variable = point.kind() == PointKind::Watch && language.variable(name).is_some();
        let in_language = language.check_point(point.kind(), name);
        if elliott.address(name).is_ok() {
            let on_machine = elliott.check_whole_point(&point);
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
            Some(link) if link.scope == Scope::Library && self.is_hidden_break(&point) => {
                PointStatus::Hidden
            }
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

    /// A library's macro that has no description is its own, and nothing else calls it.
    fn is_hidden_break(&self, point: &Point) -> bool {
        let mut entries = LIBRARIES.iter().flat_map(|library| library.entries());
        point.kind() != PointKind::Watch
            && !self.shows_hidden()
            && !entries.any(|entry| entry.name == point.name())
    }
}
