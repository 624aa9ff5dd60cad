//! BAR in its two forms, BIN, DEC and `eval`.

use crate::languages::gpm::Gpm;
use crate::languages::gpm::expression::evaluate;
use crate::languages::gpm::mistake::Mistake;
use crate::languages::gpm::number::{self, NumberError, Operator};
use crate::languages::gpm::role::Cell;
use crate::languages::gpm::stack::Items;

impl Items<'_> {
    #[inline(always)]
    pub(super) fn number(self, item: usize) -> Result<i64, Mistake> {
        number::lenient(self.bytes(item)).map_err(|error| Mistake::BadNumber { item, error })
    }
}

impl Gpm {
    pub(super) fn bar(&self) -> Result<i64, Mistake> {
        let (items, operator) = (
            self.entered.top_items(),
            self.spelled_operator(false).ok_or(Mistake::BadOperator)?,
        );
        operator
            .apply(items.number(2)?, items.number(3)?)
            .map_err(Mistake::Arithmetic)
    }

    pub(super) fn binary_bar(&self) -> Result<i64, Mistake> {
        let value = |item| match Cell::first(self.item(item)) {
            Some((cell, len)) if len == self.item(item).len() => Ok(self.marks.code(cell)),
            _ => Err(Mistake::BadNumber {
                item,
                error: NumberError::NotBinary,
            }),
        };
        let operator = self.spelled_operator(true).ok_or(Mistake::BadOperator)?;
        operator
            .apply(value(2)?, value(3)?)
            .map_err(Mistake::Arithmetic)
    }

    /// The operator as it was typed, when it may be a mark or one of Strachey's words.
    fn spelled_operator(&self, is_strachey: bool) -> Option<Operator> {
        match (self.item(1), is_strachey) {
            (b"%" | b"Rem", true) => Some(Operator::Remainder),
            (b"Quot", true) => Some(Operator::Divide),
            (b".", _) if self.dialect.multiplies_with_dot => Some(Operator::Multiply),
            (text @ [_], _) => {
                Operator::of(u8::try_from(self.marks.code(Cell::first(text)?.0)).ok()?)
            }
            _ => None,
        }
    }

    pub(super) fn bin(&self) -> Result<i64, Mistake> {
        number::strict(self.item(1)).map_err(|error| Mistake::BadNumber { item: 1, error })
    }

    pub(super) fn dec(&self) -> Result<i64, Mistake> {
        let (cell, _) = Cell::first(self.item(1)).ok_or(Mistake::BadNumber {
            item: 1,
            error: NumberError::NotBinary,
        })?;
        Ok(self.marks.code(cell))
    }

    pub(super) fn expression(&self) -> Result<i64, Mistake> {
        let value = match std::str::from_utf8(self.item(1)) {
            Ok(text) => evaluate(text),
            Err(_) => evaluate(&self.marks.external(self.item(1))),
        };
        value.map_err(Mistake::BadExpression)
    }
}
