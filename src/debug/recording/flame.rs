//! The recorded calls, merged wherever they have the same stack of names.

use super::Recording;
use foldhash::HashMap;

pub struct FlameGraph {
    /// Each comes after its parent.
    pub nodes: Vec<FlameNode>,
    pub node_of_call: Vec<u32>,
}

pub struct FlameNode {
    pub parent: Option<u32>,
    pub calls: u64,
    pub steps: u64,
    /// The one of its calls that took most steps.
    pub longest_call: u32,
}

impl Recording {
    pub fn flame_graph(&self) -> FlameGraph {
        let (mut nodes, mut node_of_call) = (Vec::new(), Vec::new());
        let mut known = HashMap::default();
        for (call, index) in self.calls.iter().zip(0..) {
            let parent = call.parent.map(|it| node_of_call[it as usize]);
            let node = *known.entry((parent, call.name)).or_insert_with(|| {
                nodes.push(FlameNode {
                    parent,
                    calls: 0,
                    steps: 0,
                    longest_call: index,
                });
                nodes.len() as u32 - 1
            });
            node_of_call.push(node);
            let node = &mut nodes[node as usize];
            node.calls += 1;
            node.steps += call.steps;
            if call.steps > self.calls[node.longest_call as usize].steps {
                node.longest_call = index;
            }
        }
        FlameGraph {
            nodes,
            node_of_call,
        }
    }
}
