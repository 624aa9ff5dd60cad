//! The labels of the newest piece of text, and jumps to them.

use super::cursor::{LabelSearch, PieceKind};
use super::fault_kind::FaultKind;
use super::stack::Stack;
use crate::languages::ml1::environment::VariableId;
use std::num::NonZeroI64;

impl Stack {
    /// Puts a label at the point of scan, which ends any search for it.
    #[inline(always)]
    pub fn place_label(&mut self, number: i64) -> Result<(), FaultKind> {
        if number <= 0 {
            return Err(illegal_label(number));
        }
        let cursor = self.cursor_mut();
        cursor
            .label_search
            .take_if(|search| search.label.get() == number);
        let (place, kind) = (cursor.at, cursor.kind);
        match self.find_label(number) {
            Ok(known) if known != place => return Err(FaultKind::DuplicateLabel(number)),
            Err(index) if kind != PieceKind::Source => self.labels.insert(index, (number, place)),
            _ => {}
        }
        Ok(())
    }

    /// Goes back to a label, or starts a search for it. The MCGO starts at `from`.
    #[inline(always)]
    pub fn jump(&mut self, number: i64, from: usize) -> Result<(), FaultKind> {
        let known = self.find_label(number);
        let cursor = self.cursor_mut();
        match (NonZeroI64::new(number), known) {
            (None, _) if cursor.kind != PieceKind::Source => cursor.at = cursor.end,
            (_, Ok(place)) => cursor.at = place,
            (Some(label), _) if number > 0 => {
                cursor.label_search = Some(LabelSearch { label, from })
            }
            _ => return Err(illegal_label(number)),
        }
        Ok(())
    }

    /// The place after a label, or else where in `labels` it would go.
    #[inline]
    fn find_label(&self, label: i64) -> Result<usize, usize> {
        let first = self.cursor().labels;
        let found = self.labels[first..].binary_search_by_key(&label, |&(label, _)| label);
        found
            .map(|index| self.labels[first + index].1)
            .map_err(|index| first + index)
    }
}

fn illegal_label(number: i64) -> FaultKind {
    FaultKind::IllegalElement(VariableId { flag: b'L', number })
}
