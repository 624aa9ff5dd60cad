//! Colour, where it is allowed, and the width of the terminal.

use crate::languages::gpm::{MarkKind, Marks};
use crate::source::Style;
use crate::terminal;
use colored::{ColoredString, Colorize};
use textwrap::core::display_width;

/// The width that source and tables are cut to, where the output is not a terminal.
const DEFAULT_WIDTH: usize = 120;

pub fn width() -> usize {
    terminal::width().unwrap_or(DEFAULT_WIDTH)
}

pub fn of_messages() -> Style {
    Style {
        has_colour: terminal::messages_in_colour(),
        width: terminal::width(),
    }
}

pub fn of_output() -> Style {
    Style {
        has_colour: terminal::output_in_colour(),
        width: terminal::width(),
    }
}

/// `text` with each line that is too wide for the terminal broken between words, and indented.
pub fn fit(text: &str) -> String {
    let Some(width) = terminal::width() else {
        return text.to_owned();
    };
    let fitted = |line: &str| {
        if display_width(line) <= width {
            return line.to_owned();
        }
        let indent = line.len() - line.trim_start_matches(' ').len();
        let indent = " ".repeat((indent + 2).min(width / 4));
        let options = textwrap::Options::new(width)
            .subsequent_indent(&indent)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::fill(line, options)
    };
    text.split('\n').map(fitted).collect::<Vec<_>>().join("\n")
}

/// `text` with each mark in the colour of its kind. The marks at the `matched` offsets stand out.
pub fn highlight(text: &str, marks: Option<&Marks>, matched: &[usize]) -> String {
    let Some(marks) = marks else {
        return text.to_owned();
    };
    let mut shown = String::new();
    let mut follows_parameter = false;
    for (offset, character) in text.char_indices() {
        let kind = marks.kind_of(character);
        match kind.or(follows_parameter.then_some(MarkKind::Parameter)) {
            Some(kind) if matched.contains(&offset) => {
                shown += &paint(character, kind).reversed().to_string()
            }
            Some(kind) => shown += &paint(character, kind).to_string(),
            None => shown.push(character),
        }
        follows_parameter = kind == Some(MarkKind::Parameter);
    }
    shown
}

fn paint(character: char, kind: MarkKind) -> ColoredString {
    let text = character.to_string();
    match kind {
        MarkKind::Call | MarkKind::End => text.cyan().bold(),
        MarkKind::Separator => text.cyan(),
        MarkKind::OpenQuote | MarkKind::CloseQuote => text.yellow(),
        MarkKind::Parameter => text.magenta(),
        MarkKind::Layout => text.dimmed(),
    }
}

/// The offsets of the bracket at or just before `cursor` and of its partner. Calls pair up only within one layer of quotes.
pub fn matching_pair(text: &str, cursor: usize, marks: &Marks) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (offset, character) in text.char_indices() {
        let opener = match marks.kind_of(character) {
            Some(kind @ (MarkKind::Call | MarkKind::OpenQuote)) => {
                open.push((kind, offset));
                continue;
            }
            Some(MarkKind::End) => open
                .len()
                .checked_sub(1)
                .filter(|&last| open[last].0 == MarkKind::Call),
            Some(MarkKind::CloseQuote) => open
                .iter()
                .rposition(|(kind, _)| *kind == MarkKind::OpenQuote),
            _ => None,
        };
        if let Some(index) = opener {
            pairs.push([open[index].1, offset]);
            open.truncate(index);
        }
    }
    let before = text
        .get(..cursor)?
        .char_indices()
        .next_back()
        .map(|(offset, _)| offset);
    [Some(cursor), before]
        .into_iter()
        .flatten()
        .find_map(|offset| pairs.iter().copied().find(|pair| pair.contains(&offset)))
}

/// Rows as lines, with every column but the last padded to its widest cell.
pub fn columns<const N: usize>(rows: &[[String; N]]) -> String {
    use unicode_width::UnicodeWidthStr;
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter()
            .map(|row| row[column].width())
            .max()
            .unwrap_or_default()
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).filter(|(_, width)| *width > 0);
        let padded: String = cells
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width() + 2)))
            .collect();
        format!("{}\n", padded.trim_end())
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::gpm::Dialect;
    use rstest::rstest;

    #[rstest]
    #[case("$A,<$B>;", 0, Some([0, 7]))]
    #[case("$A,<$B>;", 8, Some([0, 7]))]
    #[case("$A,<$B>;", 3, Some([3, 6]))]
    #[case("$A,<;>x", 5, Some([3, 5]))]
    #[case("$A,<;>x", 0, None)]
    fn brackets_pair_up(
        #[case] text: &str,
        #[case] cursor: usize,
        #[case] expected: Option<[usize; 2]>,
    ) {
        assert_eq!(
            matching_pair(text, cursor, &Marks::of(Dialect::thimbleby())),
            expected
        );
    }
}
