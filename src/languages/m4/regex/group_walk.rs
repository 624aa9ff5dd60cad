//! The groups that GNU reports when a pattern repeats something that can be empty.
//!
//! It behaves as if it walked once from the start of the match, by the preferred way that can still
//! reach the end, with two rules. An empty turn of a repeated group puts every group back as it was
//! when one last closed on some text. And the walk stops at a node that it meets twice without
//! reading a byte, which leaves later groups unset.

use super::backtracker::Ending;
use super::memo::Memo;
use super::program::{NodeId, NodeKind, Program};
use super::{NOWHERE, Span, TooComplex};

/// Sets the groups of a match that is already known.
pub fn find_groups(
    program: &Program,
    text: &[u8],
    start: usize,
    ending: Ending,
    spans: &mut [Span],
) -> Result<(), TooComplex> {
    let live = live_nodes(program, text, start, ending)?;
    spans[1..].fill(Span::UNSET);
    let mut saved = spans.to_vec();
    let mut met_at = vec![NOWHERE; program.nodes.len()];
    let (mut id, mut position) = (program.entry, start);
    loop {
        let node = &program.nodes[id];
        match node.kind {
            NodeKind::Open(group) => spans[group] = Span::open(position),
            NodeKind::Close { group, .. } if spans[group].start < position => {
                spans[group].end = position;
                saved.copy_from_slice(spans);
            }
            NodeKind::Close {
                group,
                is_optional: true,
            } if saved[group].start != NOWHERE => spans.copy_from_slice(&saved),
            NodeKind::Close { group, .. } => spans[group].end = position,
            NodeKind::Match => return Ok(()),
            _ => {}
        }
        if std::mem::replace(&mut met_at[id], position) == position {
            return Ok(());
        }
        let is_live = |id, position| live.contains(id, position);
        match node.kind {
            NodeKind::Byte(_) | NodeKind::Set(_) => (id, position) = (node.next, position + 1),
            NodeKind::Run { set, .. }
                if set.matches_at(text, position) && is_live(id, position + 1) =>
            {
                position += 1
            }
            NodeKind::Split { first, .. }
                if is_live(first, position)
                    && (met_at[first] != position || !is_live(node.next, position)) =>
            {
                id = first;
            }
            _ => id = node.next,
        }
    }
}

/// The nodes from which the ending can be reached, at each position of the match.
fn live_nodes(
    program: &Program,
    text: &[u8],
    start: usize,
    ending: Ending,
) -> Result<Memo, TooComplex> {
    let predecessors = empty_predecessors(program);
    let mut live = Memo::default();
    live.reset(program.nodes.len());
    live.forget_before(start);
    let mut pending = Vec::new();
    for position in (start..=ending.position).rev() {
        let is_end = position == ending.position;
        let seeds = program
            .nodes
            .iter()
            .enumerate()
            .filter(|&(id, node)| match node.kind {
                NodeKind::Match => is_end,
                NodeKind::Byte(byte) => {
                    live.contains(node.next, position + 1) && text[position] == byte
                }
                NodeKind::Set(set) => {
                    live.contains(node.next, position + 1) && set.contains(text[position])
                }
                NodeKind::Run { set, .. } => {
                    live.contains(id, position + 1) && set.contains(text[position])
                }
                _ => false,
            });
        pending.extend(seeds.map(|(id, _)| id));
        while let Some(id) = pending.pop() {
            let is_passable = match program.nodes[id].kind {
                NodeKind::Assert(assertion) => {
                    assertion.holds(text, position) && (!is_end || ending.is_anchored)
                }
                _ => true,
            };
            if is_passable && live.insert(id, position)? {
                pending.extend(&predecessors[id]);
            }
        }
    }
    Ok(live)
}

/// For each node, those that lead to it without reading a byte.
fn empty_predecessors(program: &Program) -> Vec<Vec<NodeId>> {
    let mut predecessors = vec![Vec::new(); program.nodes.len()];
    for (id, node) in program.nodes.iter().enumerate() {
        if let NodeKind::Split { first, .. } = node.kind {
            predecessors[first].push(id);
        }
        if !matches!(
            node.kind,
            NodeKind::Byte(_) | NodeKind::Set(_) | NodeKind::Match
        ) {
            predecessors[node.next].push(id);
        }
    }
    predecessors
}
