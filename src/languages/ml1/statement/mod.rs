//! Statements: the inserts, and the calls of MCSET and MCGO, that can be carried out with no frame.
//!
//! A statement is parsed once, and kept with the cached scan that finds it. It gives exactly what a
//! frame would. It declines anything unusual, and every fault.

mod parsed;
mod parser;
mod runner;

pub use parsed::Statement;
pub use parser::StatementParser;
pub use runner::{HEADROOM, StatementRunner};
