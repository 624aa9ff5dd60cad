//! The control-flow graph of a program.

use super::operations::{Control, Register, RegisterEffect};
use super::statement::Statement;
use super::symbols::{SymbolTable, display_name, skip_labels};
use crate::source::{Diagnostic, count};
use indexmap::IndexMap;
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: usize,
    pub effect: RegisterEffect,
}

#[derive(Clone, Default)]
pub struct Node {
    pub reads: Option<Register>,
    pub edges: Vec<Edge>,
    /// How a GO in a table of jumps is marked: C after a GOSUB, T after a GOADD.
    pub table: Option<&'static str>,
    /// The nodes that reach this statement other than by a jump to its label or a call of it.
    pub falls_from: Vec<usize>,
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
    pub fn of(statements: &[Statement], symbols: &SymbolTable) -> Result<Self, Vec<Diagnostic>> {
        let labels = statements
            .iter()
            .flat_map(|statement| statement.semantics().labels);
        let roots = labels
            .chain(&["BEGIN"])
            .filter_map(|label| symbols.index_of(label))
            .collect();
        let flow = Self {
            nodes: vec![Node::default(); statements.len()],
            roots,
        };
        let mut builder = Builder {
            flow,
            statements,
            symbols,
            exits: IndexMap::new(),
        };
        let errors: Vec<_> = (0..statements.len())
            .filter_map(|index| builder.add_edges(index).err())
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
    symbols: &'a SymbolTable,
    /// The node for each subroutine's name and exit. Linkroutines share the empty name, as LINKB names none.
    exits: IndexMap<(&'a str, i64), usize>,
}

impl<'a> Builder<'a> {
    fn add_edges(&mut self, index: usize) -> Result<(), Diagnostic> {
        let statement = &self.statements[index];
        let effect = statement.semantics().effect;
        self.flow.nodes[index].reads = statement.semantics().reads;
        match statement.control() {
            Control::Label if self.symbols.is_table(statement.name(0)) => {}
            Control::Next | Control::Label | Control::Entry => {
                self.add_fall_through(index, index + 1, effect)
            }
            Control::Declaration | Control::Item | Control::End | Control::Exits(0) => {}
            Control::Jump => self.jump(index, effect),
            Control::Branch => {
                self.jump(index, RegisterEffect::Nothing);
                self.add_fall_through(index, index + 1, effect);
            }
            Control::Switch => {
                let targets = self.table(index, usize::MAX, "T");
                if targets.len() == 1 {
                    return Err(
                        Diagnostic::error("GOADD must be followed by a table of GOs")
                            .at(statement.span, ""),
                    );
                }
                targets
                    .into_iter()
                    .for_each(|target| self.add_fall_through(index, target, effect));
            }
            Control::Exits(exits) => {
                for (exit, target) in (1..).zip(self.exit_targets(index, exits)?) {
                    self.add_fall_through(
                        index,
                        target,
                        if exit == exits {
                            effect
                        } else {
                            RegisterEffect::Nothing
                        },
                    );
                }
            }
            Control::Call => self.call(index)?,
            Control::Return => {
                let exit = self.exit(statement.name(1), statement.exit());
                self.add_fall_through(index, exit, effect);
            }
        }
        Ok(())
    }

    fn add_fall_through(&mut self, from: usize, to: usize, effect: RegisterEffect) {
        self.flow.nodes[to].falls_from.push(from);
        self.add_edge(from, to, effect);
    }

    fn add_edge(&mut self, from: usize, to: usize, effect: RegisterEffect) {
        self.flow.nodes[from].edges.push(Edge { to, effect });
    }

    fn jump(&mut self, from: usize, effect: RegisterEffect) {
        let Some(label) = self.symbols.index_of(self.statements[from].name(0)) else {
            return;
        };
        self.flow.nodes[label].is_entry |= label < from;
        self.add_edge(from, label, effect);
    }

    fn call(&mut self, from: usize) -> Result<(), Diagnostic> {
        let Some(entry) = self.symbols.index_of(self.statements[from].name(0)) else {
            return Ok(());
        };
        let head = &self.statements[entry];
        self.flow.nodes[from].reads = (head.name(1) == "PARNM").then_some(Register::A);
        self.add_edge(from, entry, RegisterEffect::Same);
        for (exit, target) in (1..).zip(self.exit_targets(from, head.exit() as usize)?) {
            let exit = self.exit(if head.is("LINKR") { "" } else { head.name(0) }, exit);
            self.add_fall_through(exit, target, RegisterEffect::Same);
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
    fn exit_targets(&mut self, call: usize, exits: usize) -> Result<Vec<usize>, Diagnostic> {
        let targets = self.table(call, exits - 1, "C");
        if targets.len() == exits {
            return Ok(targets);
        }
        let (name, jumps) = (
            display_name(self.statements[call].name(0)),
            count(exits - 1, "GO"),
        );
        let title =
            format!("{name} has {exits} exits, so a call of it must be followed by {jumps}");
        Err(Diagnostic::error(title).at(self.statements[call].span, ""))
    }

    /// Marks up to `max` GOs that follow `head`, and gives their indices and then the index after them.
    fn table(&mut self, head: usize, max: usize, mark: &'static str) -> Vec<usize> {
        let (mut targets, mut next) = (Vec::new(), head + 1);
        while targets.len() < max {
            let jump = skip_labels(self.statements, next);
            if self.statements[jump].control() != Control::Jump {
                break;
            }
            self.flow.nodes[jump].table = Some(mark);
            targets.push(jump);
            next = jump + 1;
        }
        targets.push(next);
        targets
    }
}
