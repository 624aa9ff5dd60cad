//! The `replace` and `modify` statements.

use super::body::Body;
use super::syntax_error::SyntaxError;
use super::text::Text;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Replace,
    Modify,
}

impl Verb {
    pub fn named(word: &str) -> Option<Self> {
        [Self::Replace, Self::Modify]
            .into_iter()
            .find(|verb| word.eq_ignore_ascii_case(verb.name()))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Replace => "replace",
            Self::Modify => "modify",
        }
    }
}

/// Where a text is to be drawn from.
#[derive(Clone, Debug)]
pub enum Source {
    Store(Rc<Body>),
    Reader,
    Typewriter,
    Withdrawn,
}

/// One entry in the list of a statement.
#[derive(Clone, Debug)]
pub struct Introduction {
    pub identifier: Text,
    /// How many instructions a modification deletes; `None` for a replacement.
    pub deletes: Option<u32>,
    pub source: Source,
}

/// What a modification is looked up by, so that it never clashes with a replacement.
pub fn label_key(identifier: &str) -> String {
    format!("{identifier})")
}

impl Introduction {
    /// The list after the verb, and the semicolon that ends it.
    pub fn parse_list(verb: Verb, rest: &mut Text) -> Result<Vec<Self>, SyntaxError> {
        let mut list = Vec::new();
        loop {
            list.push(Self::parse(verb, rest)?);
            let after_entry = rest.clone();
            rest.take_whitespace();
            if rest.eat(';') {
                return Ok(list);
            }
            if !rest.eat(',') {
                return Err(SyntaxError::UnterminatedList {
                    after: after_entry.span(),
                    is_incomplete: rest.is_empty(),
                });
            }
        }
    }

    fn parse(verb: Verb, rest: &mut Text) -> Result<Self, SyntaxError> {
        rest.take_whitespace();
        let identifier = rest
            .take_identifier()
            .ok_or_else(|| SyntaxError::expected("an identifier", rest))?;
        rest.take_whitespace();
        let deletes = if verb == Verb::Modify {
            Some(deletions(rest)?)
        } else {
            None
        };
        Ok(Self {
            identifier,
            deletes,
            source: source(rest)?,
        })
    }

    pub fn verb(&self) -> Verb {
        if self.deletes.is_some() {
            Verb::Modify
        } else {
            Verb::Replace
        }
    }

    pub fn key(&self) -> String {
        if self.deletes.is_some() {
            label_key(&self.identifier.name())
        } else {
            self.identifier.name().into()
        }
    }

    pub fn body(&self) -> Option<&Body> {
        if let Source::Store(body) = &self.source {
            Some(body)
        } else {
            None
        }
    }
}

fn deletions(rest: &mut Text) -> Result<u32, SyntaxError> {
    if !rest.eat(')') {
        return Err(SyntaxError::expected("the `)` of a label", rest));
    }
    rest.take_whitespace();
    let start = rest.clone();
    let digits = rest.take_while(|character| character.is_ascii_digit());
    rest.take_whitespace();
    // Withdrawing a modification deletes nothing, so it needs no count.
    let is_withdrawal = rest
        .strip_prefix('=')
        .is_some_and(|letter| letter.trim_start().starts_with('Z'));
    let count = if digits.is_empty() && is_withdrawal {
        Some(0)
    } else {
        digits.parse().ok()
    };
    count.ok_or_else(|| SyntaxError::expected("the number of instructions to delete", &start))
}

fn source(rest: &mut Text) -> Result<Source, SyntaxError> {
    if rest.eat('=') {
        rest.take_whitespace();
        let start = rest.clone();
        match rest.take_word().as_deref() {
            Some("R") => return Ok(Source::Reader),
            Some("T") => return Ok(Source::Typewriter),
            Some("Z") => return Ok(Source::Withdrawn),
            Some("S") => drop(rest.take_whitespace()),
            _ => return Err(SyntaxError::expected("a source: R, S, T or Z", &start)),
        }
    }
    Ok(Source::Store(Rc::new(Body::parse(rest)?)))
}

impl fmt::Display for Introduction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", &*self.identifier)?;
        if let Some(count) = self.deletes {
            write!(f, "){count}")?;
        }
        match &self.source {
            Source::Store(body) => write!(f, " {}", &*body.written),
            Source::Reader => write!(f, "=R"),
            Source::Typewriter => write!(f, "=T"),
            Source::Withdrawn => write!(f, "=Z"),
        }
    }
}
