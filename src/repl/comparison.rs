//! The message for an output that is not the one expected.

use super::style;
use crate::source::{Diagnostic, Sources, Span, escape, shorten};
use similar::{ChangeTag, TextDiff};

/// How many characters of the output, or of a line of it, a failure quotes.
pub const MAX_QUOTED: usize = 200;

/// The unchanged lines on each side of a difference.
const CONTEXT_LINES: usize = 2;

/// How many lines from the first difference on are compared, and how many are shown.
const MAX_LINES_COMPARED: usize = 200;
const MAX_LINES_SHOWN: usize = 20;

/// `place` is where the expectation is written.
pub fn mismatch(
    title: &str,
    place: Span,
    [expected, output]: [&str; 2],
    sources: &Sources,
) -> String {
    let label = match output.contains('\n') && output.len() > 60 {
        true => String::new(),
        false => format!("the output was `{}`", shorten(output, MAX_QUOTED)),
    };
    let mut message = Diagnostic::error(title).at(place, label);
    message.notes.extend(unclear_difference(expected, output));
    message.render(sources, style::of_messages()) + &first_difference(expected, output)
}

/// A line diff of the first place where the two differ.
fn first_difference(expected: &str, output: &str) -> String {
    let pairs = expected.split('\n').zip(output.split('\n'));
    let same = pairs.take_while(|(wanted, found)| wanted == found).count();
    let [old, new] = [expected, output].map(|text| {
        let lines = text.split('\n').skip(same.saturating_sub(CONTEXT_LINES));
        lines.take(MAX_LINES_COMPARED).collect::<Vec<_>>()
    });
    let diff = TextDiff::from_slices(&old, &new);
    let hunk = diff.grouped_ops(CONTEXT_LINES).into_iter().next();
    let changes = hunk.iter().flatten().flat_map(|op| diff.iter_changes(op));
    let mut text = format!("at line {}, - expected and + output:\n", same + 1);
    for (index, change) in changes.enumerate() {
        if index == MAX_LINES_SHOWN {
            return text + "…\n";
        }
        let line = change.value();
        let cut = line.floor_char_boundary(MAX_QUOTED);
        let sign = match change.tag() {
            ChangeTag::Equal => ' ',
            ChangeTag::Delete => '-',
            ChangeTag::Insert => '+',
        };
        let ellipsis = if cut < line.len() { "…" } else { "" };
        text += &format!("{sign}{}{ellipsis}\n", escape(&line[..cut]));
    }
    text
}

/// Spells out the first difference, unless it is plain to see in the two texts as they are quoted.
fn unclear_difference(expected: &str, output: &str) -> Option<String> {
    let pairs = expected.chars().zip(output.chars());
    let same = pairs.take_while(|(wanted, found)| wanted == found).count();
    let [wanted, found] = [expected, output].map(|text| text.chars().nth(same));
    // A backslash also starts the quoted form of a newline or a control.
    let is_clear = |it: Option<char>| it.is_some_and(|it| it.is_ascii_graphic() && it != '\\');
    if is_clear(wanted) && is_clear(found) && expected.len() < 60 {
        return None;
    }
    let before: String = output.chars().take(same).collect();
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&it| it != '\n').count() + 1;
    Some(format!(
        "at {line}:{column} the output has {}, where {} was expected",
        describe(found),
        describe(wanted)
    ))
}

fn describe(character: Option<char>) -> String {
    match character {
        None => "nothing more".into(),
        Some(' ') => "a space".into(),
        Some('\t') => "a tab".into(),
        Some('\n') => "a newline".into(),
        Some(plain) if plain.is_ascii_graphic() => format!("`{plain}`"),
        Some(other) => format!("U+{:04X}", u32::from(other)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("a", "a ", "1:2 the output has a space, where nothing more")]
    #[case("a ", "a", "1:2 the output has nothing more, where a space")]
    #[case("a b", "a\u{a0}b", "1:2 the output has U+00A0, where a space")]
    #[case("é", "e\u{301}", "1:1 the output has `e`, where U+00E9")]
    #[case("a\nA", "a\nА", "2:1 the output has U+0410, where `A`")]
    #[case("a\\t", "a\t", "1:2 the output has a tab, where `\\`")]
    #[case(&("x".repeat(300) + "1"), &("x".repeat(300) + "2"), "1:301 the output has `2`, where `1`")]
    fn a_difference_that_is_hard_to_see_is_spelled_out(
        #[case] expected: &str,
        #[case] output: &str,
        #[case] note: &str,
    ) {
        let note = format!("at {note} was expected");
        assert_eq!(unclear_difference(expected, output), Some(note));
    }
}
