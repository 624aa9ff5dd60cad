//! REPLACE and MODIFY, from chapter 5 of the Elliott 503's Symbolic Assembly manual.
//!
//! `scanner` reads words and decides what each identifier means, `run_loop` enters and leaves
//! calls, and `layout` lays out the result and deletes what a modification asks.

mod body;
mod call;
mod chain;
mod cursor;
mod devices;
mod engine_impl;
mod fault_kind;
mod grammar;
mod introduction;
mod layout;
mod parameters;
mod point_checker;
mod reader;
mod run_loop;
mod scanner;
mod stack;
mod step;
mod syntax_error;
#[cfg(test)]
mod tests;
mod text;
mod trace;
mod typewriter;
mod view;

use crate::engine::{Fault, Limits, MacroEngine};
use crate::source::SourceId;
use chain::{Chain, Entry};
use devices::Devices;
use fault_kind::{label_not_found, too_few_instructions};
use indexmap::IndexMap;
use layout::Layout;
use parameters::Parameters;
use stack::Stack;
use std::rc::Rc;

/// The preprocessor: its introductions, its sources of text, and any run in progress.
#[derive(Clone)]
pub struct Sap {
    limits: Limits,
    steps_left: u64,
    is_tracing: bool,
    /// Whether the input is the whole program, so that no more can follow it.
    is_whole_program: bool,
    chain: Chain,
    saved: IndexMap<String, Chain>,
    devices: Devices,
    /// In a fork, the parameters of the stopped frame, which operate in the input itself.
    inherited: Option<Rc<Parameters>>,
    stack: Stack,
    layout: Layout,
    phase: Phase,
}

/// What the engine will do next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Load(SourceId),
    Scan,
    /// Carry out the call that has just been entered.
    Apply,
    /// Pop the call that has just returned.
    Leave,
    Finished,
    Failed,
}

impl Sap {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            steps_left: limits.steps,
            is_tracing: false,
            is_whole_program: false,
            chain: Chain::default(),
            saved: IndexMap::new(),
            devices: Devices::default(),
            inherited: None,
            stack: Stack::default(),
            layout: Layout::default(),
            phase: Phase::Finished,
        }
    }

    /// Loads the library tape of source R.
    pub fn set_reader(&mut self, tape: SourceId) {
        self.devices.set_reader(tape);
    }

    /// Says where the answers for source T come from. It is read no further than each prompt needs.
    pub fn set_typewriter(&mut self, answers: SourceId) {
        self.devices.set_typewriter(answers);
    }

    /// Whether to report each replacement and its result to the monitor.
    pub fn set_tracing(&mut self, is_tracing: bool) {
        self.is_tracing = is_tracing;
    }

    /// Starts a whole program, at whose end a modification with work left to do is a fault.
    pub fn start_program(&mut self, source: SourceId) {
        self.start(source);
        self.is_whole_program = true;
    }

    fn end_program(&self) -> Result<(), Box<Fault>> {
        let is_waiting =
            |entry: &&Entry| entry.introduction.deletes.is_some() && !entry.has_applied;
        let waiting = self.chain.oldest_first().into_iter().find(is_waiting);
        let diagnostic = match (&self.layout.deletion, waiting) {
            (Some(deletion), _) => too_few_instructions(deletion),
            (None, Some(entry)) => label_not_found(&entry.introduction),
            (None, None) => return Ok(()),
        };
        Err(Box::new(Fault::new(diagnostic, self)))
    }

    /// The bytes that count against the stack limit.
    fn storage_used(&self) -> usize {
        self.stack.bytes() + self.chain.bytes()
    }

    /// The parameters that operate in the frame at `level`, and the level of their call.
    fn parameters_at(&self, level: usize) -> Option<(usize, &Rc<Parameters>)> {
        let mut calls = self.stack.calls.iter().enumerate().take(level + 1).rev();
        calls
            .find_map(|(level, call)| Some((level, call.parameters()?)))
            .or(self.inherited.as_ref().map(|parameters| (0, parameters)))
    }
}
