//! The General Purpose Macrogenerator: one engine for six dialects.
//!
//! `input` turns marks into roles, `scan` copies text until a call ends or the text does, and `run` enters and
//! leaves calls. A `plan` spares the scanner a text that it has often seen, and a `shortcut` spares a call its frame.
//! The rest is what those work on, or ways of looking at them.

mod block;
mod builtin;
mod chain;
mod definition;
mod dialect;
mod expression;
mod input;
mod inspect;
mod library;
mod marks;
mod mistake;
mod monitor;
mod number;
mod output;
mod paged;
mod pile;
mod plan;
mod refill;
mod role;
mod run;
mod saved_chain;
mod scan;
mod shortcut;
mod stack;
mod stencil;
mod text;
mod workbench;

pub use dialect::{DIALECTS, Dialect};
pub use library::{Entry, LIBRARIES, Library};
pub use marks::Marks;
pub use role::Role;
pub use saved_chain::Heading;

use crate::engine::Limits;
use chain::Chain;
use indexmap::IndexMap;
use output::Outflow;
use run::Next;
use stack::{Collecting, Entered};
use std::rc::Rc;

/// A macrogenerator: its definitions, and any expansion in progress.
#[derive(Clone)]
pub struct Gpm {
    dialect: &'static Dialect,
    marks: Rc<Marks>,
    limits: Limits,
    chain: Chain,
    /// The chains that CAPTURE has named.
    captured: Rc<IndexMap<Vec<u8>, Kept>>,
    /// The chains that calls of WITHIN have put aside, each with the number of calls then open.
    set_aside: Vec<(Kept, usize)>,
    /// What those two kinds of chain cost in all.
    kept_bytes: usize,
    /// Every definition of one of these names is traced.
    traced_names: Vec<Vec<u8>>,
    collecting: Collecting,
    entered: Entered,
    outflow: Outflow,
    next: Next,
    steps_left: u64,
    /// By DEF, UPDATE and SET, in any chain.
    texts_defined: u64,
    /// Bytes that may still be spent on plans, which are only a cache and so are not charged to the stack.
    plan_budget: usize,
}

/// A chain that is not in force, and the bytes of stack charged for it.
#[derive(Clone)]
struct Kept {
    chain: Chain,
    cost: usize,
}

impl Gpm {
    /// A macrogenerator with only the dialect's built-ins, under its usual marks.
    pub fn new(dialect: &'static Dialect, limits: Limits) -> Self {
        Self {
            dialect,
            marks: Rc::new(Marks::of(dialect)),
            limits,
            chain: Chain::of_builtins(dialect),
            captured: Rc::default(),
            set_aside: Vec::new(),
            kept_bytes: 0,
            traced_names: Vec::new(),
            collecting: Collecting::default(),
            entered: Entered::default(),
            outflow: Outflow::default(),
            next: Next::Nothing,
            steps_left: limits.steps,
            texts_defined: 0,
            plan_budget: 64 << 20,
        }
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.dialect
    }

    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    /// Changes the marks of all later input and output. Definitions hold roles, so they keep working.
    pub fn set_marks(&mut self, marks: Marks) {
        self.marks = Rc::new(marks);
    }
}
