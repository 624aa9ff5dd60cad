//! The 903 reads only ASCII.

use crate::source::{Diagnostic, one_line};
use std::borrow::Cow;

/// Reads text as its nearest ASCII, and warns of the first character that it changes.
#[derive(Default)]
pub struct Transliterator {
    has_warned: bool,
    warning: Option<Diagnostic>,
}

impl Transliterator {
    /// `text` is a part of line `line` of the file `name`.
    pub fn convert<'a>(&mut self, text: &'a str, name: &str, line: u64) -> Cow<'a, str> {
        let Some(first) = text.chars().find(|&it| !is_readable(it)) else {
            return text.into();
        };
        if !std::mem::replace(&mut self.has_warned, true) {
            let title = format!(
                "{name}:{line}: the 903 has no `{}`, so it is read as `{}`, and any other such character as its nearest ASCII",
                one_line(&first.to_string()),
                nearest(first)
            );
            self.warning = Some(Diagnostic::warning(title));
        }
        let mut ascii = String::with_capacity(text.len());
        for character in text.chars() {
            match is_readable(character) {
                true => ascii.push(character),
                false => ascii.push_str(nearest(character)),
            }
        }
        ascii.into()
    }

    pub fn take_warning(&mut self) -> Option<Diagnostic> {
        self.warning.take()
    }
}

fn is_readable(character: char) -> bool {
    matches!(character, ' '..='~' | '\t' | '\n')
}

/// A letter stays within its word, and a sign never becomes a word.
fn nearest(character: char) -> &'static str {
    let ascii = deunicode::deunicode_char(character).filter(|_| !character.is_control());
    let has_word = |text: &str| text.contains(|it: char| it.is_ascii_alphanumeric());
    match ascii {
        Some(ascii) if character.is_alphanumeric() && has_word(ascii) => {
            ascii.trim_matches(|it: char| !it.is_ascii_alphanumeric())
        }
        _ if character.is_alphanumeric() => "",
        Some(ascii) if !has_word(ascii) && !ascii.contains(char::is_control) => ascii,
        _ => " ",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("café cafe\u{301} Straße", "cafe cafe Strasse")]
    #[case("“don’t”—ever…", "\"don't\"--ever...")]
    #[case("£5 🐖", " 5  ")]
    #[case("мальчик", "malchik")]
    #[case("a\u{14}b\u{c}c\u{7f}d\u{2028}e", "a b c d e")]
    fn text_is_read_as_its_nearest_ascii(#[case] text: &str, #[case] ascii: &str) {
        assert_eq!(Transliterator::default().convert(text, "", 1), ascii);
    }

    #[test]
    fn every_character_becomes_readable_and_no_line_is_added() {
        for character in ('\0'..=char::MAX).filter(|&it| !is_readable(it)) {
            let is_fit = |it| is_readable(it) && it != '\n';
            assert!(nearest(character).chars().all(is_fit), "{character:?}");
        }
    }
}
