//! How a stop, a stack and the end of a run are drawn.

use super::machine;
use crate::engine::{Change, Frame, FrameState, Scan};
use crate::repl::style::highlight;
use crate::session::{self, CallView, Ending, ScanOwner, Session, Stack, StopReason, StopView};
use crate::source::{count, one_line, shorten};
use colored::Colorize;
use unicode_width::UnicodeWidthStr;

const INDENT: &str = "   ";

/// Characters shown on each side of the point of scan.
const SCAN_CONTEXT: usize = 48;

/// A deeper stack is listed by its two ends.
const MAX_FRAMES_LISTED: usize = 200;

const PLOT_HINT: &str = "\nthe plotter has drawn; :plot FILE.svg keeps the picture";

const NO_CALL: &str = "no call is in progress";

pub fn stop(reasons: &[StopReason], session: &Session) -> String {
    let lines = reasons
        .iter()
        .map(|it| format!("{}\n", reason(it).yellow()));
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
        Ending::Expanded { .. } | Ending::Evaluated { .. } => String::new(),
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

fn reason(reason: &StopReason) -> String {
    match reason {
        StopReason::Interrupted => "interrupted".into(),
        StopReason::Fault => "stopped after a fault".into(),
        StopReason::Breakpoint(number) => format!("breakpoint {number}"),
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
    }
}

fn call(view: &CallView, items: Option<&[String]>, session: &Session) -> String {
    let mut lines: Vec<String> = Vec::new();
    if let Some(items) = items {
        let line = |(item, number): (&String, _)| format!("item {number}: {}", shorten(item, 400));
        lines.extend(items.iter().zip(1_usize..).map(line));
        lines.extend(Some(view.frame.locations(session.sources())).filter(|it| !it.is_empty()));
    }
    lines.extend(view.frame.details.iter().map(|detail| one_line(detail)));
    if let Some((owner, scan)) = &view.scan {
        lines.extend(scan_lines(owner, scan, session));
    }
    let output = session.output_so_far();
    if !output.is_empty() {
        lines.push(format!(
            "{} {}",
            "output so far:".dimmed(),
            tail(output, 60)
        ));
    }
    let body: String = lines.iter().map(|it| format!("{INDENT}{it}\n")).collect();
    format!("{}\n{body}", heading(view.level, &view.frame).bold())
}

fn heading(level: usize, frame: &Frame) -> String {
    let (name, summary) = (shorten(&frame.name, 32), frame.summary());
    let given = match &summary[name.len()..] {
        "" => String::new(),
        items => format!("  (for{items})"),
    };
    match &frame.state {
        FrameState::Collecting => format!("#{level} collecting {summary}"),
        FrameState::Entered => format!("#{level} enter {summary}"),
        FrameState::Gave(result) if result.is_empty() => {
            format!("#{level} {name} gave nothing{given}")
        }
        FrameState::Gave(result) => format!("#{level} {name} gave {}{given}", shorten(result, 60)),
    }
}

/// The text, and under it a caret at the point of scan.
fn scan_lines(owner: &ScanOwner, scan: &Scan, session: &Session) -> [String; 2] {
    let label = match owner {
        ScanOwner::Frame => None,
        ScanOwner::Caller(name) => Some(format!("in {}: ", shorten(name, 20))),
        ScanOwner::Source(at) => session.sources().locate(*at).map(|at| format!("at {at}: ")),
    };
    let (label, before) = (label.unwrap_or_default(), tail(&scan.before, SCAN_CONTEXT));
    let text = format!("{before}{}", shorten(&scan.after, SCAN_CONTEXT));
    let text = highlight(&text, session.language_in_force().marks(), &[]);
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
