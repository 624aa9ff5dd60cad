//! Reading a structure representation into its items.

use super::vocabulary::{Keyword, Vocabulary};
use crate::languages::ml1::lexical::{Alphabet, Part, Pattern, STARTLINE};
use nom::branch::alt;
use nom::character::complete::u64 as number;
use nom::combinator::{all_consuming, map_opt, verify};
use nom::multi::{many0, many0_count};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

/// One item of a structure representation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Delimiter(Pattern),
    Node(u64),
    Opt,
    Or,
    All,
}

/// The rule that a structure representation breaks.
pub type StructureError = &'static str;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Keyword(Keyword),
    /// An atom that starts with the node flag and a digit. `None` if the rest is not all digits.
    Node(Option<u64>),
    Layout,
    Atom(&'a [u8]),
}

type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

/// Holds the keywords and letters in force, since a program can change both.
#[derive(Clone, Copy)]
pub struct StructureParser<'v> {
    pub vocabulary: &'v Vocabulary,
    pub alphabet: Alphabet,
}

impl StructureParser<'_> {
    pub fn items(self, representation: &[u8]) -> Result<Vec<Item>, StructureError> {
        let item = alt((
            |text| self.delimiter(text),
            map_opt(|text| self.token(text), Token::item),
        ));
        let mut items = terminated(many0(item), |text| self.layout(text));
        let (rest, items) = items
            .parse(representation)
            .unwrap_or((representation, Vec::new()));
        match self.token(rest) {
            Err(_) => Ok(items),
            Ok((_, Token::Node(_))) => {
                Err("a node is the node flag and a number, with nothing after it")
            }
            Ok((_, Token::Keyword(Keyword::With | Keyword::Withs))) => {
                Err("WITH and WITHS stand between two atoms that are not keywords or nodes")
            }
            Ok(_) => {
                Err("WITH cannot join two words, since only a space could part them; use WITHS")
            }
        }
    }

    fn delimiter(self, text: &[u8]) -> Parsed<'_, Item> {
        let part = || map_opt(|text| self.token(text), Token::parts);
        let connector = map_opt(|text| self.token(text), Token::connector);
        map_opt((part(), many0((connector, part()))), |(first, others)| {
            let others = others
                .into_iter()
                .flat_map(|(connector, [atom, spaces])| [connector, atom, spaces]);
            let parts: Vec<Part> = first.into_iter().chain(others).flatten().collect();
            Pattern::new(&parts, self.alphabet).map(Item::Delimiter)
        })
        .parse(text)
    }

    fn token(self, text: &[u8]) -> Parsed<'_, Token<'_>> {
        preceded(|text| self.layout(text), |text| self.atom(text)).parse(text)
    }

    fn layout(self, text: &[u8]) -> Parsed<'_, usize> {
        many0_count(verify(
            |text| self.atom(text),
            |token| *token == Token::Layout,
        ))
        .parse(text)
    }

    fn atom(self, text: &[u8]) -> Parsed<'_, Token<'_>> {
        let atom = self
            .alphabet
            .atoms(text)
            .next()
            .ok_or(nom::Err::Error(()))?;
        let token = match (
            self.vocabulary.keyword(atom),
            atom.strip_prefix(self.vocabulary.node_flag()),
        ) {
            (Some(keyword), _) => Token::Keyword(keyword),
            (_, Some(digits @ [b'0'..=b'9', ..])) => Token::Node(
                all_consuming(number::<_, ()>)
                    .parse(digits)
                    .ok()
                    .map(|(_, node)| node),
            ),
            _ if matches!(atom, [b' ' | b'\t' | b'\n' | STARTLINE]) => Token::Layout,
            _ => Token::Atom(atom),
        };
        Ok((&text[atom.len()..], token))
    }
}

impl<'a> Token<'a> {
    fn item(self) -> Option<Item> {
        match self {
            Self::Keyword(Keyword::Opt) => Some(Item::Opt),
            Self::Keyword(Keyword::Or) => Some(Item::Or),
            Self::Keyword(Keyword::All) => Some(Item::All),
            Self::Node(node) => node.map(Item::Node),
            _ => None,
        }
    }

    /// The atom that this stands for in a delimiter, and any spaces after it.
    fn parts(self) -> Option<[Option<Part<'a>>; 2]> {
        let atom: &[u8] = match self {
            Self::Atom(atom) => atom,
            Self::Keyword(Keyword::Space | Keyword::Spaces) => b" ",
            Self::Keyword(Keyword::Tab) => b"\t",
            Self::Keyword(Keyword::Newline) => b"\n",
            Self::Keyword(Keyword::Startline) => &[STARTLINE],
            _ => return None,
        };
        Some([
            Some(Part::Atom(atom)),
            (self == Self::Keyword(Keyword::Spaces)).then_some(Part::AnySpaces),
        ])
    }

    /// What this allows between the atoms that it joins.
    fn connector(self) -> Option<Option<Part<'a>>> {
        match self {
            Self::Keyword(Keyword::With) => Some(None),
            Self::Keyword(Keyword::Withs) => Some(Some(Part::AnySpaces)),
            _ => None,
        }
    }
}
