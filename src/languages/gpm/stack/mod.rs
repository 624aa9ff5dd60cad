//! The two stacks: calls whose items are being collected, and calls that have been entered.
//!
//! A call's items move from the first to the second when it is entered. That uncovers the item of the call
//! outside it, so a result is written straight to where it belongs. Under all the open calls lies the output.

mod collecting;
mod entered;
mod items;

pub use collecting::Collecting;
pub use entered::{Body, Entered, Frame};
pub use items::{Items, Start};

use super::chain::LinkId;

/// What both stacks know of a call.
#[derive(Clone, Copy, Default)]
pub struct Call {
    pub first_item: u32,
    pub first_piece: u32,
    /// The offset of its call mark in the caller's text.
    pub mark_at: u32,
    /// The newest of the definitions that end with it.
    pub locals: Option<LinkId>,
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
}
