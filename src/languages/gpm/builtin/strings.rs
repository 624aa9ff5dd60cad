//! SUBSTR, CODE and CHAR.

use super::arithmetic::{number_at_least, number_in};
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::syntax::Marks;
use crate::languages::gpm::text::{Cell, Items, mark};
use std::ops::Range;

/// Where the substring lies in the stack's text. It is cut short at the end of item 1.
pub fn substr(items: Items) -> Result<Range<usize>, FaultKind> {
    let text = items.bytes(1);
    let from = mark::offset_of(text, number_at_least(1, items, 2)?);
    let len = if items.len() > 3 {
        mark::offset_of(&text[from..], number_at_least(0, items, 3)?)
    } else {
        text.len() - from
    };
    let start = items.range(1).start + from;
    Ok(start..start + len)
}

pub fn code(items: Items, marks: &Marks) -> Result<i64, FaultKind> {
    let (cell, _) = Cell::first(items.bytes(1)).ok_or(FaultKind::NoCharacter)?;
    Ok(marks.code(cell))
}

pub fn character(items: Items) -> Result<Cell, FaultKind> {
    match Cell::of_value(number_in(items, 1)?) {
        Cell::Value(_) => Err(FaultKind::NoSuchCode),
        cell => Ok(cell),
    }
}
