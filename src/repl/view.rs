//! How a stop is drawn.

use super::language::Language;
use super::run::Run;
use super::style::highlight;
use super::{Refusal, Repl};
use crate::debug::{Hit, Point};
use crate::engine::{Change, Engine, Frame, FrameState, MacroEngine, Scan};
use crate::source::{Sources, Span, one_line, shorten};
use colored::Colorize;
use unicode_width::UnicodeWidthStr;

const INDENT: &str = "   ";

/// Characters shown on each side of the point of scan.
const REACH: usize = 48;

impl Repl {
    pub(super) fn show_stop(&mut self) -> Result<(), Refusal> {
        let Some(run) = &self.run else { return Ok(()) };
        let reasons: String = run
            .debugger
            .hits()
            .iter()
            .map(|&hit| format!("{}\n", self.reason(hit, run).yellow()))
            .collect();
        let picture = reasons + &self.picture(run, false);
        self.say(picture)
    }

    /// The selected frame, and the output so far. `in_full` adds each item and where the call was made.
    pub(super) fn picture(&self, run: &Run, in_full: bool) -> String {
        let (sources, Some(level)) = (&self.world.sources, run.level()) else {
            return "no call is in progress".into();
        };
        let language = match (run.language(), run.machine()) {
            (Some(language), _) => language,
            (_, elliott) => {
                return elliott
                    .map(|elliott| elliott.picture(level, sources))
                    .unwrap_or_default();
            }
        };
        let frame = language.frame(level);
        let mut lines: Vec<String> = Vec::new();
        if in_full {
            lines.extend(
                frame
                    .items
                    .iter()
                    .zip(1..)
                    .map(|(item, number)| format!("item {number}: {}", shorten(item, 400))),
            );
            lines.extend(Some(frame.locations(sources)).filter(|facts| !facts.is_empty()));
        }
        lines.extend(frame.details.iter().map(|detail| one_line(detail)));
        if let Some((whose, scan)) = self.scan_for(language, level, &frame) {
            lines.extend(scan_lines(&whose, &scan, language));
        }
        if !run.debugger.output().is_empty() {
            lines.push(format!(
                "{} {}",
                "output so far:".dimmed(),
                tail(run.debugger.output(), 60)
            ));
        }
        let body: String = lines
            .iter()
            .map(|line| format!("{INDENT}{line}\n"))
            .collect();
        format!("{}\n{body}", heading(level, &frame).bold())
    }

    /// The text that matters at a frame: its own while that is being evaluated, and otherwise its caller's.
    fn scan_for(&self, language: &Language, level: usize, frame: &Frame) -> Option<(String, Scan)> {
        if let (FrameState::Entered, Some(scan)) = (&frame.state, &frame.scan) {
            return Some((String::new(), scan.clone()));
        }
        let caller = (level.saturating_sub(1000)..level)
            .rev()
            .map(|level| language.frame(level))
            .find(|frame| frame.scan.is_some());
        match caller.filter(|_| frame.state != FrameState::Collecting) {
            Some(caller) if !caller.hidden || self.shows_hidden => {
                Some((format!("in {}: ", shorten(&caller.name, 20)), caller.scan?))
            }
            _ => source_scan(frame.called_at?, &self.world.sources),
        }
    }

    fn reason(&self, hit: Hit, run: &Run) -> String {
        match hit {
            Hit::Interrupted => "interrupted".into(),
            Hit::Reported => "stopped after a fault".into(),
            Hit::Break(number) => format!("breakpoint {number}"),
            Hit::Watch(number, change) => {
                let name = self.points.all.get(&number).map_or("", Point::name);
                let links = run
                    .language()
                    .and_then(|language| language.links(None))
                    .unwrap_or_default();
                let text = links
                    .iter()
                    .find(|link| link.name == name)
                    .map(|link| format!("<{}>", shorten(&link.text, 60)));
                let value = text.or_else(|| run.machine()?.value_at(name));
                let news = match change {
                    Change::Defined => "is defined",
                    Change::Updated => "is updated",
                    Change::Ended => "goes out of scope",
                };
                format!(
                    "watch {number}: {} {news}, and is now {}",
                    one_line(name),
                    value.as_deref().unwrap_or("undefined")
                )
            }
        }
    }
}

fn heading(level: usize, frame: &Frame) -> String {
    let name = shorten(&frame.name, 32);
    let given = if frame.items.is_empty() {
        String::new()
    } else {
        format!("  (for{})", &frame.summary()[name.len()..])
    };
    match &frame.state {
        FrameState::Collecting => format!("#{level} collecting {}", frame.summary()),
        FrameState::Entered => format!("#{level} enter {}", frame.summary()),
        FrameState::Gave(result) if result.is_empty() => {
            format!("#{level} {name} gave nothing{given}")
        }
        FrameState::Gave(result) => format!("#{level} {name} gave {}{given}", shorten(result, 60)),
    }
}

/// The source line of a call, with the point of scan just past it.
fn source_scan(call: Span, sources: &Sources) -> Option<(String, Scan)> {
    let excerpt = sources.excerpt(call)?;
    let (before, after) = excerpt.line.split_at(excerpt.range.end);
    Some((
        format!("at {}: ", excerpt.location),
        Scan {
            before: before.into(),
            after: after.into(),
            span: None,
        },
    ))
}

fn scan_lines(whose: &str, scan: &Scan, language: &Language) -> [String; 2] {
    let before = tail(&scan.before, REACH);
    let text = format!("{before}{}", shorten(&scan.after, REACH));
    let text = language
        .gpm()
        .map(|gpm| highlight(&text, gpm.marks(), &[]))
        .unwrap_or(text);
    [
        format!("{}{text}", whose.dimmed()),
        format!(
            "{}{}",
            " ".repeat(whose.width() + before.width()),
            "^".green().bold()
        ),
    ]
}

/// The last `most` characters of a text, on one line.
fn tail(text: &str, most: usize) -> String {
    match text.char_indices().rev().nth(most) {
        Some((cut, character)) => format!("…{}", one_line(&text[cut + character.len_utf8()..])),
        None => one_line(text),
    }
}

/// A place, and the source text that stands there.
pub fn quotation(span: Span, sources: &Sources) -> Option<String> {
    let excerpt = sources.excerpt(span)?;
    Some(format!(
        "{}  {}",
        excerpt.location,
        shorten(&excerpt.line[excerpt.range], 60)
    ))
}
