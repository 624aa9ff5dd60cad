//! Calls that need no frame while nobody is looking: a stencil, and a sum. A plan has two more kinds.
//!
//! A shortcut only ever does what the frame would have done. It leaves anything unusual, and every fault, to that.

use super::Gpm;
use super::block::{BLOCK, Block};
use super::chain::Link;
use super::number::{self, Operator};
use super::pile::block_at;
use super::role;
use super::stack::{Collecting, Frame, Items};
use super::stencil::{LONGEST_CALL, LONGEST_RESULT};
use crate::engine::{FLUSH_BYTES, Observer};

/// Counts `steps` as taken, if they are within the limit and the observer need not see them.
#[inline(always)]
pub fn overlook(
    steps: u64,
    may_call: impl Fn(&[u8]) -> bool,
    steps_left: &mut u64,
    observer: &mut impl Observer,
) -> bool {
    let is_overlooked = *steps_left >= steps && observer.may_skip_steps(steps, may_call);
    if is_overlooked {
        *steps_left -= steps;
    }
    is_overlooked
}

impl Gpm {
    /// Whether no frame that a shortcut saves could have overflowed the stack.
    #[inline(always)]
    pub(super) fn is_roomy(&self) -> bool {
        self.rough_size() + LONGEST_RESULT + size_of::<Frame>() <= self.limits.stack
    }

    /// Evaluates source, with no call open, for as long as it is plain text and short, plain calls of stencils.
    #[inline(never)]
    pub(super) fn skim(&mut self, observer: &mut impl Observer) {
        let Self {
            collecting,
            entered,
            chain,
            steps_left,
            ..
        } = self;
        let (text, end) = (
            entered.text_of(&entered.top).bytes,
            entered.top.end as usize,
        );
        let mut at = entered.top.at as usize;
        loop {
            at = collecting.extend_to_mark(text, at..end);
            let call: &[u8; BLOCK + LONGEST_CALL] = block_at(text, at + 1);
            let block = Block::at(call, 0);
            let separators = block.holding(role::SEPARATOR);
            let len = block.marks().without(separators).first();
            if text[at] != role::CALL || call[len] != role::END || at + len + 1 >= end {
                break;
            }
            let (mut starts, mut items) = ([0; BLOCK + 2], 1);
            for separator in separators.before(len) {
                starts[items] = separator as u8 + 1;
                items += 1;
            }
            starts[items] = len as u8 + 1;
            let item =
                |number: usize| usize::from(starts[number])..usize::from(starts[number + 1] - 1);
            match chain.find_for_call(call, 0..separators.first().min(len), false) {
                Some(Link {
                    stencil: Some(stencil),
                    traced: false,
                    ..
                }) if stencil.takes(items)
                    && collecting.text.len() <= FLUSH_BYTES
                    && overlook(2, |name| *name == call[item(0)], steps_left, observer) =>
                {
                    stencil.fill_in(call, item, &mut collecting.text.bytes);
                }
                _ => break,
            }
            at += len + 2;
        }
        entered.top.at = at as u32;
    }
}

impl Collecting {
    /// Replaces the innermost call, which is complete, with its result. Its link is BAR's or has a stencil.
    #[inline(always)]
    pub fn take_shortcut(
        &mut self,
        link: &Link,
        steps_left: &mut u64,
        observer: &mut impl Observer,
    ) -> bool {
        let (items, call) = (self.last_items(), *self.last_call());
        // Items that have origins may hold marks, whose origins must go with them.
        if link.traced
            || call.locals.is_some()
            || self.text.pieces.len() > call.first_piece as usize
        {
            return false;
        }
        let (start, mut is_overlooked) = (items.range(0).start, || {
            overlook(2, |name| name == items.bytes(0), steps_left, observer)
        });
        if let Some(stencil) = &link.stencil {
            if !(stencil.takes(items.len())
                && self.text.len() - start <= LONGEST_CALL
                && is_overlooked())
            {
                return false;
            }
            let copy: [u8; 2 * LONGEST_CALL] = *block_at(items.padded(), start);
            let items = Items::of(&[], &self.starts[call.first_item as usize..]);
            let item = |number| items.range(number).start - start..items.range(number).end - start;
            self.text.bytes.truncate(start);
            stencil.fill_in(&copy, item, &mut self.text.bytes);
        } else {
            let Some(sum) = sum(items).filter(|_| is_overlooked()) else {
                return false;
            };
            self.text.bytes.truncate(start);
            number::write(sum, &mut self.text.bytes.cursor(number::LONGEST));
        }
        self.calls.pop();
        self.starts.truncate(call.first_item as usize);
        true
    }
}

#[inline(always)]
fn sum(items: Items) -> Option<i64> {
    let &[symbol] = items.get(1)? else {
        return None;
    };
    Operator::of(symbol)?
        .apply(number::plain(items.get(2)?)?, number::plain(items.get(3)?)?)
        .ok()
}
