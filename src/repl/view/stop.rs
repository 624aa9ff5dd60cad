//! How a stop, a stack and the end of a run are drawn.

use super::{machine, source};
use crate::engine::{Change, Frame, FrameState, Scan};
use crate::repl::style::{self, highlight};
use crate::session::{self, CallView, Ending, ScanOwner, Session, Stack, StopReason, StopView};
use crate::source::{Window, count, one_line, shorten};
use colored::Colorize;
use unicode_width::UnicodeWidthStr;

const INDENT: &str = "   ";

/// Characters shown on each side of the point of scan.
const SCAN_CONTEXT: usize = 48;

/// How many items a stop gives a line each, when they do not fit its heading.
const MAX_ITEMS_LISTED: usize = 9;

/// A deeper stack is listed by its two ends.
const MAX_FRAMES_LISTED: usize = 200;

const PLOT_HINT: &str = "\nthe plotter has drawn; :plot FILE.svg keeps the picture";

const NO_CALL: &str = "no call is in progress";

pub fn stop(reasons: &[StopReason], session: &Session) -> String {
    let lines = reasons
        .iter()
        .filter_map(|it| Some(format!("{}\n", reason(it, session)?.yellow())));
    lines.collect::<String>() + &selected_frame(session, None)
}

/// The selected frame, and the output so far. With `items`, also those and where it was called.
pub fn selected_frame(session: &Session, items: Option<&[String]>) -> String {
    match session.stop_view() {
        Some(StopView::Call(view)) => call(&view, items, session),
        Some(StopView::Instruction(view)) => machine::instruction(&view, session),
        None => NO_CALL.into(),
    }
}

pub fn ending(ending: &Ending) -> String {
    match ending {
        Ending::Expanded {
            steps,
            was_debugged: true,
        } => format!("finished after {}", count(steps, "step")),
        Ending::Evaluated { is_blank: true } => {
            "(no output; definitions made at a stop are not kept, and :abort leaves the stop)"
                .into()
        }
        Ending::Expanded { .. } | Ending::Evaluated { .. } | Ending::JobDone => String::new(),
        Ending::Interrupted => "interrupted".into(),
        Ending::DynamicStop {
            at,
            instructions,
            accumulator,
            has_plotted,
        } => format!(
            "dynamic stop at {at} after {}, with A={}{}",
            count(instructions, "instruction"),
            accumulator.signed(),
            if *has_plotted { PLOT_HINT } else { "" }
        ),
    }
}

pub fn stack(stack: &Stack, session: &Session) -> session::Result<String> {
    let line = |&level: &usize| {
        let marker = if stack.selected == Some(level) {
            '>'
        } else {
            ' '
        };
        let frame = session.frame(level)?.describe(session.sources());
        Ok(format!("{marker} #{level} {frame}\n"))
    };
    let lines = |levels: &[usize]| levels.iter().map(line).collect::<session::Result<String>>();
    let (levels, end) = (&stack.levels, MAX_FRAMES_LISTED / 4);
    let mut listing = match levels.len() {
        0 => NO_CALL.into(),
        1..=MAX_FRAMES_LISTED => lines(levels)?,
        len => format!(
            "{}  … {}, which :frame N shows …\n{}",
            lines(&levels[..end])?,
            count(len - 2 * end, "more frame"),
            lines(&levels[len - end..])?
        ),
    };
    if stack.hidden > 0 {
        let hidden = count(stack.hidden, "frame");
        listing += &format!("  ({hidden} in the prelude; :prelude show lists them)");
    }
    Ok(listing)
}

pub fn reason(reason: &StopReason, session: &Session) -> Option<String> {
    Some(match reason {
        StopReason::Arrived => return None,
        StopReason::Interrupted => "interrupted".into(),
        StopReason::Fault => "stopped after a fault".into(),
        StopReason::Breakpoint { number, hits: ..=1 } => format!("breakpoint {number}"),
        StopReason::Breakpoint { number, hits } => format!("breakpoint {number}, hit {hits}"),
        StopReason::BadCondition(number, fault) => {
            let fault = fault
                .diagnostic
                .render(session.sources(), style::of_output());
            format!(
                "breakpoint {number}, whose condition failed:\n{}",
                fault.trim_end()
            )
        }
        StopReason::Watch {
            number,
            name,
            change,
            value,
        } => {
            let change = match change {
                Change::Defined => "is defined",
                Change::Updated => "is updated",
                Change::Ended => "goes out of scope",
            };
            let (name, value) = (one_line(name), value.as_deref().unwrap_or("undefined"));
            format!(
                "watch {number}: {name} {change}, and is now {}",
                one_line(value)
            )
        }
    })
}

/// The call as it was written, and then as it is. Text that was computed is shown at its point of scan.
fn call(view: &CallView, items: Option<&[String]>, session: &Session) -> String {
    let (frame, room) = (&view.frame, style::width() - INDENT.len());
    let written = frame.called_at.and_then(|it| source::snippet(it, session));
    let (heading, has_whole_items) = heading(view.level, frame);
    let mut lines: Vec<String> = Vec::new();
    if let Some(items) = items {
        let line = |(item, number): (&String, _)| format!("item {number}: {}", shorten(item, 400));
        lines.extend(items.iter().zip(1_usize..).map(line));
        lines.extend(Some(frame.locations(session.sources())).filter(|it| !it.is_empty()));
    } else {
        if !has_whole_items {
            lines.extend(item_lines(&frame.items, room));
        }
        lines.extend(frame.folding());
    }
    lines.extend(
        frame
            .details
            .iter()
            .map(|it| Window::head(&one_line(it), room)),
    );
    if let Some((owner, scan)) = &view.scan
        && (written.is_none() || frame.is_computed || items.is_some() && *owner == ScanOwner::Frame)
    {
        lines.extend(scan_lines(owner, scan, room, session));
    }
    let (label, output) = ("output so far:", session.output_so_far());
    if !output.is_empty() {
        let end = Window::tail(&tail(output, 60), room.saturating_sub(label.len() + 1));
        lines.push(format!("{} {end}", label.dimmed()));
    }
    let body: String = lines.iter().map(|it| format!("{INDENT}{it}\n")).collect();
    format!("{}{}\n{body}", written.unwrap_or_default(), heading.bold())
}

/// Also tells whether it shows every item whole.
fn heading(level: usize, frame: &Frame) -> (String, bool) {
    let (name, summary) = (shorten(&frame.name, 32), frame.summary());
    let items = &summary[name.len()..];
    let (start, rest) = match &frame.state {
        FrameState::Collecting => (format!("#{level} collecting {name}"), items.to_owned()),
        FrameState::Entered => (format!("#{level} enter {name}"), items.to_owned()),
        FrameState::Gave(result) => {
            let result = if result.is_empty() { "nothing" } else { result };
            let given = Some(format!("  (for{items})")).filter(|_| !items.is_empty());
            let start = format!("#{level} {name} gave {}", shorten(result, 60));
            (start, given.unwrap_or_default())
        }
    };
    match start.width() + rest.width() <= style::width() {
        true => (start + &rest, frame.is_summary_whole()),
        false => (Window::head(&start, style::width()), false),
    }
}

fn item_lines(items: &[String], room: usize) -> impl Iterator<Item = String> {
    let line = move |(item, number): (&String, usize)| {
        Window::head(&format!("item {number}: {}", shorten(item, room)), room)
    };
    let more = (items.len() > MAX_ITEMS_LISTED).then(|| "… :frame shows them all".to_owned());
    items.iter().zip(1..=MAX_ITEMS_LISTED).map(line).chain(more)
}

/// The text, and under it a caret at the point of scan.
fn scan_lines(owner: &ScanOwner, scan: &Scan, room: usize, session: &Session) -> [String; 2] {
    let label = match owner {
        ScanOwner::Frame => String::new(),
        ScanOwner::Caller(name) => format!("in {}: ", Window::head(&shorten(name, 20), room / 4)),
    };
    let (before, after) = (
        tail(&scan.before, SCAN_CONTEXT),
        shorten(&scan.after, SCAN_CONTEXT),
    );
    let room = room - label.width();
    let before = Window::tail(&before, room - after.width().clamp(1, room / 3));
    let after = Window::head(&after, room - before.width());
    let text = highlight(
        &(before.clone() + &after),
        session.language_in_force().marks(),
        &[],
    );
    let indent = " ".repeat(label.width() + before.width());
    [
        format!("{}{text}", label.dimmed()),
        format!("{indent}{}", "^".green().bold()),
    ]
}

/// The last `most` characters of a text, on one line.
fn tail(text: &str, most: usize) -> String {
    match text.char_indices().rev().nth(most) {
        Some((cut, character)) => format!("…{}", one_line(&text[cut + character.len_utf8()..])),
        None => one_line(text),
    }
}
