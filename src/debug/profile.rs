//! Where a run's steps and output went.
//!
//! A step belongs to the innermost call in progress that the user sees. A call in an item is made
//! before the call whose item it is, so it is no part of that call's cost.

use crate::engine::{Engine, Event, EventKind, Observer};
use crate::source::Position;
use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::{Equivalent, IndexMap};

/// The steps of a deeper stack, or of a further one, go to the longest part of it that is recorded.
const MAX_STACK_DEPTH: usize = 256;
const MAX_STACKS: usize = 200_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    /// Largest total first.
    pub rows: Vec<ProfileRow>,
    pub steps: u64,
    /// Whether some stacks were too deep or too many to be recorded whole.
    pub has_cut_stacks: bool,
    stacks: Vec<StackNode>,
    /// The name of each definition, as the stacks number them.
    names: Vec<String>,
}

/// One definition, or one subroutine of a machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProfileRow {
    pub name: String,
    pub defined_at: Option<Position>,
    pub costs: Costs,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Costs {
    pub calls: u64,
    pub own_steps: u64,
    /// With the calls that it made. A step counts once, however many recursive calls it is in.
    pub total_steps: u64,
    /// The bytes that came out during its calls, counted likewise.
    pub output: u64,
}

/// A stack of definitions, and the steps taken with just that stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct StackNode {
    caller: Option<usize>,
    definition: usize,
    steps: u64,
}

impl Profile {
    /// Each stack's names, outermost first, with its own steps.
    pub fn stacks(&self) -> impl Iterator<Item = (Vec<&str>, u64)> {
        self.stacks.iter().filter(|it| it.steps > 0).map(|node| {
            let outwards = std::iter::successors(Some(node), |it| Some(&self.stacks[it.caller?]));
            let mut names: Vec<_> = outwards.map(|it| &*self.names[it.definition]).collect();
            names.reverse();
            (names, node.steps)
        })
    }
}

#[derive(PartialEq, Eq, Hash)]
struct DefinitionKey<Name> {
    name: Name,
    defined_at: Option<Position>,
}

impl Equivalent<DefinitionKey<Vec<u8>>> for DefinitionKey<&[u8]> {
    fn equivalent(&self, key: &DefinitionKey<Vec<u8>>) -> bool {
        self.defined_at == key.defined_at && self.name == key.name
    }
}

#[derive(Default)]
struct Tally {
    costs: Costs,
    calls_in_progress: u64,
}

struct OpenCall {
    level: usize,
    definition: usize,
    node: usize,
    steps_before: u64,
    output_before: u64,
}

/// The observer that makes a [`Profile`]. It may watch several runs in turn.
#[derive(Default)]
pub struct Profiler {
    shows_hidden: bool,
    definitions: IndexMap<DefinitionKey<Vec<u8>>, Tally, RandomState>,
    open: Vec<OpenCall>,
    stacks: Vec<StackNode>,
    /// The node for each caller and definition.
    nodes: HashMap<(Option<usize>, usize), usize>,
    has_cut_stacks: bool,
    steps: u64,
    output_len: u64,
}

impl Profiler {
    pub fn new(shows_hidden: bool) -> Self {
        Self {
            shows_hidden,
            ..Self::default()
        }
    }

    /// Counts the calls still in progress as if they returned now.
    pub fn end_run(&mut self) {
        self.leave_from(0);
    }

    pub fn finish(mut self, engine: &impl Engine) -> Profile {
        self.end_run();
        let row = |(key, tally): (&DefinitionKey<Vec<u8>>, &Tally)| ProfileRow {
            name: engine.to_external(&key.name),
            defined_at: key.defined_at,
            costs: tally.costs,
        };
        let mut rows: Vec<_> = self.definitions.iter().map(row).collect();
        let names = rows.iter().map(|row| row.name.clone()).collect();
        rows.sort_by_key(|row| std::cmp::Reverse((row.costs.total_steps, row.costs.own_steps)));
        Profile {
            rows,
            steps: self.steps,
            has_cut_stacks: self.has_cut_stacks,
            stacks: self.stacks,
            names,
        }
    }

    #[inline]
    fn enter(&mut self, event: &impl Event) {
        let (name, defined_at) = (&*event.call_name(), event.defined_at());
        let known = self
            .definitions
            .get_index_of(&DefinitionKey { name, defined_at });
        let definition = known.unwrap_or_else(|| {
            let name = name.to_vec();
            let key = DefinitionKey { name, defined_at };
            self.definitions.insert_full(key, Tally::default()).0
        });
        let tally = &mut self.definitions[definition];
        tally.costs.calls += 1;
        tally.calls_in_progress += 1;
        let node = self.node_for(definition);
        self.open.push(OpenCall {
            level: event.level(),
            definition,
            node,
            steps_before: self.steps,
            output_before: self.output_len,
        });
    }

    #[inline]
    fn node_for(&mut self, definition: usize) -> usize {
        let caller = self.open.last().map(|call| call.node);
        let is_too_deep = self.open.len() >= MAX_STACK_DEPTH;
        match (self.nodes.get(&(caller, definition)), caller) {
            (Some(&node), _) if !is_too_deep => node,
            (_, Some(caller)) if is_too_deep || self.stacks.len() >= MAX_STACKS => {
                self.has_cut_stacks = true;
                caller
            }
            _ => {
                self.nodes.insert((caller, definition), self.stacks.len());
                self.stacks.push(StackNode {
                    caller,
                    definition,
                    steps: 0,
                });
                self.stacks.len() - 1
            }
        }
    }

    #[inline]
    fn count_step(&mut self) {
        self.steps += 1;
        if let Some(call) = self.open.last() {
            self.definitions[call.definition].costs.own_steps += 1;
            self.stacks[call.node].steps += 1;
        }
    }

    /// Ends the calls at `level` and above.
    #[inline]
    fn leave_from(&mut self, level: usize) {
        while let Some(call) = self.open.pop_if(|call| call.level >= level) {
            let tally = &mut self.definitions[call.definition];
            tally.calls_in_progress -= 1;
            if tally.calls_in_progress == 0 {
                tally.costs.total_steps += self.steps - call.steps_before;
                tally.costs.output += self.output_len.saturating_sub(call.output_before);
            }
        }
    }
}

impl Observer for Profiler {
    const TRACKS_TEXT: bool = false;

    #[inline]
    fn pauses_at(&mut self, event: &impl Event) -> bool {
        let level = event.level();
        match event.kind() {
            EventKind::Enter => {
                // A call that ends an input drops the frames around it, with no returns.
                self.leave_from(level);
                self.output_len = event.output_len();
                if self.shows_hidden || self.open.is_empty() || !event.is_hidden() {
                    self.enter(event);
                }
                self.count_step();
            }
            EventKind::Return => {
                self.output_len = event.output_len();
                self.count_step();
                self.leave_from(level);
            }
            EventKind::Instruction => {
                self.output_len = event.output_len();
                self.leave_from(level + 1);
                if self.open.last().is_none_or(|call| call.level < level) {
                    self.enter(event);
                }
                self.count_step();
            }
        }
        false
    }
}
