//! A call in progress.

use super::introduction::Introduction;
use super::parameters::{Parameters, actual_excerpt};
use super::text::lossy_string;
use crate::engine::excerpt;
use crate::source::Span;
use std::rc::Rc;

#[derive(Clone)]
pub enum CallKind {
    /// A replacement or a modification.
    Insert(Rc<Introduction>, Rc<Parameters>),
    Introduce(Rc<[Introduction]>),
    /// An identifier that stands alone and has no introduction.
    Ignore,
}

#[derive(Clone)]
pub struct Call {
    pub name: String,
    pub kind: CallKind,
    pub called_at: Span,
    /// The index of its cursor in the stack.
    pub cursor_base: usize,
    /// Where its result starts in the output.
    pub result_start: u64,
}

impl Call {
    pub fn parameters(&self) -> Option<&Rc<Parameters>> {
        if let CallKind::Insert(_, parameters) = &self.kind {
            Some(parameters)
        } else {
            None
        }
    }

    /// An item, whole. The name is item 0.
    pub fn item(&self, number: usize) -> Option<String> {
        let Some(index) = number.checked_sub(1) else {
            return Some(self.name.clone());
        };
        match &self.kind {
            CallKind::Insert(_, parameters) => {
                let pieces = parameters.actuals.get(index)?;
                Some(pieces.iter().map(|piece| &**piece).collect())
            }
            CallKind::Introduce(list) => list.get(index).map(Introduction::to_string),
            CallKind::Ignore => None,
        }
    }

    /// The items after the name, each cut to the length that is shown.
    pub fn item_excerpts(&self, max_items: usize) -> Vec<String> {
        match &self.kind {
            CallKind::Insert(_, parameters) => parameters
                .actuals
                .iter()
                .take(max_items)
                .map(actual_excerpt)
                .collect(),
            _ => (1..=max_items)
                .map_while(|number| self.item(number))
                .map(|item| lossy_string(excerpt::head(item.as_bytes())))
                .collect(),
        }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + 2 * self.name.len()
            + self.parameters().map_or(0, |parameters| parameters.bytes())
    }
}
