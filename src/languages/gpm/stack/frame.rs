//! A call that has been entered.

use super::call::Call;
use std::ops::Range;

/// The text that an entered call is evaluating.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Body {
    /// A built-in that evaluates nothing, or has not yet chosen what.
    #[default]
    Nothing,
    /// One of the call's own items.
    Item,
    /// The same, in another chain.
    Within,
    /// The definition with this index on the entered stack.
    Macro(u32),
    /// The same, by its plan.
    Planned(u32),
    /// The item of a library's EVAL, in which a parameter is a fault.
    Isolated,
    /// The input with this index on the entered stack.
    Input(u32),
}

#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub call: Call,
    pub body: Body,
    /// The point of scan, and the end of the text.
    pub at: u32,
    pub end: u32,
    /// The next op of its plan.
    pub op: u32,
    /// How many calls were open when it was entered.
    pub calls_outside: u32,
    /// Where its result starts, counting the output that has been dropped from the collecting stack.
    pub result_from: u32,
}

impl Frame {
    #[inline(always)]
    pub fn evaluate(&mut self, body: Body, range: Range<usize>) {
        (self.body, self.at, self.end) = (body, range.start as u32, range.end as u32);
    }

    pub fn unread(&self) -> Range<usize> {
        self.at as usize..self.end as usize
    }

    #[inline(always)]
    pub fn has_parameters(&self) -> bool {
        !matches!(self.body, Body::Isolated | Body::Input(_))
    }

    #[inline(always)]
    pub fn reads_source(&self) -> bool {
        matches!(self.body, Body::Input(_))
    }
}
