//! A call of BAR on parameters and constants, which can be computed with no frame.

use super::token::{Token, items_of, literal};
use crate::languages::gpm::number::{self, Operator};
use crate::languages::gpm::text::Items;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BarCall {
    operator: Operator,
    left: Operand,
    right: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operand {
    Item(u16),
    Constant(i16),
}

impl BarCall {
    pub const NAME: &[u8] = b"BAR";

    /// The call that `tokens` start with.
    pub fn parse(tokens: &[Token]) -> Option<Self> {
        let [&[Token::Byte(symbol)], left, right] = items_of(Self::NAME, tokens)?[..] else {
            return None;
        };
        Some(Self {
            operator: Operator::of(symbol)?,
            left: Operand::parse(left)?,
            right: Operand::parse(right)?,
        })
    }

    /// `None` for an unusual operand or a fault, which a real call must handle.
    #[inline(always)]
    pub fn evaluate(&self, items: Items) -> Option<i64> {
        self.operator
            .apply(self.left.value(items)?, self.right.value(items)?)
            .ok()
    }
}

impl Operand {
    fn parse(item: &[Token]) -> Option<Self> {
        match item {
            [Token::Parameter(number)] => Some(Self::Item(*number)),
            _ => Some(Self::Constant(
                number::parse_plain(&literal(item)?)?.try_into().ok()?,
            )),
        }
    }

    #[inline(always)]
    fn value(self, items: Items) -> Option<i64> {
        match self {
            Self::Item(number) => {
                number::parse_plain(&items.padded()[items.short_item(number.into())?])
            }
            Self::Constant(value) => Some(value.into()),
        }
    }
}
