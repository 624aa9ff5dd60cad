//! A call of BAR on parameters and constants, which needs no frame while nobody is looking.

use super::token::{Token, items_of, literal};
use crate::languages::gpm::number::{self, Operator};
use crate::languages::gpm::stack::Items;

pub const NAME: &[u8] = b"BAR";

#[derive(Clone, Copy, Debug)]
pub struct Sum {
    operator: Operator,
    left: Operand,
    right: Operand,
}

#[derive(Clone, Copy, Debug)]
enum Operand {
    Item(u16),
    Constant(i16),
}

impl Sum {
    /// The sum that `tokens` start with.
    pub fn starting(tokens: &[Token]) -> Option<Self> {
        let [&[Token::Byte(symbol)], left, right] = items_of(NAME, tokens)?[..] else {
            return None;
        };
        Some(Self {
            operator: Operator::of(symbol)?,
            left: Operand::of(left)?,
            right: Operand::of(right)?,
        })
    }

    /// An item that is nothing but a sum, a parameter or a constant.
    pub fn spelled(item: &[Token]) -> Option<Self> {
        match item {
            [Token::Open, inner @ .., Token::End] if !inner.contains(&Token::End) => {
                Self::starting(item)
            }
            _ => Some(Self {
                operator: Operator::Add,
                left: Operand::of(item)?,
                right: Operand::Constant(0),
            }),
        }
    }

    /// `None` leaves anything unusual, and every fault, to a real call.
    #[inline(always)]
    pub fn of(&self, items: Items) -> Option<i64> {
        self.operator
            .apply(self.left.value(items)?, self.right.value(items)?)
            .ok()
    }
}

impl Operand {
    fn of(item: &[Token]) -> Option<Self> {
        match item {
            [Token::Parameter(number)] => Some(Self::Item(*number)),
            _ => Some(Self::Constant(
                number::plain(&literal(item)?)?.try_into().ok()?,
            )),
        }
    }

    #[inline(always)]
    fn value(self, items: Items) -> Option<i64> {
        match self {
            Self::Item(number) => {
                number::plain(&items.padded()[items.short_and_plain(number.into())?])
            }
            Self::Constant(value) => Some(value.into()),
        }
    }
}
