//! Finds where a register must be spilled to the store and reloaded.
//!
//! LOWL guarantees only one live register at a time, so all of them share the 903's accumulator. A program that relies
//! on more gets a word of store for each, and so behaves as it would with three separate registers.

use super::flow::{Edge, Flow};
use super::operations::{Register, RegisterEffect};

/// What must be done just before a statement.
#[derive(Clone, Copy, Default)]
pub struct SpillCode {
    /// The register that has just been set, and is to be saved.
    pub spill: Option<Register>,
    /// The register that the statement reads, and is to be loaded again.
    pub reload: Option<Register>,
}

/// Which register the accumulator holds on entry to a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Live {
    Unreached,
    Only(Register),
    Nothing,
}

pub struct Spills {
    /// For each node of the flow.
    pub code: Vec<SpillCode>,
    live: Vec<Live>,
}

impl Spills {
    pub fn of(flow: &Flow) -> Self {
        let live = live_registers(flow);
        let mut code = vec![SpillCode::default(); flow.nodes.len()];
        let mut predecessors = vec![Vec::new(); flow.nodes.len()];
        let mut worklist = Vec::new();
        for (index, node) in flow
            .nodes
            .iter()
            .enumerate()
            .filter(|(index, _)| live[*index] != Live::Unreached)
        {
            code[index].reload = node
                .reads
                .filter(|&register| live[index] != Live::Only(register));
            worklist.extend(code[index].reload.map(|register| (index, register)));
            node.edges
                .iter()
                .for_each(|edge| predecessors[edge.to].push((index, edge.effect)));
        }
        // Go back from each reload to every statement that may have been the last to set the register.
        let mut seen = vec![[false; 4]; flow.nodes.len()];
        while let Some((index, register)) = worklist.pop() {
            if std::mem::replace(&mut seen[index][register as usize], true) {
                continue;
            }
            for &(from, effect) in &predecessors[index] {
                if effect == RegisterEffect::New(register) {
                    code[index].spill = Some(register);
                } else {
                    worklist.push((from, register));
                }
            }
        }
        Self { code, live }
    }

    pub fn is_reached(&self, index: usize) -> bool {
        self.live[index] != Live::Unreached
    }
}

fn live_registers(flow: &Flow) -> Vec<Live> {
    let mut live = vec![Live::Unreached; flow.nodes.len()];
    let mut worklist: Vec<_> = flow
        .roots
        .iter()
        .map(|&root| (root, Live::Nothing))
        .collect();
    while let Some((index, arriving)) = worklist.pop() {
        let before = live[index];
        let after = if before == Live::Unreached || before == arriving {
            arriving
        } else {
            Live::Nothing
        };
        if after == before {
            continue;
        }
        live[index] = after;
        let node = &flow.nodes[index];
        worklist.extend(
            node.edges
                .iter()
                .map(|&Edge { to, effect }| match (effect, node.reads) {
                    (RegisterEffect::New(register), _) | (RegisterEffect::Same, Some(register)) => {
                        (to, Live::Only(register))
                    }
                    // A comparison lasts only as far as the next statement, even if that is no more than a label.
                    (RegisterEffect::Same, None) if after != Live::Only(Register::T) => (to, after),
                    _ => (to, Live::Nothing),
                }),
        );
    }
    live
}
