//! Skipping to the places where a match could start.

use super::assertion::Assertion;
use super::byte_set::ByteSet;
use super::program::{NodeKind, Program};
use memchr::memmem::Finder;

#[derive(Clone, Debug)]
pub enum Prefilter {
    Anywhere,
    TextStart,
    LineStart,
    Prefix(Box<Finder<'static>>),
    /// One of up to three bytes, or the end of the text.
    Few([u8; 3]),
    /// A byte whose entry is true, or the end of the text.
    Table(Box<[bool; 256]>),
}

impl Prefilter {
    pub fn new(program: &Program) -> Self {
        match program.skip_groups(program.entry).kind {
            NodeKind::Assert(Assertion::TextStart) => return Self::TextStart,
            NodeKind::Assert(Assertion::LineStart) => return Self::LineStart,
            _ => {}
        }
        let prefix = prefix(program);
        if prefix.len() > 1 {
            return Self::Prefix(Box::new(Finder::new(&prefix).into_owned()));
        }
        let Some(set) = first_bytes(program) else {
            return Self::Anywhere;
        };
        let mut bytes = (0..=u8::MAX).filter(|&byte| set.contains(byte));
        match std::array::from_fn(|_| bytes.next()) {
            [Some(a), b, c, None] => Self::Few([a, b.unwrap_or(a), c.unwrap_or(a)]),
            _ => Self::Table(Box::new(std::array::from_fn(|byte| {
                set.contains(byte as u8)
            }))),
        }
    }

    /// The first such place at or after `from`.
    #[inline]
    pub fn find(&self, text: &[u8], from: usize) -> Option<usize> {
        let rest = text.get(from..)?;
        let skipped = match self {
            Self::Anywhere => 0,
            Self::TextStart => (from == 0).then_some(0)?,
            Self::LineStart if Assertion::LineStart.holds(text, from) => 0,
            Self::LineStart => memchr::memchr(b'\n', rest)? + 1,
            Self::Prefix(finder) => finder.find(rest)?,
            &Self::Few([a, b, c]) => memchr::memchr3(a, b, c, rest).unwrap_or(rest.len()),
            Self::Table(table) => rest
                .iter()
                .position(|&byte| table[usize::from(byte)])
                .unwrap_or(rest.len()),
        };
        Some(from + skipped)
    }
}

/// The bytes with which every match starts.
fn prefix(program: &Program) -> Vec<u8> {
    let mut prefix = Vec::new();
    let mut node = program.skip_groups(program.entry);
    while let NodeKind::Byte(byte) = node.kind {
        prefix.push(byte);
        node = program.skip_groups(node.next);
    }
    prefix
}

/// The bytes at which a match can start, or `None` if an empty match could lie before any byte.
fn first_bytes(program: &Program) -> Option<ByteSet> {
    let mut bytes = ByteSet::default();
    let mut is_seen = vec![false; program.nodes.len()];
    let mut pending = vec![program.entry];
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_seen[id], true) {
            continue;
        }
        let node = &program.nodes[id];
        match node.kind {
            NodeKind::Match => return None,
            NodeKind::Byte(byte) => bytes = bytes.with_range(byte, byte),
            NodeKind::Set(set) => bytes = bytes.union(set),
            NodeKind::Assert(Assertion::LineEnd) => bytes = bytes.with_range(b'\n', b'\n'),
            NodeKind::Assert(Assertion::TextEnd) => {}
            NodeKind::Run { set, .. } => {
                bytes = bytes.union(set);
                pending.push(node.next);
            }
            NodeKind::Split { first, .. } => pending.extend([first, node.next]),
            _ => pending.push(node.next),
        }
    }
    Some(bytes)
}
