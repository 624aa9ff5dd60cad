//! What a run holds: its input, its calls and their arguments, its definitions and its output.

mod argument_stack;
mod arguments;
mod compiled_part;
mod cursor;
mod definition;
mod details;
mod diversion;
mod frames;
mod free_space;
mod input;
mod input_origins;
mod key;
mod locations;
mod open_call;
mod output;
mod shared_list;
mod symbols;
mod template;

pub use argument_stack::{ArgumentStack, Mark};
pub use arguments::{Argument, Arguments, Group};
pub use compiled_part::CompiledPart;
pub use cursor::Cursor;
pub use definition::{Body, Definition};
pub use details::{Detail, Details};
pub use diversion::Diversion;
pub use frames::{CallFrame, CallSite, Frames, Stage};
pub use free_space::FreeSpace;
pub use input::{Hole, Input, PLACEHOLDER, Splice};
pub use key::Key;
pub use locations::{EndedFile, FileId, Location, OpenFile};
pub use open_call::{OpenArgument, OpenCall, Value};
pub use output::Output;
pub use shared_list::{MIN_SHARED, SharedList};
pub use symbols::{Symbol, Symbols};
pub use template::{Parameter, Part, Special, Template};

/// The run needs more than its limit allows.
#[derive(Clone, Copy, Debug)]
pub struct StackFull;
