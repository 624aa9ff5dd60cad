//! ML/I, as the sixth edition of Brown and Eager's User's Manual defines it.
//!
//! The engine alternates between two loops. `scan_loop` copies a piece of text until it finds a
//! construction, and `run_loop` performs that construction, which usually means scanning another
//! piece of text. Arguments are called by name, so a call is only a list of offsets into the text
//! that holds it, and nothing is copied until it is evaluated.
//!
//! Where the observer allows, `shortcuts` makes the simplest calls without leaving the scan.
//!
//! The rest is in nine groups. Each imports only those before it, and none knows [`Ml1`]:
//! `lexical`, `syntax`, `environment`, `recognition`, `state`, `report`, `check`, `eval`,
//! `statement`.

mod check;
mod engine_impl;
mod environment;
mod eval;
mod lexical;
mod recognition;
mod report;
mod run_loop;
mod scan_loop;
#[cfg(test)]
mod shortcut_tests;
mod shortcuts;
mod state;
mod statement;
mod syntax;
#[cfg(test)]
mod tests;

pub use check::LINTS;
pub use report::VERSION;
pub use state::{LISTING, MAX_INPUTS, OUTPUTS};

use crate::engine::{Limits, Observer, RunContext};
use crate::source::SourceId;
use check::Check;
use environment::{NameEnvironment, VariableStore};
use eval::{EnvironmentEditor, Executor, Inserter};
use indexmap::IndexMap;
use recognition::{DelimiterSearch, ScanCache, Scanner};
use report::{Chain, FrameView, Reporter};
use state::{Input, Output, Stack, StorageLimit, Values, storage_used};
use statement::Statement;
use std::cell::Cell;
use std::rc::Rc;
use syntax::Vocabulary;

/// An ML/I process.
#[derive(Clone)]
pub struct Ml1 {
    limits: Limits,
    storage: StorageLimit,
    phase: Phase,
    stack: Stack,
    search: DelimiterSearch,
    cache: ScanCache<Statement>,
    /// Shared with checkpoints until it changes.
    environment: Rc<NameEnvironment>,
    variables: VariableStore,
    input: Input,
    values: Values,
    steps: u64,
    /// The calls so far of macros and operation macros, which is the initial value of T2.
    call_count: i64,
    saved: IndexMap<String, Rc<Chain>>,
}

/// What a process will do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Scanning,
    /// Perform the newest call.
    Entered,
    /// Take the newest call off the stack.
    Returned,
    Finished,
}

impl Ml1 {
    /// A process with the operation macros, one output stream, and no input yet.
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            storage: StorageLimit::new(limits.stack),
            phase: Phase::Finished,
            stack: Stack::default(),
            search: DelimiterSearch::default(),
            cache: ScanCache::default(),
            environment: Rc::new(NameEnvironment::new(Vocabulary::default())),
            variables: VariableStore::default(),
            input: Input::default(),
            values: Values::new(Output::new(1, false)),
            steps: 0,
            call_count: 0,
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
        self.unwind(self.stack.base);
        self.stack.restart_source();
        (self.search, self.cache) = Default::default();
        self.variables.restart();
        (self.input, self.steps, self.phase) = (Input::new(sources), 0, Phase::Scanning);
    }

    #[inline]
    fn storage_used(&self) -> usize {
        storage_used(
            &self.stack,
            &self.values,
            &self.environment,
            &self.variables,
        )
    }

    #[inline]
    fn is_within_storage(&mut self) -> bool {
        self.storage.allows(self.storage_used(), &self.stack.calls)
    }

    #[inline(always)]
    fn executor(&mut self) -> Executor<'_> {
        Executor::new(&mut self.stack, &mut self.values, &mut self.variables)
    }

    #[inline(always)]
    fn inserter(&mut self) -> Inserter<'_> {
        Inserter::new(
            &mut self.stack,
            &mut self.values,
            &self.variables,
            &self.environment,
            &self.limits,
        )
    }

    #[inline(always)]
    fn editor(&mut self) -> EnvironmentEditor<'_> {
        EnvironmentEditor::new(
            &mut self.stack,
            &self.values,
            &mut self.variables,
            &mut self.environment,
            &mut self.storage,
        )
    }

    #[cold]
    fn reporter<'a, O: Observer>(&'a mut self, context: &'a mut RunContext<O>) -> Reporter<'a, O> {
        let context = RunContext {
            host: &mut *context.host,
            observer: &mut *context.observer,
        };
        Reporter::new(
            &self.stack,
            &self.search.open,
            &self.limits,
            &mut self.values,
            &mut self.variables,
            context,
        )
    }

    /// A scanner of some whole text, with the names in force.
    fn scanner_of<'a>(&'a self, text: &'a [u8]) -> Scanner<'a> {
        Scanner {
            text,
            environment: &self.environment,
            depth: self.stack.cursor().depth,
            alphabet: self.variables.alphabet(),
            may_grow: false,
            hit_end: Cell::new(false),
        }
    }

    fn check(&self) -> Check<'_> {
        let cursor = self.stack.cursor();
        Check {
            stack: &self.stack,
            values: &self.values,
            scanner: self.scanner_of(&self.stack.text(cursor).bytes[..cursor.end]),
        }
    }

    fn frames(&self) -> FrameView<'_> {
        FrameView::new(
            &self.stack,
            &self.values,
            self.search.open.first(),
            self.phase == Phase::Returned,
        )
    }

    fn chain(&self) -> Chain {
        Chain::new(
            &self.environment,
            self.stack.cursor().depth,
            self.variables.alphabet(),
        )
    }
}
