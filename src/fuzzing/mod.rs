//! What the targets in `fuzz/` do with their bytes. Each function panics if it finds a fault of ours.

mod assembly;
mod front_ends;
mod host;
mod macros;
mod reading;
mod scan;

pub use assembly::assembly;
pub use front_ends::{dap, repl};
pub use macros::{gpm, m4, ml1_and_sap};
pub use reading::reading;
pub use scan::scan;

use crate::engine::Limits;

const LIMITS: Limits = Limits {
    stack: 256 << 10,
    steps: 4000,
};
