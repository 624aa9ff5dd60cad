//! A construction's name as the debugger shows it, and as points are matched against it.

use super::variable_id::VariableId;
use crate::languages::ml1::lexical::{Alphabet, Pattern, without_opening_bracket};
use crate::languages::ml1::syntax::{Item, StructureParser, Vocabulary};
use crate::source::escape;

/// Longer text is never read as a structure representation, which bounds the cost of a condition.
const MAX_REPRESENTATION_BYTES: usize = 256;

#[derive(Debug)]
pub struct DisplayName {
    text: String,
    /// `None` if it is the same as the text, as it is for most names.
    canonical: Option<String>,
}

impl DisplayName {
    pub fn new(pattern: &Pattern) -> Self {
        let text = pattern.display_name();
        let is_canonical = text.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && text.as_bytes().get(1) != Some(&b'0')
            && !Vocabulary::is_standard_keyword(&text);
        let canonical = (!is_canonical).then(|| canonical_name(&text));
        Self { text, canonical }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The name in events and changes.
    #[inline]
    pub fn canonical(&self) -> &[u8] {
        self.canonical.as_ref().unwrap_or(&self.text).as_bytes()
    }
}

/// One form for every way of typing a name: `B`, `B(` and `B WITH (` are all `B`, and `P01` is
/// `P1`.
///
/// It does not depend on the state of the process, so a point can be set before its name is
/// defined.
pub fn canonical_name(typed: &str) -> String {
    let from_representation = parse_name(typed).map(|pattern| pattern.spelling());
    let mut name = String::new();
    for word in from_representation.as_deref().unwrap_or(typed).split(' ') {
        if name.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric) {
            name.push(' ');
        }
        name += word;
    }
    let name = name.replace('\n', "(NL)").replace('\t', "(TAB)");
    let name = without_opening_bracket(&name);
    VariableId::parse(name).map_or_else(|| escape(name).into(), |variable| variable.to_string())
}

/// Reads `typed` as the structure representation of one name, in the standard keywords.
///
/// S6 is not known here, so each character of the text is tried as the extra letter.
pub fn parse_name(typed: &str) -> Option<Pattern> {
    let has_keyword = typed
        .split(|character: char| !character.is_alphanumeric())
        .any(Vocabulary::is_standard_keyword);
    if !has_keyword || typed.len() > MAX_REPRESENTATION_BYTES {
        return None;
    }
    let vocabulary = &Vocabulary::default();
    let symbols = typed
        .chars()
        .filter(|character| !character.is_alphanumeric());
    let alphabets = symbols.map(|symbol| Alphabet::with(symbol as i64));
    std::iter::once(Alphabet::PLAIN)
        .chain(alphabets)
        .find_map(|alphabet| {
            let parser = StructureParser {
                vocabulary,
                alphabet,
            };
            match &parser.items(typed.as_bytes()).ok()?[..] {
                [Item::Delimiter(pattern)] => Some(pattern.clone()),
                _ => None,
            }
        })
}
