//! How points and displays are drawn.

use crate::repl::error::did_you_mean;
use crate::session::{AddedPoint, DisplayValue, Point, PointEntry, PointStatus, Session};
use crate::source::{count, one_line, shorten};

const MAX_VALUE_CHARS: usize = 400;

pub fn points(session: &Session) -> String {
    let line = |(number, entry): (usize, &PointEntry)| {
        let (hits, to_ignore) = (session.hit_count(number), entry.hits_to_ignore.get());
        let facts = [
            (hits > 0).then(|| format!("hit {}", count(hits, "time"))),
            (to_ignore > 0).then(|| format!("ignores {}", count(to_ignore, "more hit"))),
            entry.is_temporary.then(|| "temporary".into()),
            (!entry.is_enabled).then(|| "disabled".into()),
        ];
        let facts = facts.into_iter().flatten().collect();
        format!("{number}: {}{}\n", entry.point, remarks(facts))
    };
    match session.points().is_empty() {
        true => "no points are set".into(),
        false => session.points().iter().map(line).collect(),
    }
}

/// `asked` is the line that the user gave, if they gave one.
pub fn added_point(added: &AddedPoint, asked: Option<u64>, is_temporary: bool) -> String {
    let remarks = point_remarks(&added.point, &added.status, asked, is_temporary);
    format!("{}: {}{remarks}", added.number, added.point)
}

/// What the user should know of a new point, in brackets, if there is anything.
pub fn point_remarks(
    point: &Point,
    status: &PointStatus,
    asked: Option<u64>,
    is_temporary: bool,
) -> String {
    remarks(point_facts(point, status, asked, is_temporary))
}

pub fn point_facts(
    point: &Point,
    status: &PointStatus,
    asked: Option<u64>,
    is_temporary: bool,
) -> Vec<String> {
    let status = match status {
        PointStatus::Ready => None,
        PointStatus::Pending { near: None } => Some("not defined yet".into()),
        PointStatus::Pending { near: Some(near) } => {
            Some(format!("not defined yet; {}", did_you_mean(near)))
        }
        PointStatus::Hidden => Some("the prelude's own: it stops only after :prelude show".into()),
        PointStatus::ExpansionOnly => {
            Some("with a condition, it does not stop at the program's code".into())
        }
    };
    let moved = asked.filter(|&it| point.line().is_some_and(|line| line.number != it));
    let facts = [
        moved.map(moved_from),
        is_temporary.then(|| "temporary".into()),
        status,
    ];
    facts.into_iter().flatten().collect()
}

pub fn moved_from(line: u64) -> String {
    format!("moved from line {line}, which has no call")
}

pub fn display(display: &DisplayValue) -> String {
    let (number, text) = (display.number, one_line(&display.text));
    match &display.value {
        Ok(value) => format!("{number}: {text} = {}\n", shorten(value, MAX_VALUE_CHARS)),
        Err(cause) => format!("{number}: {text} has no value here: {}\n", one_line(cause)),
    }
}

fn remarks(facts: Vec<String>) -> String {
    match facts.is_empty() {
        true => String::new(),
        false => format!("  ({})", facts.join(", ")),
    }
}
