//! The ways that control can pass through a program.

use super::names::{Names, past_labels, shown};
use super::statement::Statement;
use super::vocabulary::{Control, Leaves, Register};
use crate::source::{Diagnostic, count};
use indexmap::IndexMap;
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: usize,
    pub leaves: Leaves,
}

#[derive(Clone, Default)]
pub struct Node {
    pub reads: Option<Register>,
    pub edges: Vec<Edge>,
    /// How a GO in a table of jumps is marked: C after a GOSUB, T after a GOADD.
    pub table: Option<&'static str>,
    /// The nodes that lead to this statement without a jump to a label or a call of it.
    pub follows: Vec<usize>,
    /// Whether it is a label that is reached from further down, or from the run-time.
    pub is_entry: bool,
}

/// A node for each statement, then one for each exit of each subroutine, which joins its EXITs to its callers.
pub struct Flow {
    pub nodes: Vec<Node>,
    /// The labels that the run-time jumps to.
    pub roots: BTreeSet<usize>,
}

impl Flow {
    /// Every name in `statements` must be defined, and the last of them must be PRGEN.
    pub fn of(statements: &[Statement], names: &Names) -> Result<Self, Vec<Diagnostic>> {
        let labels = statements
            .iter()
            .flat_map(|statement| statement.behaviour().labels);
        let roots = labels
            .chain(&["BEGIN"])
            .filter_map(|label| names.place(label))
            .collect();
        let flow = Self {
            nodes: vec![Node::default(); statements.len()],
            roots,
        };
        let mut builder = Builder {
            flow,
            statements,
            names,
            exits: IndexMap::new(),
        };
        let errors: Vec<_> = (0..statements.len())
            .filter_map(|place| builder.join(place).err())
            .collect();
        let mut flow = builder.flow;
        flow.roots
            .iter()
            .for_each(|&root| flow.nodes[root].is_entry = true);
        if errors.is_empty() {
            Ok(flow)
        } else {
            Err(errors)
        }
    }
}

struct Builder<'a> {
    flow: Flow,
    statements: &'a [Statement],
    names: &'a Names,
    /// The node for each subroutine's name and exit. Linkroutines share the empty name, as LINKB names none.
    exits: IndexMap<(&'a str, i64), usize>,
}

impl<'a> Builder<'a> {
    fn join(&mut self, place: usize) -> Result<(), Diagnostic> {
        let statement = &self.statements[place];
        let leaves = statement.behaviour().leaves;
        self.flow.nodes[place].reads = statement.behaviour().reads;
        match statement.control() {
            Control::Label if self.names.is_table(statement.name(0)) => {}
            Control::Next | Control::Label | Control::Entry => self.edge(place, place + 1, leaves),
            Control::Declaration | Control::Item | Control::End | Control::Exits(0) => {}
            Control::Jump => self.jump(place, leaves),
            Control::Branch => {
                self.jump(place, Leaves::Nothing);
                self.edge(place, place + 1, leaves);
            }
            Control::Switch => {
                let landings = self.table(place, usize::MAX, "T");
                if landings.len() == 1 {
                    return Err(
                        Diagnostic::error("GOADD must be followed by a table of GOs")
                            .at(statement.span, ""),
                    );
                }
                landings
                    .into_iter()
                    .for_each(|landing| self.edge(place, landing, leaves));
            }
            Control::Exits(exits) => {
                for (exit, landing) in (1..).zip(self.landings(place, exits)?) {
                    self.edge(
                        place,
                        landing,
                        if exit == exits {
                            leaves
                        } else {
                            Leaves::Nothing
                        },
                    );
                }
            }
            Control::Call => self.call(place)?,
            Control::Return => {
                let exit = self.exit(statement.name(1), statement.exit());
                self.edge(place, exit, leaves);
            }
        }
        Ok(())
    }

    fn edge(&mut self, from: usize, to: usize, leaves: Leaves) {
        self.flow.nodes[to].follows.push(from);
        self.leap(from, to, leaves);
    }

    fn leap(&mut self, from: usize, to: usize, leaves: Leaves) {
        self.flow.nodes[from].edges.push(Edge { to, leaves });
    }

    fn jump(&mut self, from: usize, leaves: Leaves) {
        let Some(label) = self.names.place(self.statements[from].name(0)) else {
            return;
        };
        self.flow.nodes[label].is_entry |= label < from;
        self.leap(from, label, leaves);
    }

    fn call(&mut self, from: usize) -> Result<(), Diagnostic> {
        let Some(entry) = self.names.place(self.statements[from].name(0)) else {
            return Ok(());
        };
        let head = &self.statements[entry];
        self.flow.nodes[from].reads = (head.name(1) == "PARNM").then_some(Register::A);
        self.leap(from, entry, Leaves::Same);
        for (exit, landing) in (1..).zip(self.landings(from, head.exit() as usize)?) {
            let exit = self.exit(if head.is("LINKR") { "" } else { head.name(0) }, exit);
            self.edge(exit, landing, Leaves::Same);
        }
        Ok(())
    }

    fn exit(&mut self, subroutine: &'a str, exit: i64) -> usize {
        *self.exits.entry((subroutine, exit)).or_insert_with(|| {
            self.flow.nodes.push(Node::default());
            self.flow.nodes.len() - 1
        })
    }

    /// Where each exit of a call comes back to.
    fn landings(&mut self, call: usize, exits: usize) -> Result<Vec<usize>, Diagnostic> {
        let landings = self.table(call, exits - 1, "C");
        if landings.len() == exits {
            return Ok(landings);
        }
        let (name, jumps) = (shown(self.statements[call].name(0)), count(exits - 1, "GO"));
        let title =
            format!("{name} has {exits} exits, so a call of it must be followed by {jumps}");
        Err(Diagnostic::error(title).at(self.statements[call].span, ""))
    }

    /// Marks up to `most` GOs that follow `head`, and gives their places and then the place after them.
    fn table(&mut self, head: usize, most: usize, mark: &'static str) -> Vec<usize> {
        let (mut landings, mut next) = (Vec::new(), head + 1);
        while landings.len() < most {
            let jump = past_labels(self.statements, next);
            if self.statements[jump].control() != Control::Jump {
                break;
            }
            self.flow.nodes[jump].table = Some(mark);
            landings.push(jump);
            next = jump + 1;
        }
        landings.push(next);
        landings
    }
}
