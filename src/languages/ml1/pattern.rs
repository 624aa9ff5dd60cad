//! The text that one name or delimiter matches.

use super::alphabet::{Alphabet, STARTLINE, past_spaces};
use std::rc::Rc;

/// In a pattern, any number of further spaces. UTF-8 never uses this byte.
const MORE_SPACES: u8 = 0xfe;

/// One element of a delimiter as its structure representation has it.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Atom(&'a [u8]),
    /// What WITHS allows, and what makes SPACES more than SPACE.
    AnySpaces,
}

/// Atoms end to end. A gap between two is the spaces that it must have, then [`MORE_SPACES`] if it may have others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern(Rc<[u8]>);

/// Why a pattern does not match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mismatch {
    Differs,
    /// The text ended first.
    RanOut,
}

/// The spaces that a pattern allows between two atoms.
#[derive(Clone, Copy, Default)]
struct Gap {
    least: usize,
    stretches: bool,
}

impl Pattern {
    pub fn atom(atom: &[u8]) -> Self {
        Self(atom.into())
    }

    /// `None` if two words are joined with no room for a space, since no text could match that.
    pub fn new(parts: &[Part], alphabet: Alphabet) -> Option<Self> {
        let (mut bytes, mut stretches) = (Vec::new(), false);
        for part in parts {
            match *part {
                Part::AnySpaces => stretches = true,
                Part::Atom(b" ") => bytes.push(b' '),
                Part::Atom(atom) => {
                    if alphabet.is_word_at(atom, 0) && alphabet.is_word_before(&bytes, bytes.len())
                    {
                        bytes.push(stretches.then_some(b' ')?);
                    }
                    bytes.extend(std::mem::take(&mut stretches).then_some(MORE_SPACES));
                    bytes.extend_from_slice(atom);
                }
            }
        }
        bytes.extend(stretches.then_some(MORE_SPACES));
        Some(Self(bytes.into()))
    }

    #[inline]
    pub fn first_byte(&self) -> u8 {
        self.0[0]
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The atoms that a name is filed under: its first, and then those that are not spaces.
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
        for &wanted in &*self.0 {
            match text.get(at) {
                _ if wanted == MORE_SPACES => at = past_spaces(text, at),
                Some(&byte) if byte == wanted => at += 1,
                Some(_) => return Err(Mismatch::Differs),
                None => return Err(Mismatch::RanOut),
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
    pub fn skeleton(&self) -> impl Iterator<Item = u8> {
        self.0.iter().copied().filter(|&byte| !is_spacing(byte))
    }

    /// Whether some text matches both.
    pub fn overlaps(&self, other: &Self) -> bool {
        let reaches = |gap: Gap, other: Gap| gap.stretches || gap.least >= other.least;
        self.skeleton().eq(other.skeleton())
            && self
                .gaps()
                .zip(other.gaps())
                .all(|(ours, theirs)| reaches(ours, theirs) && reaches(theirs, ours))
    }

    /// The gap before each byte of the skeleton, and the one after the last.
    fn gaps(&self) -> impl Iterator<Item = Gap> {
        self.0.split(|&byte| !is_spacing(byte)).map(|run| {
            let stretches = run.ends_with(&[MORE_SPACES]);
            Gap {
                least: run.len() - usize::from(stretches),
                stretches,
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

    /// As messages show it: a space where spaces may stand, and other layout as its keyword in parentheses.
    pub fn spelled(&self) -> String {
        let (mut spelled, mut skeleton) = (Vec::new(), self.skeleton());
        for (index, Gap { least, stretches }) in self.gaps().enumerate() {
            let next = skeleton.next();
            if index > 0 && next.is_some() {
                spelled.extend(b" ".repeat(least.max(stretches.into())));
            } else if least > 0 {
                spelled.extend(b"(SPACE)".repeat(least - 1));
                spelled.extend(if stretches {
                    &b"(SPACES)"[..]
                } else {
                    b"(SPACE)"
                });
            }
            match next.and_then(layout_name) {
                Some(name) => spelled.extend(name.bytes()),
                None => spelled.extend(next),
            }
        }
        String::from_utf8_lossy(&spelled).into_owned()
    }

    /// What a user would call a macro of this name: as it is spelled, less a parenthesis after its last word.
    pub fn title(&self) -> String {
        let mut spelled = self.spelled();
        let stem = spelled.strip_suffix(['(', '[', '{']).map(str::trim_end);
        if let Some(stem) = stem.filter(|stem| stem.ends_with(char::is_alphanumeric)) {
            spelled.truncate(stem.len());
        }
        spelled
    }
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
