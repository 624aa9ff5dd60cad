//! The values of the functions that are running, outermost first.

use crate::languages::gpm::plan::function::{MAX_SLOTS, Value};

/// The slots of a deeper recursion are freed when it ends.
const MAX_KEPT: usize = 1 << 16;

/// One function's slots, and then those of any that it calls. The size is fixed, so that an index needs no check.
pub type Window = [Value; 2 * MAX_SLOTS];

#[derive(Default)]
pub struct Slots(Vec<Value>);

impl Slots {
    #[inline(always)]
    pub fn window(&mut self, base: usize) -> &mut Window {
        let end = base + 2 * MAX_SLOTS;
        if end > self.0.len() {
            self.grow(end);
        }
        let window = self.0[base..end].as_mut_array();
        window.expect("the slice is of that size")
    }

    #[inline(always)]
    pub fn free_if_many(&mut self) {
        if self.0.len() > MAX_KEPT {
            self.0 = Vec::new();
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, len: usize) {
        self.0.resize(len + MAX_SLOTS, Value::EMPTY);
    }
}
