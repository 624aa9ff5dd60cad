//! ML/I, as the sixth edition of Brown and Eager's User's Manual defines it.
//!
//! The engine alternates between two things. It [scans](scanning) a piece of text, copying it until a construction
//! turns up; and it [performs](running) that construction, which mostly means scanning another piece of text. Arguments
//! are called by name, so a call is only marks in the text that holds it, and nothing is copied until it is a value.

// Text, and what is matched in it.
mod alphabet;
mod pattern;
mod text;

// Delimiter structures.
mod builder;
mod representation;
mod structure;
mod vocabulary;

// The environment.
mod definition;
mod environment;
mod names;
mod operation;
mod variables;

// Recognising constructions.
mod memo;
mod scanner;
mod search;

// The state of a process.
mod input;
mod output;
mod stack;
mod values;

// What a process does.
mod defining;
mod expression;
mod inserting;
mod operating;
mod reading;
mod running;
mod scanning;

// What it says of itself.
mod chain;
mod context;
mod messages;
mod mistake;
mod view;

pub use output::{LISTING, OUTPUTS};

use crate::engine::{Limits, RunContext};
use crate::source::SourceId;
use chain::Chain;
use environment::Environment;
use indexmap::IndexMap;
use input::Input;
use memo::Memo;
use output::Output;
use running::Phase;
use search::Search;
use stack::Stack;
use std::rc::Rc;
use values::Values;
use variables::Variables;
use vocabulary::Vocabulary;

/// What `-v` and S18 print.
pub const VERSION: &str = concat!("gpm903 ", env!("CARGO_PKG_VERSION"));

/// The input streams that S10 can select.
pub const MAX_INPUTS: usize = 5;

/// An ML/I process.
#[derive(Clone)]
pub struct Ml1 {
    limits: Limits,
    phase: Phase,
    stack: Stack,
    search: Search,
    memo: Memo,
    /// Shared with checkpoints until it changes.
    environment: Rc<Environment>,
    variables: Variables,
    input: Input,
    values: Values,
    steps: u64,
    /// Calls of macros and operation macros, which T2 starts as.
    calls_made: i64,
    /// The weight of definitions that have been replaced, but that calls on the stack may still be running.
    retired: usize,
    saved: IndexMap<String, Rc<Chain>>,
}

impl Ml1 {
    /// A process with the operation macros, one output stream, and no input yet.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            phase: Phase::Finished,
            stack: Stack::default(),
            search: Search::default(),
            memo: Memo::default(),
            environment: Rc::new(Environment::new(Vocabulary::default())),
            variables: Variables::default(),
            input: Input::default(),
            values: Values::new(Output::new(1, false)),
            steps: 0,
            calls_made: 0,
            retired: 0,
            saved: IndexMap::new(),
        }
    }

    /// The same process writing to the first `streams` of [`OUTPUTS`], and perhaps to [`LISTING`].
    pub fn with_outputs(self, streams: usize, has_listing: bool) -> Self {
        Self {
            values: Values::new(Output::new(streams, has_listing)),
            ..self
        }
    }

    /// Makes `sources` the input streams, and drops any run in progress.
    pub fn start_streams(&mut self, sources: &[SourceId]) {
        self.unwind(self.stack.floor);
        self.stack.restart_source();
        (self.search, self.memo) = Default::default();
        self.variables.restart();
        (self.input, self.steps, self.phase) = (Input::new(sources), 0, Phase::Scanning);
    }
}
