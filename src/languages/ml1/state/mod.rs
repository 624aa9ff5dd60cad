//! The stack, the streams, and the values being computed.

mod call;
mod cursor;
mod fault_kind;
mod input;
mod labels;
mod output;
mod stack;
mod stage;
mod storage_limit;
mod values;

pub use call::Call;
pub use cursor::{Cursor, PieceKind, Sink};
pub use fault_kind::{Expected, FaultKind};
pub use input::{Input, MAX_INPUTS, ReadResult};
pub use output::{LISTING, OUTPUTS, Output};
pub use stack::Stack;
pub use stage::{EditStage, ExecuteStage, Stage};
pub use storage_limit::{StorageLimit, max_forwarding_depth, storage_used};
pub use values::Values;
