//! `ifdef` and `ifelse`, which hand on the shared lists in the text that they choose.

use super::Builtin;
use crate::languages::m4::eval::Call;
use crate::languages::m4::message::Result;

/// The number of the argument that follows the first two that are the same, or else of the default.
#[inline(always)]
pub fn chosen_by_ifelse(count: usize, are_same: impl Fn(usize, usize) -> bool) -> usize {
    let mut first = 1;
    while first + 2 <= count {
        if are_same(first, first + 1) {
            return first + 2;
        }
        first += 3;
    }
    first
}

impl Call<'_, '_> {
    pub(super) fn ifdef(&mut self) -> Result {
        let is_defined = self.m4.symbols.get(self.arguments.key(1)).is_some();
        self.give_argument(if is_defined { 2 } else { 3 })
    }

    pub(super) fn ifelse(&mut self) -> Result {
        let (arguments, count) = (self.arguments, self.arguments.len());
        if !arguments.is_flat() {
            let is_flat =
                |first| arguments.get(first).is_flat() && arguments.get(first + 1).is_flat();
            if arguments.has_elements() || !(1..count).step_by(3).all(is_flat) {
                return self.apply_flattened(Builtin::Ifelse);
            }
        }
        match count {
            // With one argument it is a comment.
            1 => return Ok(()),
            0 | 2 => return self.warn_of_too_few(),
            _ if count % 3 == 2 => self.warn_of_excess()?,
            _ => {}
        }
        let are_same = |one, other| arguments.slice(one).is_same(arguments.slice(other));
        self.give_argument(chosen_by_ifelse(count, are_same))
    }
}
