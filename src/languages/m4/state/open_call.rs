//! A call whose arguments are being collected.

use super::{ArgumentStack, Location, Mark};
use crate::languages::m4::builtin::Builtin;
use std::num::NonZeroU64;

#[derive(Clone, Copy)]
pub struct OpenCall {
    /// The level of its frame.
    pub level: usize,
    /// Its number in a trace, if it is traced.
    pub trace_id: Option<NonZeroU64>,
    pub mark: Mark,
    pub argument: OpenArgument,
    /// Where that argument began.
    pub argument_location: Location,
}

/// The unfinished argument.
#[derive(Clone, Copy)]
pub struct OpenArgument {
    /// Where it starts in the stack's text.
    pub start: usize,
    /// The brackets that are open in it.
    pub brackets: usize,
    /// Whether it has had nothing but white space, which is dropped.
    pub is_at_start: bool,
    pub value: Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Text,
    /// `defn` has made it this, and any text in it is dropped.
    Builtin(Builtin),
    /// It is on the stack already, as the last of a shared list.
    Shared,
}

impl OpenCall {
    #[inline]
    pub fn new(level: usize, trace_id: Option<NonZeroU64>, location: Location, mark: Mark) -> Self {
        Self {
            level,
            trace_id,
            mark,
            argument: OpenArgument {
                start: mark.text_len(),
                brackets: 0,
                is_at_start: true,
                value: Value::Text,
            },
            argument_location: location,
        }
    }
}

impl OpenArgument {
    /// Takes note of a byte of its text.
    #[inline(always)]
    pub fn count_bracket(&mut self, byte: u8) {
        self.brackets = self.brackets + usize::from(byte == b'(') - usize::from(byte == b')');
    }

    /// Ends it at one offset of the stack's text, and starts the next at another.
    #[inline(always)]
    pub fn finish(&mut self, end: usize, next: usize, arguments: &mut ArgumentStack) {
        match self.value {
            Value::Text => arguments.push_text(self.start..end),
            Value::Builtin(builtin) => arguments.push_builtin(self.start, builtin),
            Value::Shared => {}
        }
        (self.start, self.is_at_start, self.value) = (next, true, Value::Text);
    }
}
