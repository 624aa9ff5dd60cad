//! REPLACE and MODIFY, from chapter 5 of the Elliott 503's Symbolic Assembly manual.
//!
//! `scan` reads words and decides what each identifier means, `call` enters and leaves replacements, and `page`
//! lays out what results and deletes what a modification asks. The rest is what those three work on.

mod body;
mod call;
mod chain;
mod grammar;
mod introduction;
mod mistake;
mod page;
mod parameters;
mod reader;
mod scan;
mod stack;
mod text;
mod typewriter;
mod workbench;

use crate::engine::{Limits, RunContext};
use crate::source::SourceId;
use call::Phase;
use chain::Chain;
use indexmap::IndexMap;
use page::Page;
use parameters::Parameters;
use reader::Reader;
use stack::Stack;
use std::rc::Rc;
use typewriter::Typewriter;

/// The preprocessor: its introductions, its sources of text, and any run in progress.
#[derive(Clone)]
pub struct Sap {
    limits: Limits,
    steps_left: u64,
    is_tracing: bool,
    chain: Chain,
    saved: IndexMap<String, Chain>,
    reader: Option<Reader>,
    typewriter: Option<Typewriter>,
    /// The parameters that operate in the input itself, when that is typed at a stop.
    borrowed: Option<Rc<Parameters>>,
    stack: Stack,
    page: Page,
    phase: Phase,
}

impl Sap {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            steps_left: limits.steps,
            is_tracing: false,
            chain: Chain::default(),
            saved: IndexMap::new(),
            reader: None,
            typewriter: None,
            borrowed: None,
            stack: Stack::default(),
            page: Page::default(),
            phase: Phase::Finished,
        }
    }

    /// Loads the library tape of source R.
    pub fn set_reader(&mut self, tape: SourceId) {
        self.reader = Some(Reader::new(tape));
    }

    /// Says where the answers for source T come from. It is read no further than each prompt needs.
    pub fn set_typewriter(&mut self, answers: SourceId) {
        self.typewriter = Some(Typewriter::new(answers));
    }

    /// Whether to report each replacement and its result to the monitor.
    pub fn set_tracing(&mut self, is_tracing: bool) {
        self.is_tracing = is_tracing;
    }
}
