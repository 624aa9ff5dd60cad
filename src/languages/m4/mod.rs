//! m4, as GNU m4 1.4.19 has it.
//!
//! From the bottom up: `text`, `regex`, `expression` and `format` know nothing of a run. `state` is
//! what a run holds. `eval` reads the input and makes the calls, of which `builtin` carries out
//! those to the built-ins, and `batch` does the commonest of that work when no one is watching.
//! `frozen` saves and loads the state, `check` looks for likely mistakes,
//! and `inspect` describes a run to the debugger.

mod batch;
mod builtin;
mod check;
mod context;
mod debug_flags;
mod engine_impl;
mod eval;
mod expression;
mod format;
mod frozen;
mod inspect;
mod invocation;
mod message;
mod regex;
mod state;
mod text;

pub use check::LINTS;
pub use debug_flags::DebugFlags;
pub use inspect::CHAIN_HEADING;
pub use invocation::{Invocation, Operand, Settings, Strictness};
pub use regex::Regex;

use crate::engine::Limits;
use crate::source::Diagnostic;
use builtin::{Builtin, RegexCache, Translations};
use check::Checker;
use eval::{Files, SyncLines, Tracer};
use foldhash::fast::FixedState;
use indexmap::IndexMap;
use state::{ArgumentStack, Body, Frames, Input, Location, OpenCall, Output, Symbols};
use std::collections::VecDeque;
use std::rc::Rc;
use text::{Syntax, Text};

/// Who a run is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    /// Another program, which is given GNU's messages.
    Program,
    /// Someone at a terminal, who is given a source line and a trace back too.
    Terminal,
    /// The debugger. Origins and arguments are kept, messages are faults, and output is UTF-8.
    Debugger,
}

/// The macro processor: its definitions, its diversions, and any run in progress.
#[derive(Clone)]
pub struct M4 {
    settings: Rc<Settings>,
    audience: Audience,
    limits: Limits,
    steps_left: u64,
    phase: Phase,

    symbols: Symbols,
    saved: IndexMap<String, Symbols, FixedState>,
    syntax: Syntax,
    regexes: RegexCache,
    translations: Translations,

    /// What the command line has yet to have done.
    operands: VecDeque<Operand>,
    files: Files,
    input: Input,
    /// What `m4wrap` has saved, oldest first, and the size of it.
    wrapped: Vec<(Text, Location)>,
    wrapped_bytes: usize,

    frames: Frames,
    calls: Vec<OpenCall>,
    arguments: ArgumentStack,
    /// In a fork, the name and arguments of the call that the input may refer to.
    inherited: Option<(Rc<[u8]>, ArgumentStack)>,
    /// Room for the batch loop, between uses.
    batch_stack: Option<Box<batch::Stack>>,
    /// Room for a token or a result, between uses.
    scratch: Vec<u8>,

    output: Output,
    sync_lines: SyncLines,
    tracer: Tracer,
    checker: Checker,
    /// Messages that are waiting for their trace back.
    unreported: Vec<Diagnostic>,
    has_warned_of_zero: bool,
    /// That of the last command, and the run's own.
    command_status: i32,
    exit_status: u8,
    has_read_all: bool,
}

/// What the engine will do next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Scan,
    /// Carry out the call that has just been entered.
    Apply,
    /// Pop the call that has just returned.
    Leave,
    Finished,
    Failed,
}

impl M4 {
    pub fn new(settings: Settings, audience: Audience, limits: Limits) -> Self {
        Self {
            audience,
            limits,
            steps_left: limits.steps,
            phase: Phase::Finished,
            symbols: predefined(&settings),
            saved: IndexMap::default(),
            syntax: Syntax::default(),
            regexes: RegexCache::default(),
            translations: Translations::default(),
            operands: VecDeque::new(),
            files: Files::default(),
            input: Input::new(limits.stack),
            wrapped: Vec::new(),
            wrapped_bytes: 0,
            frames: Frames::new(audience != Audience::Debugger && limits.steps == u64::MAX),
            calls: Vec::new(),
            arguments: ArgumentStack::default(),
            inherited: None,
            batch_stack: None,
            scratch: Vec::new(),
            output: Output::default(),
            sync_lines: SyncLines::default(),
            tracer: Tracer::new(settings.debug_flags),
            checker: Checker::default(),
            unreported: Vec::new(),
            has_warned_of_zero: false,
            command_status: 0,
            exit_status: 0,
            has_read_all: false,
            settings: Rc::new(settings),
        }
    }

    /// An engine that is ready to do all that a command line asks.
    pub fn invoke(invocation: Invocation, audience: Audience, limits: Limits) -> Self {
        let mut m4 = Self::new(invocation.settings, audience, limits);
        (m4.operands, m4.phase) = (invocation.operands.into(), Phase::Scan);
        m4
    }

    /// What the process should exit with, once the run has ended.
    pub fn exit_status(&self) -> u8 {
        self.exit_status
    }

    /// Whether the run came to the end of its input, and not to a fault or `m4exit`.
    pub fn has_read_all(&self) -> bool {
        self.has_read_all
    }

    /// The items and the description of a built-in.
    pub fn describe_builtin(&self, name: &str) -> Option<(&'static str, &'static str)> {
        let signature = self.symbols.get(name.as_bytes())?.builtin()?.signature();
        Some((signature.items, signature.summary))
    }

    #[inline(always)]
    fn is_inspected(&self) -> bool {
        self.audience == Audience::Debugger
    }

    /// The bytes that count against the stack limit.
    #[inline]
    fn storage_used(&self) -> usize {
        let calls = self.frames.bytes() + size_of_val(&self.calls[..]) + self.arguments.bytes();
        calls + self.input.bytes() + self.symbols.bytes() + self.wrapped_bytes
    }
}

fn predefined(settings: &Settings) -> Symbols {
    let mut symbols = Symbols::default();
    let prefix = if settings.has_prefix { "m4_" } else { "" };
    for &builtin in Builtin::ALL {
        let signature = builtin.signature();
        if !(settings.is_traditional && signature.is_extension) {
            let name = [prefix, signature.name].concat();
            symbols.predefine(name.as_bytes(), Body::Builtin(builtin));
        }
    }
    let platform = std::env::consts::FAMILY;
    let names = match settings.is_traditional {
        true => vec![platform.to_owned()],
        false => vec![["__", platform, "__"].concat(), "__gnu__".into()],
    };
    for name in names {
        symbols.predefine(name.as_bytes(), Body::text(Text::default()));
    }
    symbols
}
