//! Files and their lines: finding them, and choosing which to list.

use super::chains::definitions_among;
use crate::debug::{BreakPlace, Debugger, LookAhead, Point};
use crate::engine::{CodeOrigin, Engine, Link, MacroEngine};
use crate::session::target::Target;
use crate::session::{Notice, Result, Session, SessionError};
use crate::source::{FileLine, Line, SourceId, Span};
use indexmap::IndexMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::rc::Rc;

/// How many lines a listing has on each side of its subject.
const CONTEXT_LINES: u64 = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceListing {
    pub source: SourceId,
    /// Some may be past the source's ends.
    pub lines: RangeInclusive<u64>,
}

impl Session {
    /// The file that a user means by `path`. One that the stopped run reads comes first, even if
    /// `path` is only the end of its path; then one that is there, or that INCLUDE would find.
    pub fn find_file(&mut self, path: &Path) -> Result<SourceId> {
        let sources = self.sources();
        let is_typed = |&id: &SourceId| sources.path(id).is_none() && sources.file(id) == path;
        if let Some(typed) = sources.ids().rfind(is_typed) {
            return Ok(typed);
        }
        if !self.has_read(path) {
            self.look_ahead(None);
        }
        if path.is_file() && (self.has_read(path) || !self.has_stopped_run()) {
            return Ok(self.host().preview(path)?);
        }
        match self.known_file(path)? {
            Some(source) => Ok(source),
            None => Ok(self.host().preview_included(path)?),
        }
    }

    /// The file of the selected frame, or else the latest that was read.
    pub fn current_file(&self) -> Option<SourceId> {
        let sources = self.sources();
        let latest = || sources.ids().rfind(|&id| sources.path(id).is_some());
        let at_stop = self.place_of_stop().map(|it| it.start.source());
        at_stop.or_else(latest)
    }

    /// The first line from `number` on at which a breakpoint could stop.
    pub fn line_with_call(&mut self, source: SourceId, number: u64) -> Result<FileLine> {
        let at_once = self.find_call(source, number, None);
        let found = at_once.filter(|&found| found == number).or_else(|| {
            let ahead = self.look_ahead(Some(source));
            self.find_call(source, number, ahead.as_deref())
        });
        let line = self.existing_line(source, found.unwrap_or(number))?;
        match found {
            Some(_) => Ok(line),
            None => Err(SessionError::NoCallFrom(line)),
        }
    }

    /// The lines around the selected frame's call, or the fault.
    pub fn list_stop(&self) -> Option<SourceListing> {
        let start = self.place_of_stop()?.start;
        Some(around(start.source(), self.sources().locate(start)?.line))
    }

    pub fn list_line(&self, source: SourceId, number: u64) -> Result<SourceListing> {
        self.existing_line(source, number)?;
        Ok(around(self.copy_with_line(source, number), number))
    }

    /// The lines that define a macro, even if the run has yet to reach them.
    pub fn list_macro(&mut self, name: &str) -> Result<SourceListing> {
        let mut links = self.links();
        if !links.iter().any(|link| link.name == name) {
            links.extend(self.later_links());
        }
        let Link {
            text, defined_at, ..
        } = definitions_among(links, name)?.swap_remove(0);
        let place = defined_at.and_then(|at| Some((at.source(), self.sources().locate(at)?.line)));
        let (source, first) = place.ok_or_else(|| SessionError::NoSource(name.into()))?;
        Ok(SourceListing {
            source,
            lines: first.saturating_sub(1)..=first + text.matches('\n').count() as u64 + 2,
        })
    }

    /// The source text of the selected frame, or of the fault if there is no frame.
    pub fn place_of_stop(&self) -> Option<Span> {
        let level = self.stopped_run()?.level(self.shows_hidden());
        let of_frame = level.and_then(|level| self.place_of_frame(level).ok()?);
        of_frame.or_else(|| Some(self.fault()?.diagnostic.places.first()?.0))
    }

    /// The chain that the stopped expansion will end with, as far as can be seen.
    pub(super) fn later_links(&mut self) -> Vec<Link> {
        let links = self
            .look_ahead(None)
            .and_then(|it| it.engine.language()?.links(None));
        links.unwrap_or_default()
    }

    /// Checks each line's breakpoint against its file, which may have been edited.
    pub(super) fn move_lines_to_calls(&mut self) -> Result<()> {
        // A line may have no call, and yet give instructions to a program that is still to come.
        if self.current_run().is_some_and(|run| run.assembles_output()) {
            return Ok(());
        }
        let points = self.points().iter();
        let points: Vec<_> = points.map(|(n, entry)| (n, entry.point.clone())).collect();
        for (number, mut point) in points {
            let Point::Break {
                place: BreakPlace::Line(line),
                ..
            } = &mut point
            else {
                continue;
            };
            let source = self.find_file(Path::new(&line.name));
            let notice = match source.and_then(|it| self.line_with_call(it, line.number)) {
                Ok(found) if found.number == line.number => continue,
                Ok(found) => {
                    let from = std::mem::replace(line, found).number;
                    self.replace_point(number, point.clone());
                    Notice::PointMoved {
                        number,
                        point,
                        from,
                    }
                }
                Err(error) => Notice::PointCannotFire(number, error.to_string()),
            };
            self.host().notify(notice)?;
        }
        Ok(())
    }

    fn has_read(&self, path: &Path) -> bool {
        let is_known = |file: &Path| {
            self.sources()
                .ids()
                .any(|it| self.sources().path(it) == Some(file))
        };
        path.canonicalize().is_ok_and(|file| is_known(&file))
    }

    fn known_file(&self, path: &Path) -> Result<Option<SourceId>> {
        let sources = self.sources();
        let ends_so = |&id: &SourceId| {
            sources.file(id).ends_with(path) || Path::new(sources.name(id)).ends_with(path)
        };
        let latest = sources
            .ids()
            .filter(ends_so)
            .map(|id| (sources.file(id), id));
        let latest: IndexMap<&Path, SourceId> = latest.collect();
        match latest.values().collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [&only] => Ok(Some(only)),
            [&one, &other, ..] => Err(SessionError::AmbiguousFile(
                [one, other].map(|id| sources.name(id).to_owned()),
            )),
        }
    }

    /// Runs a copy of the expansion that is stopped. If that does not reach `file`, it runs `file`.
    fn look_ahead(&mut self, file: Option<SourceId>) -> Option<Rc<LookAhead<Target>>> {
        let of_run = self.look_ahead_in_run();
        let reaches =
            |ahead: &LookAhead<Target>, file| ahead.calls.iter().any(|it| it.source() == file);
        match file {
            Some(file) if !of_run.as_ref().is_some_and(|it| reaches(it, file)) => {
                let mut language = of_run.and_then(|it| it.engine.language().cloned());
                let language = language.get_or_insert_with(|| self.language().clone());
                let mut fork = language.clone();
                fork.start_file(file, &self.sources().text(file));
                let interrupted = self.interrupted();
                let debugger = Debugger::new(Target::Macros(fork));
                Some(debugger.look_ahead(&interrupted, self.host()).into())
            }
            _ => of_run,
        }
    }

    fn find_call(
        &self,
        source: SourceId,
        from: u64,
        ahead: Option<&LookAhead<Target>>,
    ) -> Option<u64> {
        let (sources, elliott) = (self.sources(), self.machine());
        let later = ahead.and_then(|ahead| ahead.engine.language());
        let languages = later.into_iter().chain([self.language_in_force()]);
        let languages: Vec<_> = languages
            .map(|it| it.for_file(&sources.text(source)))
            .collect();
        let has_call = |line: &Line| {
            let is_entered = |it: &LookAhead<_>| it.calls.range(line.positions()).next().is_some();
            languages.iter().any(|it| it.has_call(line.text)) || ahead.is_some_and(is_entered)
        };
        let has_code = |line: &Line| {
            let code = elliott.instructions_from(CodeOrigin::Text(&line.positions()));
            !code.is_empty()
        };
        let is_macros = !self.copies(source).any(|it| elliott.is_written_in(it));
        let first_in = |copy: SourceId| {
            let mut lines = sources.lines(copy).skip_while(|line| line.number < from);
            let found = lines.find(|line| is_macros && has_call(line) || has_code(line));
            found.map(|line| line.number)
        };
        match sources.path(source) {
            Some(_) => self.copies(source).find_map(first_in),
            None => self.copies(source).filter_map(first_in).min(),
        }
    }

    /// The sources that hold the same file, newest first. Typed text has one for each entry.
    fn copies(&self, source: SourceId) -> impl Iterator<Item = SourceId> {
        let sources = self.sources();
        let copies = sources.ids().rev();
        copies.filter(move |&id| sources.file(id) == sources.file(source))
    }

    fn copy_with_line(&self, source: SourceId, number: u64) -> SourceId {
        let has_line = |&id: &SourceId| self.sources().lines(id).any(|it| it.number == number);
        let mut copies = [source].into_iter().chain(self.copies(source));
        copies.find(has_line).unwrap_or(source)
    }

    fn existing_line(&self, source: SourceId, number: u64) -> Result<FileLine> {
        let sources = self.sources();
        let line = FileLine {
            file: sources.file(source).to_owned(),
            name: sources.name(source).to_owned(),
            number,
        };
        match sources.lines(source).last().map_or(0, |last| last.number) {
            last if number <= last => Ok(line),
            last => Err(SessionError::NoSuchSourceLine { line, last }),
        }
    }
}

fn around(source: SourceId, line: u64) -> SourceListing {
    let first = line.saturating_sub(CONTEXT_LINES).max(1);
    SourceListing {
        source,
        lines: first..=first + 2 * CONTEXT_LINES,
    }
}
