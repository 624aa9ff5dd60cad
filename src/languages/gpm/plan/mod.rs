//! A macro's text, scanned once so that later calls need not scan it.
//!
//! A plan is a list of strokes. Each writes a block of ready-made text, with quotes and layout already gone and
//! separators already found, and then acts on one mark. Text with anything irregular in it gets no plan.
//! It keeps only the origins that locate faults, so an observer that tracks all text is given the scanner.

mod choice;
mod planner;
mod sum;
mod token;

use super::Gpm;
use super::block::BLOCK;
use super::builtin::Builtin;
use super::number;
use super::pile::block_at;
use super::scan::Stop;
use super::shortcut::overlook;
use super::stack::{Call, Start};
use crate::engine::Observer;
use crate::source::Piece;
use choice::Choice;
use sum::Sum;

const MOST_SEPARATORS: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
#[repr(u8)]
enum Action {
    #[default]
    Nothing,
    Substitute(u16),
    /// Opens a call; or else takes its shortcut, and goes on from the stroke `after` the call.
    Open {
        from_library: bool,
        shortcut: Shortcut,
        after: u16,
    },
    Enter,
    Return,
}

/// A way to a call's result that needs no frame, while nobody is looking.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
enum Shortcut {
    None,
    Sum(Sum),
    /// One of the plan's choices.
    Choice(u16),
}

#[derive(Clone, Debug, Default)]
struct Stroke {
    block: [u8; BLOCK],
    len: u8,
    /// The origin of the block's marks, other than separators, for a fault to point at. Empty if it has none.
    marks: Piece,
    /// Where items start in the block, if a call is open.
    starts: [u32; MOST_SEPARATORS],
    separators: u8,
    action: Action,
    /// The offset in the macro's text of the mark acted on.
    mark_at: u16,
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    strokes: Vec<Stroke>,
    choices: Vec<Choice>,
    /// More than its strokes and one frame could add to the stack, with short parameters.
    most_stack: usize,
}

impl Plan {
    pub fn size(&self) -> usize {
        size_of_val(&self.strokes[..]) + size_of_val(&self.choices[..]) * 2
    }
}

impl Gpm {
    /// Does what [`scan`](Self::scan) would, by the top frame's plan.
    #[inline(never)]
    pub(super) fn follow_plan(&mut self, observer: &mut impl Observer) -> Stop {
        let spare_stack = self.limits.stack.saturating_sub(self.rough_size());
        let Self {
            collecting,
            entered,
            chain,
            marks,
            steps_left,
            ..
        } = self;
        let plan = entered
            .definitions
            .last()
            .and_then(|definition| definition.plan())
            .expect("it has a plan");
        let mut strokes = plan.strokes[entered.top.stroke as usize..].iter();
        let mut text = collecting
            .text
            .bytes
            .cursor(strokes.len() * (BLOCK + number::LONGEST));
        let (items, has_origins) = (entered.top_items(), entered.top_has_origins());
        let (mark_at, stop) = loop {
            let (stroke, start) = (
                strokes.next().expect("a plan ends by returning"),
                text.len(),
            );
            text.put(&stroke.block, stroke.len.into());
            if stroke.marks.len > 0 {
                collecting.text.pieces.add(Piece {
                    at: stroke.marks.at + start as u32,
                    ..stroke.marks
                });
            }
            if stroke.separators > 0 && !collecting.calls.is_empty() {
                let mut starts = collecting.starts.cursor(MOST_SEPARATORS);
                starts.put(
                    &stroke
                        .starts
                        .map(|offset| Start::at(start + offset as usize)),
                    stroke.separators.into(),
                );
            }
            if let Action::Substitute(number) = stroke.action {
                let Some(item) = items.short_and_plain(number.into()) else {
                    break (stroke.mark_at, Stop::Parameter);
                };
                if has_origins {
                    entered.copy_item_origins(
                        number.into(),
                        text.len(),
                        &mut collecting.text.pieces,
                        marks,
                        observer,
                    );
                }
                text.put::<BLOCK>(block_at(items.padded(), item.start), item.end - item.start);
                continue;
            }
            match stroke.action {
                Action::Open {
                    shortcut: Shortcut::Sum(ref sum),
                    after,
                    ..
                } if let Some(result) = sum.of(items)
                    && chain.has_plain(Builtin::Bar)
                    && overlook(2, |name| name == sum::NAME, steps_left, observer) =>
                {
                    number::write(result, &mut text);
                    strokes = plan.strokes[after.into()..].iter();
                }
                Action::Open {
                    shortcut: Shortcut::Choice(index),
                    after,
                    ..
                } if let choice = &plan.choices[usize::from(index)]
                    && let Some((result, len)) = choice.of(items)
                    && choice.holds_in(chain)
                    && plan.most_stack <= spare_stack
                    && overlook(choice.steps(), Choice::may_call, steps_left, observer) =>
                {
                    text.put(result, len);
                    strokes = plan.strokes[after.into()..].iter();
                }
                Action::Open { from_library, .. } => {
                    let (first_item, first_piece) =
                        (collecting.starts.len(), collecting.text.pieces.len());
                    collecting.calls.push(Call::new(
                        first_item,
                        first_piece,
                        stroke.mark_at.into(),
                        from_library,
                    ));
                    collecting.starts.push(Start::at(text.len()));
                }
                Action::Enter => break (stroke.mark_at, Stop::CallEnd),
                Action::Return => break (stroke.mark_at, Stop::TextEnd),
                Action::Nothing | Action::Substitute(_) => {}
            }
        };
        entered.top.stroke = (plan.strokes.len() - strokes.len()) as u32;
        entered.top.at = entered.top.end.min(u32::from(mark_at) + 1);
        stop
    }
}
