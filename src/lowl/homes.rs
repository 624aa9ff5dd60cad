//! Finds where a program wants a register that has gone out of use.
//!
//! LOWL promises only one register at a time, and Brown's programs ask for no more. One that does ask is given a word
//! of store as the register's home, so that it gets the answer that three separate registers would give.

use super::flow::{Edge, Flow};
use super::vocabulary::{Leaves, Register};

/// What must be done just before a statement.
#[derive(Clone, Copy, Default)]
pub struct Errands {
    /// Put in its home, having just been set.
    pub keep: Option<Register>,
    /// Brought back from its home, to be read.
    pub recall: Option<Register>,
}

/// What is in use on arriving at a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InUse {
    Unreached,
    Only(Register),
    Nothing,
}

pub struct Homes {
    /// For each node of the flow.
    pub errands: Vec<Errands>,
    in_use: Vec<InUse>,
}

impl Homes {
    pub fn of(flow: &Flow) -> Self {
        let in_use = registers_in_use(flow);
        let mut errands = vec![Errands::default(); flow.nodes.len()];
        let mut arrivals = vec![Vec::new(); flow.nodes.len()];
        let mut wanted = Vec::new();
        for (place, node) in flow
            .nodes
            .iter()
            .enumerate()
            .filter(|(place, _)| in_use[*place] != InUse::Unreached)
        {
            errands[place].recall = node
                .reads
                .filter(|&register| in_use[place] != InUse::Only(register));
            wanted.extend(errands[place].recall.map(|register| (place, register)));
            node.edges
                .iter()
                .for_each(|edge| arrivals[edge.to].push((place, edge.leaves)));
        }
        // Go back from each recall to every statement that may have been the last to set the register.
        let mut seen = vec![[false; 4]; flow.nodes.len()];
        while let Some((place, register)) = wanted.pop() {
            if std::mem::replace(&mut seen[place][register as usize], true) {
                continue;
            }
            for &(from, leaves) in &arrivals[place] {
                if leaves == Leaves::New(register) {
                    errands[place].keep = Some(register);
                } else {
                    wanted.push((from, register));
                }
            }
        }
        Self { errands, in_use }
    }

    pub fn is_reached(&self, place: usize) -> bool {
        self.in_use[place] != InUse::Unreached
    }
}

fn registers_in_use(flow: &Flow) -> Vec<InUse> {
    let mut in_use = vec![InUse::Unreached; flow.nodes.len()];
    let mut arrivals: Vec<_> = flow
        .roots
        .iter()
        .map(|&root| (root, InUse::Nothing))
        .collect();
    while let Some((place, arriving)) = arrivals.pop() {
        let before = in_use[place];
        let after = if before == InUse::Unreached || before == arriving {
            arriving
        } else {
            InUse::Nothing
        };
        if after == before {
            continue;
        }
        in_use[place] = after;
        let node = &flow.nodes[place];
        arrivals.extend(
            node.edges
                .iter()
                .map(|&Edge { to, leaves }| match (leaves, node.reads) {
                    (Leaves::New(register), _) | (Leaves::Same, Some(register)) => {
                        (to, InUse::Only(register))
                    }
                    // A comparison lasts only as far as the next statement, even if that is no more than a label.
                    (Leaves::Same, None) if after != InUse::Only(Register::T) => (to, after),
                    _ => (to, InUse::Nothing),
                }),
        );
    }
    in_use
}
