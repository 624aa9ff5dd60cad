//! Small pieces of messages.

use std::borrow::Cow;
use std::io;

/// Controls, and the marks that reorder a line, would let a user's text drive the terminal.
fn is_unprintable(character: char) -> bool {
    let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    reorders || character.is_control() && !matches!(character, '\n' | '\t')
}

/// The text with control characters spelled out, except newlines and tabs.
pub fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let spell = |character: char| match character {
        _ if !is_unprintable(character) => character.to_string(),
        '\0'..='\x7f' => format!("\\x{:02x}", character as u32),
        _ => character.escape_unicode().to_string(),
    };
    text.chars().map(spell).collect()
}

/// The text with every control character spelled out.
pub fn one_line(text: &str) -> String {
    escape(text).replace('\n', "\\n").replace('\t', "\\t")
}

/// The text on one line, with all past its first `most` characters left out.
pub fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => one_line(&text[..cut]) + "…",
        None => one_line(text),
    }
}

/// "1 step", "2 steps".
pub fn count<N: std::fmt::Display>(number: N, noun: &str) -> String {
    let number = number.to_string();
    let plural = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{plural}")
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    const MAX_COMPARED: usize = 80;
    let length = name.chars().take(MAX_COMPARED + 1).count();
    if length > MAX_COMPARED {
        return None;
    }
    let wanted = name.trim().to_lowercase();
    let allowed = (length + 1) / 3;
    candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref().len() <= 4 * MAX_COMPARED)
        .map(|candidate| {
            (
                strsim::osa_distance(&wanted, &candidate.as_ref().trim().to_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// The system's reason for a failure, without its error number.
pub fn io_cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        io::ErrorKind::StorageFull => "the disk is full".into(),
        io::ErrorKind::PermissionDenied => "permission denied".into(),
        _ => error
            .to_string()
            .split(" (os error")
            .next()
            .unwrap_or_default()
            .to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("GOSBU", Some("GOSUB"))]
    #[case("def", Some("DEF"))]
    #[case(" X", Some("X"))]
    #[case("Y", None)]
    #[case("NOPE", None)]
    fn near_names(#[case] name: &str, #[case] expected: Option<&str>) {
        assert_eq!(nearest(name, ["DEF", "GOSUB", "X"]), expected);
    }

    #[test]
    fn controls_are_spelled_out() {
        assert_eq!(
            shorten("a\x1b[2J\n\u{202e}bcd", 8),
            "a\\x1b[2J\\n\\u{202e}b…"
        );
    }
}
