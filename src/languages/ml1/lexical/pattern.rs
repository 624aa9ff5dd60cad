//! The text that one name or delimiter matches.

use super::alphabet::{Alphabet, STARTLINE, skip_spaces};
use std::rc::Rc;

/// In a pattern, any number of further spaces. UTF-8 never uses this byte.
const MORE_SPACES: u8 = 0xfe;

/// One element of a delimiter as its structure representation has it.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Atom(&'a [u8]),
    /// Any number of spaces, as WITHS and SPACES allow.
    AnySpaces,
}

/// The atoms, concatenated. Between two come the spaces required, then [`MORE_SPACES`] if more are
/// allowed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern(Rc<[u8]>);

/// Why a pattern does not match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    Differs,
    /// The text ended first.
    EndOfText,
}

/// The spaces that a pattern allows between two atoms.
#[derive(Clone, Copy, Default)]
struct Gap {
    min: usize,
    allows_more: bool,
}

impl Pattern {
    pub fn atom(atom: &[u8]) -> Self {
        Self(atom.into())
    }

    /// `None` if two words are joined with no room for a space, since no text could match that.
    pub fn new(parts: &[Part], alphabet: Alphabet) -> Option<Self> {
        let (mut bytes, mut allows_more) = (Vec::new(), false);
        for part in parts {
            match *part {
                Part::AnySpaces => allows_more = true,
                Part::Atom(b" ") => bytes.push(b' '),
                Part::Atom(atom) => {
                    if alphabet.is_word_at(atom, 0) && alphabet.is_word_before(&bytes, bytes.len())
                    {
                        bytes.push(allows_more.then_some(b' ')?);
                    }
                    bytes.extend(std::mem::take(&mut allows_more).then_some(MORE_SPACES));
                    bytes.extend_from_slice(atom);
                }
            }
        }
        bytes.extend(allows_more.then_some(MORE_SPACES));
        Some(Self(bytes.into()))
    }

    #[inline]
    pub fn first_byte(&self) -> u8 {
        self.0[0]
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The atoms that index a name: its first, and then those that are not spaces.
    pub fn keys(&self, alphabet: Alphabet) -> impl Iterator<Item = &[u8]> {
        let atoms = alphabet.atoms(&self.0).enumerate();
        atoms
            .filter(|(index, atom)| *index == 0 || !is_spacing(atom[0]))
            .map(|(_, atom)| atom)
    }

    /// Where the match that starts at `at` ends.
    #[inline]
    pub fn matched(
        &self,
        text: &[u8],
        mut at: usize,
        alphabet: Alphabet,
    ) -> Result<usize, Mismatch> {
        for &expected in &*self.0 {
            match text.get(at) {
                _ if expected == MORE_SPACES => at = skip_spaces(text, at),
                Some(&byte) if byte == expected => at += 1,
                Some(_) => return Err(Mismatch::Differs),
                None => return Err(Mismatch::EndOfText),
            }
        }
        let splits_word = alphabet.is_word_at(text, at) && alphabet.is_word_before(text, at);
        if splits_word {
            Err(Mismatch::Differs)
        } else {
            Ok(at)
        }
    }

    /// The pattern without its gaps. Only patterns that share this can overlap.
    pub fn without_gaps(&self) -> impl Iterator<Item = u8> {
        self.0.iter().copied().filter(|&byte| !is_spacing(byte))
    }

    /// Whether some text matches both.
    pub fn overlaps(&self, other: &Self) -> bool {
        let covers = |gap: Gap, other: Gap| gap.allows_more || gap.min >= other.min;
        self.without_gaps().eq(other.without_gaps())
            && self
                .gaps()
                .zip(other.gaps())
                .all(|(ours, theirs)| covers(ours, theirs) && covers(theirs, ours))
    }

    /// The gap before each byte that is not a space, and the one after the last.
    fn gaps(&self) -> impl Iterator<Item = Gap> {
        self.0.split(|&byte| !is_spacing(byte)).map(|run| {
            let allows_more = run.ends_with(&[MORE_SPACES]);
            Gap {
                min: run.len() - usize::from(allows_more),
                allows_more,
            }
        })
    }

    /// The shortest text that matches.
    pub fn example(&self) -> Vec<u8> {
        self.0
            .iter()
            .copied()
            .filter(|&byte| byte != MORE_SPACES)
            .collect()
    }

    /// As messages show it: a space where spaces may stand, and other layout as its keyword in
    /// parentheses.
    pub fn spelling(&self) -> String {
        let (mut spelling, mut without_gaps) = (Vec::new(), self.without_gaps());
        for (index, Gap { min, allows_more }) in self.gaps().enumerate() {
            let next = without_gaps.next();
            if index > 0 && next.is_some() {
                spelling.extend(b" ".repeat(min.max(allows_more.into())));
            } else if min > 0 {
                spelling.extend(b"(SPACE)".repeat(min - 1));
                spelling.extend(if allows_more {
                    &b"(SPACES)"[..]
                } else {
                    b"(SPACE)"
                });
            }
            match next.and_then(layout_name) {
                Some(name) => spelling.extend(name.bytes()),
                None => spelling.extend(next),
            }
        }
        String::from_utf8_lossy(&spelling).into_owned()
    }

    /// The name that the debugger shows: the spelling, less a bracket that follows its last word.
    pub fn display_name(&self) -> String {
        let mut spelling = self.spelling();
        spelling.truncate(without_opening_bracket(&spelling).len());
        spelling
    }
}

/// `name` without an opening bracket that follows its last word, so that `MCSUB (` is `MCSUB`.
pub fn without_opening_bracket(name: &str) -> &str {
    let stem = name.strip_suffix(['(', '[', '{']).map(str::trim_end);
    stem.filter(|stem| stem.ends_with(char::is_alphanumeric))
        .unwrap_or(name)
}

fn is_spacing(byte: u8) -> bool {
    byte == b' ' || byte == MORE_SPACES
}

/// How messages show a layout character that stands alone.
pub fn layout_name(byte: u8) -> Option<&'static str> {
    match byte {
        b' ' => Some("(SPACE)"),
        b'\n' => Some("(NL)"),
        b'\t' => Some("(TAB)"),
        STARTLINE => Some("(SL)"),
        _ => None,
    }
}
