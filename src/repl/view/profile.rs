//! How a profile is drawn: as a table, and as stacks for flame graph tools.

use super::source;
use crate::repl::style;
use crate::session::{Profile, ProfileRow};
use crate::source::{Sources, Window, count, one_line};
use colored::Colorize;
use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

const HEADINGS: [&str; 4] = ["calls", "own", "total", "output"];

/// The columns that a name keeps, however wide the numbers are.
const MIN_NAME_WIDTH: usize = 8;
const MAX_NAME_WIDTH: usize = 32;

pub fn profile(profile: &Profile, sources: &Sources) -> String {
    let numbers = |row: &ProfileRow| {
        let costs = row.costs;
        [
            costs.calls,
            costs.own_steps,
            costs.total_steps,
            costs.output,
        ]
        .map(|it| it.to_string())
    };
    let widths: [usize; 4] = std::array::from_fn(|column| {
        let cells = profile.rows.iter().map(|row| numbers(row)[column].len());
        cells.fold(HEADINGS[column].len(), usize::max)
    });
    let aligned = |cells: [String; 4]| -> String {
        let cells = cells.iter().zip(widths);
        cells.map(|(it, width)| format!("{it:>width$}  ")).collect()
    };
    let headings = aligned(HEADINGS.map(String::from));
    let room = style::width().saturating_sub(headings.len());
    let names = profile.rows.iter().map(|row| one_line(&row.name).width());
    let name_width = names.max().unwrap_or_default();
    let name_width = name_width.min(room.clamp(MIN_NAME_WIDTH, MAX_NAME_WIDTH));
    let line = |row: &ProfileRow| {
        let name = Window::head(&one_line(&row.name), name_width);
        let place = place(row, sources).filter(|it| name_width + 2 + it.width() <= room);
        let gap = " ".repeat(name_width - name.width() + 2);
        let place = place.map(|place| format!("{gap}{}", place.dimmed()));
        format!(
            "{}{name}{}\n",
            aligned(numbers(row)),
            place.unwrap_or_default()
        )
    };
    format!(
        "{}\n{}{} in all\n",
        format!("{headings}name").bold(),
        profile.rows.iter().map(line).collect::<String>(),
        count(profile.steps, "step")
    )
}

/// A line for each stack: its names between semicolons, and then its own steps.
pub fn folded_stacks(profile: &Profile) -> String {
    let spell = |name: &str| match name.trim() {
        "" => "(blank)".to_owned(),
        _ => one_line(name).replace(';', ":"),
    };
    // Two definitions may have one name.
    let mut steps_of: IndexMap<String, u64> = IndexMap::new();
    for (names, steps) in profile.stacks() {
        let names: Vec<_> = names.into_iter().map(spell).collect();
        *steps_of.entry(names.join(";")).or_default() += steps;
    }
    steps_of.sort_unstable_keys();
    let lines = steps_of.iter();
    lines.map(|(it, steps)| format!("{it} {steps}\n")).collect()
}

/// What must be said of the folded stacks, if anything.
pub fn folding_note(profile: &Profile) -> Option<&'static str> {
    profile.has_cut_stacks.then_some(
        "note: some stacks were too deep or too many to keep; their steps are counted in their callers\n",
    )
}

fn place(row: &ProfileRow, sources: &Sources) -> Option<String> {
    let defined_at = row.defined_at?;
    match sources.is_built_in(defined_at.source()) {
        true => Some(one_line(sources.name(defined_at.source()))),
        false => source::file_line(defined_at, sources),
    }
}
