//! Calls that are made with no frame, if the observer lets their steps be skipped: a template, and BAR.
//!
//! A shortcut gives exactly what a frame would. It declines anything unusual, and every fault.

use super::step_budget::StepBudget;
use crate::engine::{FLUSH_BYTES, Observer};
use crate::languages::gpm::chain::{Chain, Link, Template};
use crate::languages::gpm::number::{self, Operator};
use crate::languages::gpm::stack::{Frame, Stacks};
use crate::languages::gpm::text::{BLOCK, Block, Items, block_at, mark};
use std::ops::Range;

/// The stack that must be free for a shortcut, so that the frame it replaces could not have overflowed.
pub const HEADROOM: usize = Template::MAX_RESULT_LEN + size_of::<Frame>();

/// Evaluates source, with no call open, for as long as it is plain text and short, plain calls of templates.
#[inline(never)]
pub fn expand_simple_source(
    stacks: &mut Stacks,
    chain: &Chain,
    steps: &mut StepBudget,
    observer: &mut impl Observer,
) {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let input = entered.inputs().last().expect("the top frame reads one");
    let (text, end) = (input.text().bytes.padded(), entered.top.end as usize);
    let mut at = entered.top.at as usize;
    loop {
        if at >= input.prefetched.get() {
            input.prefetched.set(chain.prefetch(text, at..end));
        }
        at = collecting.extend_to_mark(text, at..end);
        let call: &[u8; BLOCK + Template::MAX_CALL_LEN] = block_at(text, at + 1);
        let block = Block::at(call, 0);
        let separators = block.find(mark::SEPARATOR);
        let len = block.marks().without(separators).first();
        if text[at] != mark::CALL || call[len] != mark::END || at + len + 1 >= end {
            break;
        }
        let (mut starts, mut items) = ([0; BLOCK + 2], 1);
        for separator in separators.before(len) {
            starts[items] = separator as u8 + 1;
            items += 1;
        }
        starts[items] = len as u8 + 1;
        let item = |number: usize| usize::from(starts[number])..usize::from(starts[number + 1] - 1);
        match chain.find_for_call(call, 0..separators.first().min(len), false) {
            Some(Link {
                template: Some(template),
                traced: false,
                ..
            }) if template.accepts(items)
                && collecting.text.len() <= FLUSH_BYTES
                && steps.try_skip(
                    2,
                    |name| *name == call[item(0)],
                    |source| entered.is_written_in(at, source),
                    observer,
                ) =>
            {
                template.expand(
                    |number| padded(call, item(number)),
                    &mut collecting.text.bytes,
                );
            }
            _ => break,
        }
        at += len + 2;
    }
    entered.top.at = at as u32;
}

/// Replaces the innermost call, which is complete, with its result. `link` is BAR's or has a template.
/// `false` if the call needs a frame.
#[inline(always)]
pub fn try_call(
    stacks: &mut Stacks,
    link: &Link,
    steps: &mut StepBudget,
    observer: &mut impl Observer,
) -> bool {
    let Stacks {
        collecting,
        entered,
    } = stacks;
    let (items, call) = (collecting.last_items(), *collecting.last_call());
    // An item with origins may hold marks, and a shortcut does not copy origins.
    if link.traced
        || call.locals.is_some()
        || collecting.text.pieces.len() > call.first_piece as usize
    {
        return false;
    }
    let (start, mut try_skip) = (items.range(0).start, || {
        let starts_in = |source: &_| entered.is_written_in(call.mark_at as usize, source);
        steps.try_skip(2, |name| name == items.bytes(0), starts_in, observer)
    });
    if let Some(template) = &link.template {
        if !(template.accepts(items.len())
            && collecting.text.len() - start <= Template::MAX_CALL_LEN
            && try_skip())
        {
            return false;
        }
        let copy: [u8; 2 * Template::MAX_CALL_LEN] = *block_at(items.padded(), start);
        let items = Items::of(&[], &collecting.starts[call.first_item as usize..]);
        let item = |number| items.range(number).start - start..items.range(number).end - start;
        collecting.text.bytes.truncate(start);
        template.expand(
            |number| padded(&copy, item(number)),
            &mut collecting.text.bytes,
        );
    } else {
        let Some(result) = bar(items).filter(|_| try_skip()) else {
            return false;
        };
        collecting.text.bytes.truncate(start);
        number::write(result, &mut collecting.text.bytes.cursor(number::MAX_LEN));
    }
    collecting.calls.pop();
    collecting.starts.truncate(call.first_item as usize);
    true
}

/// An item in a padded text, as a template takes it.
#[inline(always)]
fn padded(text: &[u8], item: Range<usize>) -> (&[u8; Template::MAX_CALL_LEN], usize) {
    (block_at(text, item.start), item.end - item.start)
}

#[inline(always)]
fn bar(items: Items) -> Option<i64> {
    let &[symbol] = items.get(1)? else {
        return None;
    };
    Operator::of(symbol)?
        .apply(
            number::parse_plain(items.get(2)?)?,
            number::parse_plain(items.get(3)?)?,
        )
        .ok()
}
