//! A macro's text as the scanner would see it, with quotes and layout removed.

use crate::languages::gpm::syntax::Dialect;
use crate::languages::gpm::text::{mark, skip_newlines, skip_quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// Plain or quoted.
    Byte(u8),
    Open,
    Separator,
    End,
    Parameter(u16),
}

/// The tokens of a padded text that is `end` long, and their offsets. `None` if scanning it would be a fault.
pub fn tokens(text: &[u8], end: usize, dialect: &Dialect) -> Option<(Vec<Token>, Vec<usize>)> {
    let (mut found, mut next) = (Vec::new(), 0);
    while next < end {
        let at = next;
        next += 1;
        match text[at] {
            mark::CALL | mark::LIBRARY_CALL => found.push((Token::Open, at)),
            mark::SEPARATOR => found.push((Token::Separator, at)),
            mark::END => found.push((Token::End, at)),
            mark::OPEN_QUOTE => {
                let (close_at, 0) = skip_quoted(text, next..end, 1) else {
                    return None;
                };
                found.extend((next..close_at).map(|at| (Token::Byte(text[at]), at)));
                next = close_at + 1;
            }
            mark::PARAMETER => {
                let (number, len) = dialect.parameters.parse(&text[next..end], |_| None)?;
                found.push((Token::Parameter(number.try_into().ok()?), at));
                next += len;
            }
            mark::LAYOUT => next = skip_newlines(text, next..end),
            mark::CLOSE_QUOTE => return None,
            byte => found.push((Token::Byte(byte), at)),
        }
    }
    Some(found.into_iter().unzip())
}

/// The text of tokens that are all bytes.
pub fn literal(tokens: &[Token]) -> Option<Vec<u8>> {
    tokens
        .iter()
        .map(|token| {
            if let Token::Byte(byte) = token {
                Some(*byte)
            } else {
                None
            }
        })
        .collect()
}

/// The items of the call that `tokens` start with, if its name is `name` and it has no call inside it.
pub fn items_of<'a>(name: &[u8], tokens: &'a [Token]) -> Option<Vec<&'a [Token]>> {
    let name = name.iter().map(|&byte| Token::Byte(byte));
    let prefix: Vec<Token> = [Token::Open]
        .into_iter()
        .chain(name)
        .chain([Token::Separator])
        .collect();
    let tokens = tokens.strip_prefix(&prefix[..])?;
    let end = tokens
        .iter()
        .position(|token| matches!(token, Token::Open | Token::End))?;
    let items = tokens[..end].split(|&token| token == Token::Separator);
    (tokens[end] == Token::End).then(|| items.collect())
}
