//! What the engines have in common: how one is run and watched, and how it describes its state.
//!
//! The languages implement these traits and the debugger uses them, so neither knows the other.

mod address;
mod chain;
pub mod excerpt;
mod exit;
mod fault;
mod frame;
mod host;
mod limits;
mod observer;
mod output_buffer;
mod request;
mod shared_map;
mod source_map;
mod warning;

pub use address::{Address, Addressable, Holder, Labeller};
pub use chain::{Link, Scope};
pub use exit::Exit;
pub use fault::{Failure, Fault, TraceLine, long_trace_back, trace_back};
pub use frame::{Frame, FrameState, MAX_ITEMS_SHOWN, Scan};
pub use host::{Channel, Host, MemoryHost, RunContext};
pub use limits::Limits;
pub use observer::{Change, CopyKind, Event, EventKind, Observer, TextCopy, Unobserved};
pub use output_buffer::{FLUSH_BYTES, OutputBuffer};
pub use request::{CommandResult, FileHandle, Question, Reply, Request};
pub use shared_map::SharedMap;
pub use source_map::{CallId, MappedCall, Provenance, SourceMap};
pub use warning::{Lint, Warning};

use crate::source::{Position, SourceId, Sources};
use std::ops::Range;

/// Why [`Engine::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunState {
    /// The observer asked. Running again carries on from the same event.
    Paused,
    Finished,
}

/// What a point waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointKind {
    /// An entry to a call, or an instruction. A condition may test the numbered item.
    Break { condition_item: Option<usize> },
    /// A change to a definition or variable.
    Watch,
}

/// What a machine's instructions may have come from.
#[derive(Clone, Copy, Debug)]
pub enum CodeOrigin<'a> {
    /// The calls of the macro with this name.
    Macro(&'a str),
    Text(&'a Range<Position>),
}

/// Something that runs a step at a time.
///
/// A clone is a checkpoint: it holds the whole state, and running it repeats the original exactly.
pub trait Engine: Clone {
    /// Runs until the observer asks for a pause, the input ends, or something fails.
    ///
    /// All output made so far has reached the host by then. After a failure the stack is left for inspection.
    fn run<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> Result<RunState, Failure>;

    /// The number of frames on the stack.
    fn depth(&self) -> usize;

    /// The frame at `level`, which is below [`depth`](Self::depth). The outermost is level 0.
    ///
    /// Unless the frame is itself hidden, it has none of a library's text or positions.
    fn frame(&self, level: usize) -> Frame;

    /// The same frame, with a library's text and positions.
    fn frame_with_library(&self, level: usize) -> Frame {
        self.frame(level)
    }

    /// Whichever of those two the user has asked to see.
    fn shown_frame(&self, level: usize, shows_library: bool) -> Frame {
        match shows_library {
            true => self.frame_with_library(level),
            false => self.frame(level),
        }
    }

    /// Every item after the name of the frame at `level`, whole. A [`Frame`] has only excerpts.
    fn items(&self, level: usize) -> Vec<String>;

    /// Whether the frame at `level` is internal to a library: [`Frame::hidden`], without building the frame.
    fn is_hidden(&self, _level: usize) -> bool {
        false
    }

    /// The value of `name`, if it is something other than a macro that can be watched: a variable, or a word of store.
    fn variable(&self, _name: &str) -> Option<String> {
        None
    }

    /// The first instruction of each piece of code that came from `origin`, as its event names it.
    fn instructions_from(&self, _origin: CodeOrigin) -> Vec<Vec<u8>> {
        Vec::new()
    }

    /// A copy that is ready to output the value of `text` in the frame at `level`, or outside all frames.
    fn fork_to_evaluate(&self, level: Option<usize>, text: SourceId, sources: &Sources) -> Self;

    /// Roughly the bytes that a clone costs, to keep checkpoints within a budget.
    fn memory_size(&self) -> usize;

    /// How many of those bytes a clone shares with one that was made so many [stores](Observer::on_store) ago.
    fn shared_size(&self, _stores: u64) -> usize {
        0
    }

    /// `None` if text can be followed only from the start of a run.
    fn as_addressable(&mut self) -> Option<&mut dyn Addressable> {
        None
    }

    /// A name or item as typed by the user, in the form that events and changes will use.
    fn to_internal(&self, text: &str) -> Vec<u8> {
        text.into()
    }

    fn to_external(&self, text: &[u8]) -> String {
        String::from_utf8_lossy(text).into_owned()
    }
}

/// An engine for a macro language, which can be given one text after another.
pub trait MacroEngine: Engine {
    /// Makes `source` the next input. Any run in progress is dropped, and the chain in force stays as it is.
    fn start(&mut self, source: SourceId);

    /// An idle copy whose chain is the one in force in the frame at `level`.
    fn fork_at_frame(&self, level: usize) -> Self;

    /// [`Engine::fork_to_evaluate`], for a language whose source text can use a frame's items.
    fn start_at_frame(&self, level: Option<usize>, source: SourceId) -> Self {
        let mut fork = level.map_or_else(|| self.clone(), |level| self.fork_at_frame(level));
        fork.start(source);
        fork
    }

    /// Refuses a point that could never fire on this engine, whatever is defined later, and says why.
    fn check_point(&self, kind: PointKind, name: &str) -> Result<(), String>;

    /// Whether a call may start in `line`, going by the names in force.
    fn has_call(&self, line: &str) -> bool;

    /// Whether `text` leaves a call or quote open, so that the prompt should ask for more.
    fn is_unfinished(&self, text: &str) -> bool;

    /// The chain in force, or the one saved as `saved`, newest link first. `None` if there is no such chain.
    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>>;

    /// Names the chain that is in force in `other`, which is a copy of this engine, as a value here.
    fn save_chain(&mut self, name: &str, other: &Self);

    /// Puts a saved chain in force, if there is one of that name.
    fn use_chain(&mut self, name: &str) -> bool;

    fn saved_chains(&self) -> Vec<String>;

    /// Source text that makes the chain in force again, or why there can be none.
    fn chain_source(&self, sources: &Sources) -> Result<String, String>;
}
