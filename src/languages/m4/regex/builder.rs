//! Building a program from fragments, by Thompson's construction.

use super::byte_set::ByteSet;
use super::program::{Node, NodeId, NodeKind, Program};

/// `+` copies no fragment once the program is this large, as nested copies would double it each time.
const MAX_NODES_FOR_COPY: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repeat {
    ZeroOrMore,
    OneOrMore,
    ZeroOrOne,
}

/// Part of a program, whose nodes lie together from `lowest` on.
#[derive(Clone, Copy)]
pub struct Fragment {
    lowest: NodeId,
    entry: NodeId,
    /// The one node whose `next` is still to be set.
    exit: NodeId,
    may_be_empty: bool,
}

pub struct Builder {
    program: Program,
}

impl Builder {
    pub fn new(pattern_len: usize) -> Self {
        let nodes = Vec::with_capacity(pattern_len + 1);
        Self {
            program: Program {
                nodes,
                ..Program::default()
            },
        }
    }

    pub fn new_group(&mut self) -> usize {
        self.program.groups += 1;
        self.program.groups
    }

    pub fn single(&mut self, kind: NodeKind) -> Fragment {
        self.program.has_assertions |= matches!(kind, NodeKind::Assert(_));
        self.program.has_back_references |= matches!(kind, NodeKind::BackReference(_));
        let id = self.push(kind);
        Fragment {
            lowest: id,
            entry: id,
            exit: id,
            may_be_empty: !matches!(kind, NodeKind::Byte(_) | NodeKind::Set(_)),
        }
    }

    pub fn concatenate(&mut self, left: Fragment, right: Fragment) -> Fragment {
        self.link(left.exit, right.entry);
        Fragment {
            exit: right.exit,
            may_be_empty: left.may_be_empty && right.may_be_empty,
            ..left
        }
    }

    pub fn group(
        &mut self,
        group: usize,
        earlier: &[Option<Fragment>],
        last: Option<Fragment>,
    ) -> Fragment {
        let inside = self.alternate(
            earlier,
            last,
            NodeKind::Close {
                group,
                is_optional: false,
            },
        );
        let entry = self.push(NodeKind::Open(group));
        self.link(entry, inside.entry);
        Fragment { entry, ..inside }
    }

    /// Repeats the fragment that was built last.
    pub fn repeat(&mut self, body: Fragment, repeat: Repeat) -> Fragment {
        self.program.repeats_empty |= body.may_be_empty;
        match (repeat, self.as_set(body)) {
            (Repeat::ZeroOrMore, Some(set)) => {
                self.program.nodes.pop();
                self.run(set)
            }
            (Repeat::OneOrMore, Some(set)) => {
                let more = self.run(set);
                self.concatenate(body, more)
            }
            // GNU's groups treat an empty first turn and an empty later one differently.
            (Repeat::OneOrMore, None)
                if body.may_be_empty && self.program.nodes.len() < MAX_NODES_FOR_COPY =>
            {
                let copy = self.copy(body);
                let more = self.optional(copy, Repeat::ZeroOrMore);
                self.concatenate(body, more)
            }
            (Repeat::OneOrMore, None) => Fragment {
                entry: body.entry,
                may_be_empty: body.may_be_empty,
                ..self.optional(body, Repeat::ZeroOrMore)
            },
            _ => self.optional(body, repeat),
        }
    }

    pub fn finish(mut self, earlier: &[Option<Fragment>], last: Option<Fragment>) -> Program {
        self.program.entry = self.alternate(earlier, last, NodeKind::Match).entry;
        self.bypass_joins();
        self.program
    }

    fn push(&mut self, kind: NodeKind) -> NodeId {
        let id = self.program.nodes.len();
        self.program.nodes.push(Node { kind, next: id });
        id
    }

    fn link(&mut self, from: NodeId, to: NodeId) {
        self.program.nodes[from].next = to;
    }

    fn new_choice(&mut self) -> usize {
        self.program.choices += 1;
        self.program.choices - 1
    }

    fn run(&mut self, set: ByteSet) -> Fragment {
        let choice = self.new_choice();
        self.single(NodeKind::Run { set, choice })
    }

    fn split(&mut self, first: NodeId) -> NodeId {
        let choice = self.new_choice();
        self.push(NodeKind::Split { first, choice })
    }

    fn as_set(&self, fragment: Fragment) -> Option<ByteSet> {
        match self.program.nodes[fragment.exit].kind {
            NodeKind::Byte(byte) => Some(ByteSet::of(byte)),
            NodeKind::Set(set) => Some(set),
            _ => None,
        }
    }

    /// Puts `body` under `*` or `?`.
    fn optional(&mut self, body: Fragment, repeat: Repeat) -> Fragment {
        if let NodeKind::Close { is_optional, .. } = &mut self.program.nodes[body.exit].kind {
            *is_optional = true;
        }
        let entry = self.split(body.entry);
        let mut exit = entry;
        if repeat == Repeat::ZeroOrOne {
            exit = self.push(NodeKind::Join);
            self.link(entry, exit);
        }
        self.link(body.exit, exit);
        Fragment {
            lowest: body.lowest,
            entry,
            exit,
            may_be_empty: true,
        }
    }

    /// Leads each alternative to a new node of the kind `end`. An empty one is `None`.
    fn alternate(
        &mut self,
        earlier: &[Option<Fragment>],
        last: Option<Fragment>,
        end: NodeKind,
    ) -> Fragment {
        let exit = self.push(end);
        let empty = Fragment {
            lowest: exit,
            entry: exit,
            exit,
            may_be_empty: true,
        };
        let mut whole: Option<Fragment> = None;
        for alternative in earlier.iter().chain([&last]) {
            let right = alternative.unwrap_or(empty);
            self.link(right.exit, exit);
            let Some(left) = whole else {
                whole = Some(Fragment { exit, ..right });
                continue;
            };
            // GNU prefers the second alternative to an empty first one.
            let (first, second) = if left.entry == exit {
                (right, left)
            } else {
                (left, right)
            };
            let entry = self.split(first.entry);
            self.link(entry, second.entry);
            whole = Some(Fragment {
                lowest: left.lowest.min(right.lowest),
                entry,
                exit,
                may_be_empty: left.may_be_empty || right.may_be_empty,
            });
        }
        whole.unwrap_or(empty)
    }

    /// Copies the fragment that was built last.
    fn copy(&mut self, fragment: Fragment) -> Fragment {
        let end = self.program.nodes.len();
        let offset = end - fragment.lowest;
        for id in fragment.lowest..end {
            let Node { mut kind, next } = self.program.nodes[id];
            match &mut kind {
                NodeKind::Run { choice, .. } => *choice = self.new_choice(),
                NodeKind::Split { first, choice } => {
                    *first += offset;
                    *choice = self.new_choice();
                }
                NodeKind::Close { is_optional, .. } => *is_optional = false,
                _ => {}
            }
            self.program.nodes.push(Node {
                kind,
                next: next + offset,
            });
        }
        Fragment {
            lowest: end,
            entry: fragment.entry + offset,
            exit: fragment.exit + offset,
            ..fragment
        }
    }

    /// A join that follows another was made after it, so one pass backwards bypasses chains of them too.
    fn bypass_joins(&mut self) {
        let nodes = &mut self.program.nodes;
        for id in (0..nodes.len()).rev() {
            if let Node {
                kind: NodeKind::Join,
                next,
            } = nodes[nodes[id].next]
            {
                nodes[id].next = next;
            }
        }
    }
}
