//! Reading the input and making the calls.
//!
//! `run_loop` goes from step to step. Between steps `scanner` reads a `stretch` at a time, and
//! leaves what is unusual to `tokens` and `holes`. `calls` opens, enters and applies a call, and
//! `result` pushes back what it gives.

mod calls;
mod files;
mod holes;
mod reporting;
mod result;
mod run_loop;
mod scanner;
mod stretch;
mod sync_lines;
mod tokens;
mod tracer;
mod writing;

pub use files::Files;
pub use result::Call;
pub use sync_lines::SyncLines;
pub use tracer::Tracer;
