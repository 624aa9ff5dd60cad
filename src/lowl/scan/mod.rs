//! SCAN, which is the LOWL program in `prelude/scan.lwl`. No Rust code knows its statements.

mod ascii;
mod processor;
mod source;

pub use ascii::Transliterator;
pub use processor::{Printed, Processor, Report, State, Status};
pub use source::BuiltIn;

use crate::elliott::tape::HALT;

/// What SCAN must read to compile a program and run it over a text. Both are ASCII, in whole lines.
pub fn job(program: &str, text: &str) -> String {
    format!("JOB\n{program}{HALT}{text}")
}
