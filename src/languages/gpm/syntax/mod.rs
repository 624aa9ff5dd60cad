//! What differs between dialects: the marks, the built-ins, and how source is read into internal form.

mod builtin;
mod description_finder;
mod dialect;
mod marks;
mod marks_line;
mod reader;

pub use builtin::{Builtin, BuiltinSet};
pub use description_finder::DescriptionFinder;
pub use dialect::{DIALECTS, Dialect, Layout, Parameters, Stray};
pub use marks::{HALT_CODE, IGNORED, Marks, MarksError};
pub use marks_line::MarksLine;
pub use reader::{Reader, translate};
