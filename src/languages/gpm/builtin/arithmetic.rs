//! BAR in its two forms, BIN, DEC and `eval`.

use crate::languages::gpm::expression::evaluate;
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::number::{self, NumberError, Operator};
use crate::languages::gpm::syntax::{Dialect, Marks};
use crate::languages::gpm::text::{Cell, Items};

#[inline(always)]
pub fn number_in(items: Items, item: usize) -> Result<i64, FaultKind> {
    number::parse_lenient(items.bytes(item)).map_err(|error| FaultKind::BadNumber { item, error })
}

/// How far the number in an item is above `min`.
pub fn number_at_least(min: i64, items: Items, item: usize) -> Result<usize, FaultKind> {
    let excess = number_in(items, item)?
        .checked_sub(min)
        .and_then(|excess| usize::try_from(excess).ok());
    excess.ok_or(FaultKind::NumberTooSmall { item, min })
}

pub fn bar(items: Items, dialect: &Dialect, marks: &Marks) -> Result<i64, FaultKind> {
    let operator = operator(items, dialect, marks, false).ok_or(FaultKind::BadOperator)?;
    operator
        .apply(number_in(items, 2)?, number_in(items, 3)?)
        .map_err(FaultKind::Arithmetic)
}

pub fn binary_bar(items: Items, dialect: &Dialect, marks: &Marks) -> Result<i64, FaultKind> {
    let value = |item| match Cell::first(items.bytes(item)) {
        Some((cell, len)) if len == items.bytes(item).len() => Ok(marks.code(cell)),
        _ => Err(FaultKind::BadNumber {
            item,
            error: NumberError::NotBinary,
        }),
    };
    let operator = operator(items, dialect, marks, true).ok_or(FaultKind::BadOperator)?;
    operator
        .apply(value(2)?, value(3)?)
        .map_err(FaultKind::Arithmetic)
}

/// The operator in item 1. Its character may be a mark, and Strachey's dialects also have words for some.
fn operator(items: Items, dialect: &Dialect, marks: &Marks, is_strachey: bool) -> Option<Operator> {
    match (items.bytes(1), is_strachey) {
        (b"%" | b"Rem", true) => Some(Operator::Remainder),
        (b"Quot", true) => Some(Operator::Divide),
        (b".", _) if dialect.multiplies_with_dot => Some(Operator::Multiply),
        (text @ [_], _) => Operator::of(u8::try_from(marks.code(Cell::first(text)?.0)).ok()?),
        _ => None,
    }
}

pub fn bin(items: Items) -> Result<i64, FaultKind> {
    number::parse_strict(items.bytes(1)).map_err(|error| FaultKind::BadNumber { item: 1, error })
}

pub fn dec(items: Items, marks: &Marks) -> Result<i64, FaultKind> {
    let (cell, _) = Cell::first(items.bytes(1)).ok_or(FaultKind::BadNumber {
        item: 1,
        error: NumberError::NotBinary,
    })?;
    Ok(marks.code(cell))
}

pub fn expression(items: Items, marks: &Marks) -> Result<i64, FaultKind> {
    let value = match std::str::from_utf8(items.bytes(1)) {
        Ok(text) => evaluate(text),
        Err(_) => evaluate(&marks.external(items.bytes(1))),
    };
    value.map_err(FaultKind::BadExpression)
}
