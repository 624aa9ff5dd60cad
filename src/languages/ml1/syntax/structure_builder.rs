//! Joining the items of a structure representation into a structure.

use super::structure::{Branches, Choice, Delimiter, Structure, Successor};
use super::structure_parser::{Item, StructureError};
use crate::languages::ml1::lexical::Pattern;
use foldhash::HashMap;

const UNNAMED_BRANCH: StructureError = "each branch of an option list starts with a delimiter";
const UNPAIRED: StructureError = "each OPT needs an ALL, and each OR and ALL an OPT";
const UNCONNECTED: StructureError = "part of the structure cannot be reached from its name";

/// A delimiter, by its choice and its branch.
type Place = (usize, usize);

/// An option list whose ALL is yet to come.
struct OpenList {
    choice: usize,
    first_end: usize,
}

/// Uses an explicit stack, so that option lists can nest to any depth.
#[derive(Default)]
pub struct StructureBuilder {
    choices: Vec<Choice>,
    lists: Vec<OpenList>,
    /// Delimiters without a successor yet. Those before `first_pending` end earlier branches of the
    /// open lists.
    ends: Vec<Place>,
    first_pending: usize,
    /// The choice in which the next delimiter starts a branch.
    branching: Option<usize>,
    follows_node: bool,
    nodes: HashMap<u64, Branches>,
    jumps: Vec<(Place, u64)>,
}

impl StructureBuilder {
    pub fn build(items: &[Item]) -> Result<Structure, StructureError> {
        let mut builder = Self::default();
        for (index, item) in items.iter().enumerate() {
            match (item, items.get(index + 1)) {
                (Item::Delimiter(pattern), _) => builder.add(pattern)?,
                (Item::Node(_), Some(Item::Node(_))) => return Err("two nodes stand side by side"),
                (Item::Node(node), Some(Item::Delimiter(_) | Item::Opt)) => builder.place(*node)?,
                _ if builder.branching.is_some() => return Err(UNNAMED_BRANCH),
                (Item::Node(node), _) => builder.jump(*node)?,
                (Item::Opt, _) => {
                    let choice = builder.open_choice()?;
                    builder.lists.push(OpenList {
                        choice,
                        first_end: builder.first_pending,
                    });
                    builder.branching = Some(choice);
                }
                (Item::Or, _) => {
                    builder.branching = Some(builder.lists.last().ok_or(UNPAIRED)?.choice);
                    builder.first_pending = builder.ends.len();
                }
                (Item::All, _) => {
                    builder.first_pending = builder.lists.pop().ok_or(UNPAIRED)?.first_end
                }
            }
        }
        builder.finish()
    }

    fn add(&mut self, pattern: &Pattern) -> Result<(), StructureError> {
        let choice = self
            .branching
            .take()
            .map_or_else(|| self.open_choice(), Ok)?;
        self.ends
            .push((choice, self.choices[choice].delimiters.len()));
        self.choices[choice].add(Delimiter {
            pattern: pattern.clone(),
            successor: Successor::End,
        });
        self.follows_node = false;
        Ok(())
    }

    /// Starts a choice, as the successor of every pending delimiter.
    fn open_choice(&mut self) -> Result<usize, StructureError> {
        let choice = self.choices.len();
        if choice > 0 && self.first_pending == self.ends.len() && !self.follows_node {
            return Err(UNCONNECTED);
        }
        for (earlier, branch) in self.ends.drain(self.first_pending..) {
            self.choices[earlier].delimiters[branch].successor =
                Successor::Any(branches(choice, 0));
        }
        self.choices.push(Choice::default());
        Ok(choice)
    }

    fn place(&mut self, node: u64) -> Result<(), StructureError> {
        let place = match self
            .branching
            .map(|choice| (choice, self.choices[choice].delimiters.len()))
        {
            Some((_, 0)) => return Err("a node goes before OPT, not after it"),
            Some((choice, from)) => branches(choice, from),
            None => branches(self.choices.len(), 0),
        };
        self.follows_node = true;
        match self.nodes.insert(node, place) {
            _ if node == 0 => Err("node 0 marks an exclusive delimiter, and cannot be placed"),
            Some(_) => Err("a node is placed twice"),
            None => Ok(()),
        }
    }

    fn jump(&mut self, node: u64) -> Result<(), StructureError> {
        if self.first_pending == self.ends.len() {
            return Err(UNCONNECTED);
        }
        self.jumps
            .extend(self.ends.drain(self.first_pending..).map(|end| (end, node)));
        Ok(())
    }

    fn finish(mut self) -> Result<Structure, StructureError> {
        if !self.lists.is_empty() {
            return Err(UNPAIRED);
        }
        for ((choice, branch), node) in self.jumps {
            self.choices[choice].delimiters[branch].successor = match node {
                0 => Successor::Exclusive,
                _ => Successor::Any(
                    *self
                        .nodes
                        .get(&node)
                        .ok_or("a node is gone to but never placed")?,
                ),
            };
        }
        if self.choices.iter().any(is_ambiguous) {
            return Err("two branches of an option list start with the same delimiter");
        }
        let structure = Structure {
            choices: self.choices.into(),
        };
        if structure
            .all_delimiters()
            .all(|delimiter| matches!(delimiter.successor, Successor::Any(_)))
        {
            return Err("a structure needs a name and a closing delimiter, which may be the same");
        }
        Ok(structure)
    }
}

fn branches(choice: usize, from: usize) -> Branches {
    Branches {
        choice: choice as u32,
        from: from as u32,
    }
}

fn is_ambiguous(choice: &Choice) -> bool {
    let mut patterns: Vec<&Pattern> = choice
        .delimiters
        .iter()
        .map(|delimiter| &delimiter.pattern)
        .collect();
    patterns.sort_by(|one, other| one.without_gaps().cmp(other.without_gaps()));
    patterns
        .chunk_by(|one, other| one.without_gaps().eq(other.without_gaps()))
        .any(|alike| {
            alike
                .iter()
                .enumerate()
                .any(|(index, pattern)| alike[..index].iter().any(|other| pattern.overlaps(other)))
        })
}
