//! What an insert asks for.

use super::expression::without_spaces;

pub enum Element<'a> {
    Label(&'a [u8]),
    /// An argument or a delimiter.
    Text {
        flag: u8,
        subscript: &'a [u8],
        is_verbatim: bool,
    },
    CharacterVariable(&'a [u8]),
    Number(&'a [u8]),
}

impl<'a> Element<'a> {
    /// Reads the flags that start the value of an insert's argument.
    #[inline(always)]
    pub fn of(value: &'a [u8]) -> Self {
        let element = without_spaces(value);
        let (is_verbatim, flagged) = element
            .strip_prefix(b"W")
            .map_or((false, element), |rest| (true, without_spaces(rest)));
        match (element, flagged) {
            ([b'L', label @ ..], _) => Self::Label(label),
            (_, &[flag @ (b'A' | b'B' | b'D'), ref subscript @ ..]) => Self::Text {
                flag,
                subscript,
                is_verbatim,
            },
            ([b'C', ..], _) => Self::CharacterVariable(element),
            _ => Self::Number(element),
        }
    }
}
