//! Trying every path through a program, in order of preference, and keeping the first of the longest.
//!
//! Without back references, what can follow a choice depends only on the position, so none is tried
//! twice there. With them it depends on the groups too, and only a budget bounds the work.

use super::byte_set::ByteSet;
use super::memo::Memo;
use super::program::{NodeId, NodeKind, Program};
use super::{NOWHERE, Span, TooComplex};

const MAX_FRAMES: usize = 1 << 24;

/// The budget of a search with back references: this, and `STEPS_PER_BYTE` for its text.
const BASE_STEPS: usize = 100_000_000;
const STEPS_PER_BYTE: usize = 200;

/// Where a match ends, and how.
#[derive(Clone, Copy)]
pub struct Ending {
    pub position: usize,
    /// Whether an anchor follows the last byte. GNU prefers a path on which none does.
    pub is_anchored: bool,
}

impl Ending {
    fn rank(self) -> (usize, bool) {
        (self.position, !self.is_anchored)
    }
}

/// What to do on coming back from a path.
#[derive(Clone, Copy, Debug)]
enum Frame {
    /// Go on from `node` at each position from `last` down to `first`.
    Retry {
        node: NodeId,
        first: usize,
        last: usize,
    },
    RestoreGroup {
        group: usize,
        span: Span,
    },
    RestoreAnchor {
        position: usize,
    },
    RestoreChoice {
        choice: usize,
        position: usize,
    },
}

/// The memory that one search leaves for the next.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    stack: Vec<Frame>,
    /// The groups on the current path.
    spans: Vec<Span>,
    memo: Memo,
    /// With back references, where the current path last met each choice.
    choice_positions: Vec<usize>,
}

pub struct Backtracker<'a> {
    program: &'a Program,
    text: &'a [u8],
    scratch: &'a mut Scratch,
    best: Option<Ending>,
    best_spans: &'a mut Vec<Span>,
    /// Where the current path last passed an anchor.
    anchor_position: usize,
    steps_left: usize,
}

impl<'a> Backtracker<'a> {
    pub fn new(
        program: &'a Program,
        text: &'a [u8],
        scratch: &'a mut Scratch,
        best_spans: &'a mut Vec<Span>,
    ) -> Self {
        scratch.stack.clear();
        scratch.spans.clear();
        scratch.spans.resize(program.groups + 1, Span::UNSET);
        scratch.memo.reset(2 * program.choices);
        if program.has_back_references {
            scratch.choice_positions.clear();
            scratch.choice_positions.resize(program.choices, NOWHERE);
        }
        Self {
            program,
            text,
            scratch,
            best: None,
            best_spans,
            anchor_position: NOWHERE,
            steps_left: BASE_STEPS.saturating_add(text.len().saturating_mul(STEPS_PER_BYTE)),
        }
    }

    /// Finds the best match from `start`, which must be later at each call.
    #[inline]
    pub fn match_at(&mut self, start: usize) -> Result<Option<Ending>, TooComplex> {
        self.scratch.memo.forget_before(start);
        self.scratch.spans[0].start = start;
        let unbeatable = Some((self.text.len(), true));
        let mut path = Some((self.program.entry, start));
        while let Some((node, position)) = path {
            self.follow(node, position)?;
            if self.best.map(Ending::rank) == unbeatable {
                break;
            }
            path = self.backtrack();
        }
        Ok(self.best)
    }

    /// Takes the preferred way at each choice, until the path fails or matches.
    #[inline]
    fn follow(&mut self, mut id: NodeId, mut position: usize) -> Result<(), TooComplex> {
        let (program, text) = (self.program, self.text);
        loop {
            if program.has_back_references {
                self.spend(1)?;
            }
            let node = &program.nodes[id];
            id = node.next;
            match node.kind {
                NodeKind::Byte(byte) if text.get(position) == Some(&byte) => position += 1,
                NodeKind::Set(ref set) if set.matches_at(text, position) => position += 1,
                NodeKind::Assert(assertion) if assertion.holds(text, position) => {
                    self.note_anchor(position)?
                }
                NodeKind::Byte(_) | NodeKind::Set(_) | NodeKind::Assert(_) => return Ok(()),
                NodeKind::Run { ref set, choice } => {
                    let Some(end) = self.run_end(set, choice, position)? else {
                        return Ok(());
                    };
                    if end > position && !matches!(program.skip_groups(id).kind, NodeKind::Match) {
                        self.push(Frame::Retry {
                            node: id,
                            first: position,
                            last: end - 1,
                        })?;
                    }
                    position = end;
                }
                NodeKind::Split { first, choice } => {
                    if program.has_back_references {
                        if !self.has_advanced(choice, position)? {
                            continue;
                        }
                    } else if !self.is_first_visit(choice, position)? {
                        return Ok(());
                    }
                    self.push(Frame::Retry {
                        node: id,
                        first: position,
                        last: position,
                    })?;
                    id = first;
                }
                NodeKind::Open(group) => self.set_group(group, Span::open(position))?,
                NodeKind::Close { group, .. } => {
                    self.set_group(
                        group,
                        Span {
                            end: position,
                            ..self.scratch.spans[group]
                        },
                    )?;
                }
                NodeKind::BackReference(group) => match self.match_group(group, position)? {
                    Some(end) => position = end,
                    None => return Ok(()),
                },
                NodeKind::Join => {}
                NodeKind::Match => {
                    self.note_match(position);
                    return Ok(());
                }
            }
        }
    }

    /// Undoes the path back to its last untried way.
    #[inline]
    fn backtrack(&mut self) -> Option<(NodeId, usize)> {
        let Scratch {
            stack,
            spans,
            choice_positions,
            ..
        } = self.scratch;
        loop {
            match stack.pop()? {
                Frame::Retry {
                    node,
                    first,
                    mut last,
                } => {
                    // Most of a run cannot be followed by the byte that must come next.
                    if let NodeKind::Byte(byte) = self.program.skip_groups(node).kind {
                        let mut positions = (first..last + 1).rev();
                        match positions.find(|&position| self.text.get(position) == Some(&byte)) {
                            Some(position) => last = position,
                            None => continue,
                        }
                    }
                    if last > first {
                        stack.push(Frame::Retry {
                            node,
                            first,
                            last: last - 1,
                        });
                    }
                    return Some((node, last));
                }
                Frame::RestoreGroup { group, span } => spans[group] = span,
                Frame::RestoreAnchor { position } => self.anchor_position = position,
                Frame::RestoreChoice { choice, position } => choice_positions[choice] = position,
            }
        }
    }

    /// How far a run from `start` goes before it ends or meets an earlier one.
    #[inline]
    fn run_end(
        &mut self,
        set: &ByteSet,
        choice: usize,
        start: usize,
    ) -> Result<Option<usize>, TooComplex> {
        let mut end = start;
        if self.program.has_back_references {
            while set.matches_at(self.text, end) {
                end += 1;
            }
            self.spend(end - start)?;
        } else if self.is_first_visit(choice, start)? {
            while set.matches_at(self.text, end) && self.scratch.memo.insert(2 * choice, end + 1)? {
                end += 1;
            }
        } else {
            return Ok(None);
        }
        Ok(Some(end))
    }

    #[inline]
    fn is_first_visit(&mut self, choice: usize, position: usize) -> Result<bool, TooComplex> {
        let state = 2 * choice + usize::from(self.anchor_position == position);
        self.scratch.memo.insert(state, position)
    }

    /// Whether the path has read a byte since it last met `choice`. A loop that has not must end.
    fn has_advanced(&mut self, choice: usize, position: usize) -> Result<bool, TooComplex> {
        let last = std::mem::replace(&mut self.scratch.choice_positions[choice], position);
        self.push(Frame::RestoreChoice {
            choice,
            position: last,
        })?;
        Ok(last != position)
    }

    /// Where a second copy of a group's text ends, if one starts at `position`.
    fn match_group(&mut self, group: usize, position: usize) -> Result<Option<usize>, TooComplex> {
        let Some(range) = self.scratch.spans[group].range() else {
            return Ok(None);
        };
        let wanted = &self.text[range];
        // Comparing bytes is far cheaper than a step.
        self.spend(wanted.len() / 64)?;
        Ok(self.text[position..]
            .starts_with(wanted)
            .then_some(position + wanted.len()))
    }

    #[inline]
    fn set_group(&mut self, group: usize, span: Span) -> Result<(), TooComplex> {
        let span = std::mem::replace(&mut self.scratch.spans[group], span);
        self.push(Frame::RestoreGroup { group, span })
    }

    fn note_anchor(&mut self, position: usize) -> Result<(), TooComplex> {
        if self.program.ranks_endings() {
            self.push(Frame::RestoreAnchor {
                position: self.anchor_position,
            })?;
            self.anchor_position = position;
        }
        Ok(())
    }

    fn note_match(&mut self, position: usize) {
        let ending = Ending {
            position,
            is_anchored: self.anchor_position == position,
        };
        if self.best.is_none_or(|best| ending.rank() > best.rank()) {
            self.best = Some(ending);
            self.best_spans.clone_from(&self.scratch.spans);
            self.best_spans[0].end = position;
        }
    }

    #[inline]
    fn push(&mut self, frame: Frame) -> Result<(), TooComplex> {
        if self.scratch.stack.len() == MAX_FRAMES {
            return Err(TooComplex);
        }
        self.scratch.stack.push(frame);
        Ok(())
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), TooComplex> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(TooComplex)?;
        Ok(())
    }
}
