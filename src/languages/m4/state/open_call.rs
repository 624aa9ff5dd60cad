//! A call whose arguments are being collected.

use super::{ArgumentStack, Mark};
use crate::languages::m4::builtin::Builtin;

#[derive(Clone, Copy)]
pub struct OpenCall {
    /// The level of its frame.
    pub level: usize,
    /// Its number in a trace, if it is traced.
    pub trace_id: Option<u64>,
    pub mark: Mark,
    /// Where the unfinished argument starts in the stack's text.
    pub argument_start: usize,
    /// The brackets that are open in that argument.
    pub brackets: usize,
    /// Whether that argument has had nothing but white space, which is dropped.
    pub is_at_start: bool,
    /// The built-in that `defn` has made of that argument.
    pub builtin: Option<Builtin>,
    /// Whether that argument is on the stack already, as the last of a shared list.
    pub has_finished: bool,
}

impl OpenCall {
    #[inline]
    pub fn new(level: usize, trace_id: Option<u64>, arguments: &ArgumentStack) -> Self {
        Self {
            level,
            trace_id,
            mark: arguments.mark(),
            argument_start: arguments.text.len(),
            brackets: 0,
            is_at_start: true,
            builtin: None,
            has_finished: false,
        }
    }

    #[inline(always)]
    pub fn finish_argument(&mut self, arguments: &mut ArgumentStack) {
        match self.builtin.take() {
            Some(builtin) => arguments.finish_builtin(self.argument_start, builtin),
            None if self.has_finished => self.has_finished = false,
            None => arguments.finish_text(self.argument_start),
        }
        (self.argument_start, self.is_at_start) = (arguments.text.len(), true);
    }
}
