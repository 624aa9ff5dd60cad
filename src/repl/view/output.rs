//! Numbered lines of output, and the matches in it.

use crate::repl::style;
use crate::session::OutputMatch;
use crate::source::{Window, count, escape};
use crate::terminal;
use colored::Colorize;
use std::ops::RangeInclusive;
use textwrap::core::{Word, break_words};

const MAX_MATCHES_LISTED: usize = 100;

/// A line that is too wide goes on under itself, so that none of it is lost.
pub fn output_lines(output: &str, numbers: RangeInclusive<usize>) -> String {
    let lines = output.split_terminator('\n').zip(1..);
    let lines: Vec<_> = lines.filter(|(_, it)| numbers.contains(it)).collect();
    let digits = lines.last().map_or(0, |(_, it)| it.to_string().len());
    let room = terminal::width().map_or(usize::MAX, |width| width - digits - " | ".len() - 1);
    let mut text = String::new();
    for (line, number) in lines {
        let line = escape(line).replace('\t', "    ");
        let mut number = number.to_string();
        for part in break_words([Word::from(&line)], room) {
            let gutter = format!(" {:>digits$} |", std::mem::take(&mut number));
            text += format!("{} {}", gutter.dimmed(), part.word).trim_end();
            text.push('\n');
        }
    }
    text
}

pub fn matches<'a>(mut matches: impl Iterator<Item = OutputMatch<'a>>) -> String {
    let line = |found: OutputMatch| {
        let later = if found.is_later { " (later)" } else { "" };
        let gutter = format!(" {}:{}{later} |", found.line, found.column);
        let room = style::width().saturating_sub(gutter.len() + 1);
        let Window { text, marked } = Window::new(found.text, found.range, room);
        let (before, after) = (&text[..marked.start], &text[marked.end..]);
        format!(
            "{} {before}{}{after}\n",
            gutter.dimmed(),
            text[marked].bold()
        )
    };
    let listed: String = matches
        .by_ref()
        .take(MAX_MATCHES_LISTED)
        .map(line)
        .collect();
    match matches.count() {
        0 if listed.is_empty() => "it is not in the output".into(),
        0 => listed,
        more => format!("{listed} … and on {}", count(more, "more line")),
    }
}
