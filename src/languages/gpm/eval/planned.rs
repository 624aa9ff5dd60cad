//! Running a macro by its plan.

use super::scanner::Stop;
use super::step_budget::StepBudget;
use crate::engine::Observer;
use crate::languages::gpm::number;
use crate::languages::gpm::plan::{Action, BarCall, MAX_SEPARATORS};
use crate::languages::gpm::stack::{Call, Stacks};
use crate::languages::gpm::syntax::{Builtin, BuiltinSet, Marks};
use crate::languages::gpm::text::{BLOCK, ItemStart, block_at};
use crate::source::Piece;

/// Does what the scanner would, by the top frame's plan.
#[inline(never)]
pub fn run(
    stacks: &mut Stacks,
    plain_builtins: BuiltinSet,
    steps: &mut StepBudget,
    marks: &Marks,
    observer: &mut impl Observer,
) -> Stop {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let plan = entered
        .last_definition()
        .and_then(|definition| definition.plan())
        .expect("a planned frame has a plan");
    let mut ops = plan.ops[entered.top.op as usize..].iter();
    let mut text = collecting
        .text
        .bytes
        .cursor(ops.len() * (BLOCK + number::MAX_LEN));
    let (items, has_origins) = (entered.top_items(), entered.top_has_origins());
    let (mark_at, stop) = loop {
        let (op, start) = (ops.next().expect("a plan ends by returning"), text.len());
        text.put(&op.block, op.len.into());
        if op.marks.len > 0 {
            collecting.text.pieces.add(Piece {
                at: op.marks.at + start as u32,
                ..op.marks
            });
        }
        if op.separators > 0 && !collecting.calls.is_empty() {
            let mut starts = collecting.starts.cursor(MAX_SEPARATORS);
            starts.put(
                &op.starts
                    .map(|offset| ItemStart::at(start + offset as usize)),
                op.separators.into(),
            );
        }
        if let Action::Substitute(number) = op.action {
            let Some(item) = items.short_item(number.into()) else {
                break (op.mark_at, Stop::Parameter);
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
        match op.action {
            Action::Open {
                bar: Some(ref bar),
                after,
                ..
            } if let Some(result) = bar.evaluate(items)
                && plain_builtins.contains(Builtin::Bar)
                && steps.try_skip(
                    2,
                    |name| name == BarCall::NAME,
                    |source| entered.is_written_in(op.mark_at.into(), source),
                    observer,
                ) =>
            {
                number::write(result, &mut text);
                ops = plan.ops[after.into()..].iter();
            }
            Action::Open { from_library, .. } => {
                let (first_item, first_piece) =
                    (collecting.starts.len(), collecting.text.pieces.len());
                collecting.calls.push(Call::new(
                    first_item,
                    first_piece,
                    op.mark_at.into(),
                    from_library,
                ));
                collecting.starts.push(ItemStart::at(text.len()));
            }
            Action::Enter => break (op.mark_at, Stop::CallEnd),
            Action::Return => break (op.mark_at, Stop::TextEnd),
            Action::Nothing | Action::Substitute(_) => {}
        }
    };
    entered.top.op = (plan.ops.len() - ops.len()) as u32;
    entered.top.at = entered.top.end.min(u32::from(mark_at) + 1);
    stop
}
