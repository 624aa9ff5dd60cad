//! The syntax tree of SIR, and what ends a word. Every `&str` is a slice of the source, from which its span is computed.

use super::options::Options;
use crate::elliott::tape::{HALT, strip_halt};
use crate::elliott::word::{Instruction, Word};
use crate::source::shorten;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement<'a> {
    /// `[`
    Block,
    /// A name in a block's heading.
    Listed {
        name: &'a str,
        is_sub_global: bool,
    },
    Label(&'a str),
    /// `N=100`
    Assignment(&'a str, i32),
    Constant(Word),
    /// The instruction's own address field is zero.
    Instruction(Instruction, Operand<'a>),
    /// `>5`
    Skip(i32),
    /// `^32`
    Patch(AddressExpr<'a>),
    /// `$`
    Restore,
    /// `<`
    Trigger,
    /// `*17`
    Options(Options),
    /// `%`
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand<'a> {
    AddressExpr(AddressExpr<'a>),
    /// The value, and the text that gave it.
    Literal(Word, &'a str),
}

/// An address, as a base and an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddressExpr<'a> {
    pub base: Base<'a>,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base<'a> {
    Zero,
    ThisWord,
    ThisBlock,
    Name(&'a str),
}

/// The part of a name that counts: six characters, in either case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key([u8; 6]);

impl Key {
    pub fn of(name: &str) -> Self {
        Self(std::array::from_fn(|index| {
            name.as_bytes().get(index).map_or(0, u8::to_ascii_uppercase)
        }))
    }
}

pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, HALT | '\0' | '\x7f' | '\u{feff}')
}

pub fn ends_word(rest: &str) -> bool {
    rest.chars()
        .next()
        .is_none_or(|next| is_space(next) || matches!(next, '(' | '%'))
        || strip_halt(rest).is_some()
}

pub fn display_name(name: &str) -> String {
    shorten(name, 24)
}
