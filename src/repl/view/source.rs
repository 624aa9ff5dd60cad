//! Numbered lines of source, with a call underlined.

use crate::repl::style::{self, highlight};
use crate::session::{Session, SourceListing};
use crate::source::{Line, Position, Sources, Span, Window, escape, one_line};
use colored::Colorize;
use std::ops::Range;

/// The lines shown on each side of a stop.
const CONTEXT_LINES: u64 = 2;

/// Where `span` is, and the lines around it. `None` if its text is not known.
pub fn snippet(span: Span, session: &Session) -> Option<String> {
    let (source, place) = (span.start.source(), session.sources().locate(span.start)?);
    let listing = SourceListing {
        source,
        lines: place.line.saturating_sub(CONTEXT_LINES)..=place.line + CONTEXT_LINES,
    };
    let lines = numbered(&listing, Some(span), session);
    Some(format!("{}\n{lines}", place.to_string().cyan()))
}

/// The file's name and the lines. The call at which the run is stopped is underlined.
pub fn source_listing(listing: &SourceListing, session: &Session) -> String {
    let name = escape(session.sources().name(listing.source));
    let lines = numbered(listing, session.place_of_stop(), session);
    format!("{}\n{lines}", name.cyan())
}

/// `FILE:LINE`.
pub fn file_line(position: Position, sources: &Sources) -> Option<String> {
    let name = one_line(sources.name(position.source()));
    Some(format!("{name}:{}", sources.line_number(position)?))
}

fn numbered(listing: &SourceListing, marked: Option<Span>, session: &Session) -> String {
    let lines = session.sources().lines(listing.source);
    let lines: Vec<Line> = lines
        .skip_while(|line| line.number < *listing.lines.start())
        .take_while(|line| line.number <= *listing.lines.end())
        .collect();
    let digits = lines.last().map_or(0, |it| it.number.to_string().len());
    let gutter = |number: &str| format!(" {number:>digits$} |").dimmed();
    let room = style::width() - digits - " | ".len() - 1;
    let file = session.sources().text(listing.source);
    let marks = session.language_in_force().marks_of_file(&file);
    let marks = marks.as_ref().filter(|_| !session.is_machine_stopped());
    let mut text = String::new();
    for line in lines {
        let part = marked.and_then(|span| marked_part(line, span));
        let window = Window::new(line.text, part.clone().unwrap_or_default(), room);
        let shown = highlight(&window.text, marks, &[]);
        text += format!("{} {shown}", gutter(&line.number.to_string())).trim_end();
        text.push('\n');
        if part.is_some() {
            let columns = window.columns();
            let carets = "^".repeat(columns.len().max(1)).green().bold();
            text += &format!("{} {}{carets}\n", gutter(""), " ".repeat(columns.start));
        }
    }
    text
}

/// The bytes of `line` that `span` covers, less the indentation of a line that it runs on to.
fn marked_part(line: Line, span: Span) -> Option<Range<usize>> {
    let within =
        |offset: u64| (offset.saturating_sub(line.start.offset()) as usize).min(line.text.len());
    let end = line.text.ceil_char_boundary(within(span.end_offset()));
    if line.positions().contains(&span.start) {
        return Some(line.text.floor_char_boundary(within(span.start.offset()))..end);
    }
    let runs_on = span.start.source() == line.start.source() && span.start < line.start;
    let indent = line.text.len() - line.text.trim_start().len();
    (runs_on && indent < end).then_some(indent..end)
}
