//! Sets in square brackets. GNU m4 has no classes, so `[[:alpha:]]` is a set and then a `]`.

use super::RegexError;
use super::byte_set::ByteSet;

/// The longest name that GNU reads between `[.` and `.]`.
const MAX_NAME_LEN: usize = 31;

/// Reads what follows a `[`.
pub fn parse(rest: &mut &[u8]) -> Result<ByteSet, RegexError> {
    let is_negated = rest.first() == Some(&b'^');
    *rest = &rest[usize::from(is_negated)..];
    if rest.is_empty() {
        return Err(RegexError::Invalid);
    }
    let mut set = ByteSet::default();
    loop {
        let (first, last) = range(rest)?;
        set = set.with_range(first, last);
        match rest {
            [b']', after @ ..] => {
                *rest = after;
                return Ok(if is_negated { set.complement() } else { set });
            }
            [b'-', b']', ..] => {}
            [b'-', ..] => return Err(RegexError::RangeEnd),
            _ => {}
        }
    }
}

/// Reads a range, or one element as a range from itself to itself.
fn range(rest: &mut &[u8]) -> Result<(u8, u8), RegexError> {
    let first = Element::parse(rest)?;
    match rest {
        _ if first.is_equivalence_class => {}
        [] | [b'-'] => return Err(RegexError::UnmatchedBracket),
        [b'-', after @ ..] if !after.starts_with(b"]") => {
            *rest = after;
            let last = Element::parse(rest)?;
            if last.is_equivalence_class {
                return Err(RegexError::RangeEnd);
            }
            return Ok((first.range_end()?, last.range_end()?));
        }
        _ => {}
    }
    first.byte().map(|byte| (byte, byte))
}

/// A byte, alone or written as `[.x.]` or `[=x=]`.
#[derive(Clone, Copy)]
struct Element<'a> {
    name: &'a [u8],
    is_equivalence_class: bool,
}

impl<'a> Element<'a> {
    fn parse(rest: &mut &'a [u8]) -> Result<Self, RegexError> {
        let [b'[', delimiter @ (b'.' | b'='), inside @ ..] = *rest else {
            let name = rest.split_off(..1).ok_or(RegexError::UnmatchedBracket)?;
            return Ok(Self {
                name,
                is_equivalence_class: false,
            });
        };
        let len = inside
            .windows(2)
            .take(MAX_NAME_LEN + 1)
            .position(|pair| pair == [*delimiter, b']'])
            .ok_or(RegexError::UnmatchedBracket)?;
        *rest = &inside[len + 2..];
        Ok(Self {
            name: &inside[..len],
            is_equivalence_class: *delimiter == b'=',
        })
    }

    /// In a range, GNU takes `[..]` for NUL.
    fn range_end(self) -> Result<u8, RegexError> {
        if self.name.is_empty() {
            Ok(0)
        } else {
            self.byte()
        }
    }

    fn byte(self) -> Result<u8, RegexError> {
        match self.name {
            &[byte] => Ok(byte),
            _ => Err(RegexError::Collation),
        }
    }
}
