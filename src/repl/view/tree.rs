//! How the tree of calls is drawn.

use super::source;
use crate::engine::{Frame, FrameState};
use crate::repl::style;
use crate::session::{CallTree, TreeContent, TreeRow};
use crate::source::{Sources, Window, count, shorten};
use colored::Colorize;
use unicode_width::UnicodeWidthStr;

/// The columns that a call keeps, however deep it stands.
const MIN_CALL_WIDTH: usize = 16;

const MAX_RESULT_CHARS: usize = 60;

pub fn tree(tree: &CallTree, sources: &Sources) -> String {
    let (mut text, width) = (String::new(), style::width());
    for (row, branches) in tree.rows.iter().zip(branches(&tree.rows)) {
        let branches = Window::tail(&branches, width - MIN_CALL_WIDTH);
        let room = width - branches.width();
        let line = match &row.content {
            TreeContent::Repeats {
                names,
                calls_inside,
            } => {
                let line = repeats(names) + &count_inside(*calls_inside);
                Window::head(&line, room).dimmed().to_string()
            }
            TreeContent::Call {
                frame,
                has_returned,
                calls_inside,
            } => call(frame, *has_returned, *calls_inside, room, sources),
        };
        text += &format!("{}{line}\n", branches.dimmed());
    }
    match tree.calls_left_out {
        0 if text.is_empty() => "the run makes no call".into(),
        0 => text,
        calls => format!("{text}… and {}, with no room", count(calls, "later call")),
    }
}

/// The lines that lead to each row. They depend on the rows below it.
fn branches(rows: &[TreeRow]) -> Vec<String> {
    // Whether each depth has a later row under the same parent.
    let mut goes_on: Vec<bool> = Vec::new();
    let of_row = |row: &TreeRow| {
        goes_on.resize(row.depth + 1, false);
        let piece = |depth: usize| match (depth == row.depth, goes_on[depth]) {
            (true, true) => "├ ",
            (true, false) => "└ ",
            (false, true) => "│ ",
            (false, false) => "  ",
        };
        let branches: String = (1..=row.depth).map(piece).collect();
        goes_on[row.depth] = true;
        branches
    };
    let mut all: Vec<String> = rows.iter().rev().map(of_row).collect();
    all.reverse();
    all
}

fn repeats(names: &[(String, u64)]) -> String {
    let of_name = |(name, calls): &(String, u64)| format!("{} × {calls}", shorten(name, 32));
    let names: Vec<_> = names.iter().map(of_name).collect();
    format!("… {}", names.join(", "))
}

/// The items and the result share the room. The call's line is given if there is any left.
fn call(frame: &Frame, has_returned: bool, inside: u64, room: usize, sources: &Sources) -> String {
    let result = match &frame.state {
        FrameState::Gave(result) if result.is_empty() => String::new(),
        FrameState::Gave(result) => format!(" → {}", shorten(result, MAX_RESULT_CHARS)),
        _ if has_returned => String::new(),
        FrameState::Collecting => " (collecting)".into(),
        FrameState::Entered => " (in progress)".into(),
    };
    let inside = count_inside(inside);
    let room = room.saturating_sub(inside.width());
    let summary = Window::head(&frame.summary(), room - result.width().min(room / 2));
    let result = Window::head(&result, room.saturating_sub(summary.width()));
    let place = frame
        .called_at
        .and_then(|it| source::file_line(it.start, sources));
    let place = place
        .map(|it| format!("  {it}"))
        .filter(|place| summary.width() + result.width() + place.width() <= room);
    let notes = inside + &place.unwrap_or_default();
    format!("{summary}{}{}", result.green(), notes.dimmed())
}

fn count_inside(calls: u64) -> String {
    match calls {
        0 => String::new(),
        calls => format!(" [+{calls}]"),
    }
}
