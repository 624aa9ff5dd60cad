//! What both stacks record of a call.

use crate::languages::gpm::chain::LinkId;
use crate::languages::gpm::text::ItemStart;

#[derive(Clone, Copy, Default)]
pub struct Call {
    pub first_item: u32,
    pub first_piece: u32,
    /// The offset of its call mark in the caller's text.
    pub mark_at: u32,
    /// The newest of the definitions that end with it.
    pub locals: Option<LinkId>,
    /// Whether its call mark is a [`LIBRARY_CALL`](crate::languages::gpm::text::mark::LIBRARY_CALL).
    pub from_library: bool,
}

impl Call {
    #[inline(always)]
    pub fn new(first_item: usize, first_piece: usize, mark_at: usize, from_library: bool) -> Self {
        let [first_item, first_piece, mark_at] =
            [first_item as u32, first_piece as u32, mark_at as u32];
        Self {
            first_item,
            first_piece,
            mark_at,
            locals: None,
            from_library,
        }
    }

    /// Where its items start in the text of its stack, and in that text's pieces.
    pub fn bounds(&mut self, starts: &[ItemStart]) -> (usize, &mut u32) {
        (
            starts[self.first_item as usize].offset(),
            &mut self.first_piece,
        )
    }
}
