//! The words that MCALTER can change.

use crate::languages::ml1::lexical::{Alphabet, char_offsets};

/// A reserved word of structure representations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    With,
    Withs,
    Opt,
    Or,
    All,
    Space,
    Spaces,
    Tab,
    Newline,
    Startline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum WordKind {
    Keyword(Keyword),
    NodeFlag,
    /// A secondary delimiter of the operation macros.
    Delimiter,
}

const KEYWORDS: [(&str, Keyword); 10] = [
    ("WITH", Keyword::With),
    ("WITHS", Keyword::Withs),
    ("OPT", Keyword::Opt),
    ("OR", Keyword::Or),
    ("ALL", Keyword::All),
    ("SPACE", Keyword::Space),
    ("SPACES", Keyword::Spaces),
    ("TAB", Keyword::Tab),
    ("NL", Keyword::Newline),
    ("SL", Keyword::Startline),
];

const DELIMITERS: [&str; 14] = [
    "\n", ",", ")", "=", "VARS", "AS", "SSAS", "TO", "IF", "UNLESS", "GE", "GR", "EN", "BC",
];

#[derive(Clone, Debug, PartialEq, Eq)]
struct Word {
    kind: WordKind,
    standard: &'static str,
    current: Vec<u8>,
}

/// Why an alteration is refused.
pub enum AlterError {
    NoSuchWord,
    IllegalSpelling,
}

/// How each keyword and each delimiter of an operation macro is spelled at present. The node flag
/// is first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vocabulary(Vec<Word>);

impl Default for Vocabulary {
    fn default() -> Self {
        let keywords = KEYWORDS.map(|(standard, keyword)| (standard, WordKind::Keyword(keyword)));
        let delimiters = DELIMITERS.map(|standard| (standard, WordKind::Delimiter));
        let words = [("N", WordKind::NodeFlag)]
            .into_iter()
            .chain(keywords)
            .chain(delimiters);
        Self(
            words
                .map(|(standard, kind)| Word {
                    kind,
                    standard,
                    current: standard.into(),
                })
                .collect(),
        )
    }
}

impl Vocabulary {
    pub fn node_flag(&self) -> &[u8] {
        &self.0[0].current
    }

    pub fn keyword(&self, atom: &[u8]) -> Option<Keyword> {
        self.0[1..=KEYWORDS.len()]
            .iter()
            .find_map(|word| match word.kind {
                WordKind::Keyword(keyword)
                    if word.current.first() == atom.first() && word.current == atom =>
                {
                    Some(keyword)
                }
                _ => None,
            })
    }

    /// What now stands for the delimiter that the manual calls `standard`.
    pub fn delimiter<'a>(&'a self, standard: &'a [u8]) -> &'a [u8] {
        let word = self
            .0
            .iter()
            .find(|word| word.kind == WordKind::Delimiter && word.standard.as_bytes() == standard);
        word.map_or(standard, |word| &word.current)
    }

    /// Whether any keyword or delimiter is now spelled so.
    pub fn has(&self, spelling: &[u8]) -> bool {
        self.0[1..].iter().any(|word| word.current == spelling)
    }

    /// Respells every word now spelled `old`, or none of them.
    pub fn alter(&mut self, old: &[u8], new: &[u8]) -> Result<(), AlterError> {
        let words: Vec<&mut Word> = self
            .0
            .iter_mut()
            .filter(|word| word.current == old)
            .collect();
        let fits = |word: &&mut Word| {
            char_offsets(new).count() <= word.standard.len()
                && (word.kind != WordKind::NodeFlag || Alphabet::PLAIN.is_word_at(new, 0))
        };
        if words.is_empty() {
            return Err(AlterError::NoSuchWord);
        }
        if !words.iter().all(fits) {
            return Err(AlterError::IllegalSpelling);
        }
        words.into_iter().for_each(|word| word.current = new.into());
        Ok(())
    }

    /// Whether `word` is a keyword as the manual spells it.
    pub fn is_standard_keyword(word: &str) -> bool {
        KEYWORDS.iter().any(|(standard, _)| *standard == word)
    }
}
