//! QUOTE, SUBSTR, CODE and CHAR.

use crate::engine::Observer;
use crate::languages::gpm::Gpm;
use crate::languages::gpm::mistake::Mistake;
use crate::languages::gpm::role::{self, Cell, Role};
use std::ops::Range;

impl Gpm {
    pub(super) fn quote(&mut self, observer: &mut impl Observer) {
        self.give_cell(Cell::Mark(Role::OpenQuote), observer);
        self.give_item(1, observer);
        self.give_cell(Cell::Mark(Role::CloseQuote), observer);
    }

    /// Whatever part of the stretch asked for lies within the text.
    pub(super) fn substr(&self) -> Result<Range<usize>, Mistake> {
        let at_least = |least: i64, item: usize| {
            let excess = self
                .entered
                .top_items()
                .number(item)?
                .checked_sub(least)
                .and_then(|excess| usize::try_from(excess).ok());
            excess.ok_or(Mistake::NumberTooSmall { item, least })
        };
        let (items, text) = (self.entered.top_items(), self.item(1));
        let from = role::offset_of(text, at_least(1, 2)?);
        let len = if items.len() > 3 {
            role::offset_of(&text[from..], at_least(0, 3)?)
        } else {
            text.len() - from
        };
        let start = items.range(1).start + from;
        Ok(start..start + len)
    }

    pub(super) fn code(&self) -> Result<i64, Mistake> {
        let (cell, _) = Cell::first(self.item(1)).ok_or(Mistake::NoCharacter)?;
        Ok(self.marks.code(cell))
    }

    pub(super) fn character(&self) -> Result<Cell, Mistake> {
        match Cell::of_value(self.entered.top_items().number(1)?) {
            Cell::Value(_) => Err(Mistake::NoSuchCode),
            cell => Ok(cell),
        }
    }
}
