//! `:expect`.

use crate::repl::context::Context;
use crate::repl::error::{CommandResult, ReplError};
use crate::repl::style;
use crate::source::{Diagnostic, Span, shorten};

/// How many characters of the output a failure quotes.
const MAX_QUOTED: usize = 200;

pub fn expect(context: &mut Context, expected: &str) -> CommandResult {
    let output = context.session.last_output();
    let output = output.strip_suffix('\n').unwrap_or(output);
    let with_newlines = expected.replace("\\n", "\n");
    if output == expected || output == with_newlines {
        return Ok(());
    }
    let label = format!("the output was `{}`", shorten(output, MAX_QUOTED));
    let difference = unclear_difference(&with_newlines, output);
    let entry = context.entry.text();
    let place = Span::new(
        context.source_of(entry),
        entry.len() - expected.len()..entry.len(),
    );
    let mut message = Diagnostic::error("the last output is not as expected").at(place, label);
    message.notes.extend(difference);
    Err(ReplError::Fault(message.render(context.session.sources(), style::of_messages())).into())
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
