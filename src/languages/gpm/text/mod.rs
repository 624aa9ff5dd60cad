//! Text in internal form: how it is stored, searched for marks, and divided into items.

mod block;
mod buffer;
mod items;
pub mod mark;
mod padded_vec;

pub use block::{BLOCK, Block, Offsets, skip_newlines, skip_quoted};
pub use buffer::{Text, View};
pub use items::{ItemStart, Items};
pub use mark::{Cell, MarkKind};
pub use padded_vec::{Cursor, PaddedVec, block_at};
