//! What differs between dialects: the marks, the built-ins, and how source is read into internal form.

mod builtin;
mod dialect;
mod marks;
mod reader;

pub use builtin::{Builtin, BuiltinSet};
pub use dialect::{DIALECTS, Dialect, Layout, Parameters, Stray};
pub use marks::{HALT_CODE, IGNORED, Marks};
pub use reader::{Reader, translate};
