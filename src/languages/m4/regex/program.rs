//! A pattern as a graph of nodes.

use super::assertion::Assertion;
use super::byte_set::ByteSet;

/// An index into `Program::nodes`.
pub type NodeId = usize;

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub next: NodeId,
}

/// A `choice` numbers the nodes from which there is more than one way on.
#[derive(Clone, Copy, Debug)]
pub enum NodeKind {
    Byte(u8),
    Set(ByteSet),
    /// Any number of bytes from a set, the more the better.
    Run {
        set: ByteSet,
        choice: usize,
    },
    /// Goes to `first` for preference, or else to the next node.
    Split {
        first: NodeId,
        choice: usize,
    },
    Open(usize),
    /// `is_optional` is for a group under `*` or `?`, and for the later turns of one under `+`.
    Close {
        group: usize,
        is_optional: bool,
    },
    Assert(Assertion),
    BackReference(usize),
    /// Where paths meet while the program is built. Nothing leads to one afterwards.
    Join,
    Match,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub nodes: Vec<Node>,
    pub entry: NodeId,
    pub groups: usize,
    pub choices: usize,
    pub has_assertions: bool,
    pub has_back_references: bool,
    /// Whether `*`, `+` or `?` follows something that can match no text.
    pub repeats_empty: bool,
}

impl Program {
    pub fn needs_group_walk(&self) -> bool {
        self.repeats_empty && self.groups > 0 && !self.has_back_references
    }

    /// Whether it can matter that one path to the end of a match ends in an anchor and another does not.
    pub fn ranks_endings(&self) -> bool {
        self.has_assertions && self.groups > 0
    }

    /// The first node from `id` on that does more than note the edge of a group.
    #[inline]
    pub fn skip_groups(&self, mut id: NodeId) -> &Node {
        while let NodeKind::Open(_) | NodeKind::Close { .. } = self.nodes[id].kind {
            id = self.nodes[id].next;
        }
        &self.nodes[id]
    }
}
