//! What the debugger is shown of each frame, beside what a run needs.

use super::{ArgumentStack, Arguments, Mark};
use crate::source::Span;

/// Frames keep their arguments and results until those take this much.
const MAX_KEPT_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, Default)]
pub struct Detail {
    pub called_at: Option<Span>,
    /// The height of the input at its name.
    pub start_height: usize,
    pub is_computed: bool,
    /// The tail calls that it has taken the place of.
    pub folded: u64,
    /// How much had been written where its result goes.
    pub result_start: u64,
    is_kept: bool,
    /// Where its arguments and its result start among those that are kept.
    arguments: Mark,
    result: usize,
}

/// One for each frame under the debugger, and otherwise none.
#[derive(Clone, Default)]
pub struct Details {
    details: Vec<Detail>,
    arguments: ArgumentStack,
    /// The end of each result, as it was before it was read.
    results: Vec<u8>,
}

impl Details {
    #[inline(always)]
    pub fn get(&self, level: usize) -> Option<&Detail> {
        self.details.get(level)
    }

    #[inline(always)]
    pub fn top(&self) -> Option<&Detail> {
        self.details.last()
    }

    pub fn top_mut(&mut self) -> Option<&mut Detail> {
        self.details.last_mut()
    }

    pub fn memory_size(&self) -> usize {
        size_of_val(&self.details[..]) + self.arguments.memory_size() + self.results.len()
    }

    /// Nothing of it is kept yet.
    #[inline]
    pub fn push(&mut self, detail: Detail) {
        self.details.push(Detail {
            arguments: self.arguments.mark(),
            result: self.results.len(),
            ..detail
        });
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Detail> {
        let detail = self.details.pop()?;
        self.arguments.truncate(detail.arguments);
        self.results.truncate(detail.result);
        Some(detail)
    }

    /// Keeps the top frame's arguments, if there is room.
    pub fn keep_arguments(&mut self, arguments: Arguments) {
        if let Some(top) = self.details.last_mut()
            && self.arguments.memory_size() + self.results.len() <= MAX_KEPT_BYTES
        {
            top.is_kept = true;
            self.arguments.append(arguments);
        }
    }

    pub fn keep_result(&mut self, result: &[u8]) {
        if self.top().is_some_and(|top| top.is_kept) {
            self.results.extend_from_slice(result);
        }
    }

    /// The arguments and the result of the frame at `level`.
    pub fn kept(&self, level: usize) -> Option<(Arguments<'_>, &[u8])> {
        let detail = self.get(level).filter(|it| it.is_kept)?;
        let next = self.get(level + 1).map(|it| (it.arguments, it.result));
        let (arguments, result) = next.unwrap_or((self.arguments.mark(), self.results.len()));
        Some((
            self.arguments.between(detail.arguments, arguments),
            &self.results[detail.result..result],
        ))
    }
}

impl Detail {
    pub fn new(called_at: Option<Span>, start_height: usize, is_computed: bool) -> Self {
        Self {
            called_at,
            start_height,
            is_computed,
            ..Self::default()
        }
    }
}
