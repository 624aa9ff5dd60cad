//! Moving what the loop has collected to the engine's own output and stacks.

use super::stack::{OpenArgument, Stack, Top};
use super::{Handover, M4};
use crate::languages::m4::context::Context;
use crate::languages::m4::message::Result;
use crate::languages::m4::state::{OpenCall, Stage};

/// The state of the loop when it stopped.
#[derive(Clone, Copy)]
pub struct Stop {
    pub handover: Handover,
    pub top: Top,
    pub argument: OpenArgument,
    pub keeps_frames: bool,
}

impl M4 {
    #[inline(never)]
    pub(super) fn take_over(&mut self, stack: &mut Stack, stop: Stop, cx: &mut Context) -> Result {
        // What belongs to a call ends where the next one's starts.
        let below = |index: usize| match stack.calls.get(index) {
            Some(open) => (open.call.below, open.outer),
            None => (stop.top, stop.argument),
        };
        let (top, argument) = below(0);
        let foot = stack.text(0..top.text);
        match self.calls.last_mut() {
            Some(outer) => {
                outer.argument.brackets = argument.brackets;
                self.arguments.text.push(foot, None);
            }
            None => self.write_bytes(foot, cx)?,
        }
        for (index, open) in stack.calls.iter().enumerate() {
            let (start, (end, argument)) = (open.call.below, below(index + 1));
            let mark = self.arguments.mark();
            let moved = |offset: usize| offset + mark.text_len() - start.text;
            self.arguments
                .text
                .push(stack.text(start.text..end.text), None);
            for item in stack.arguments(start.items..end.items).items {
                self.arguments
                    .push_text(moved(item.text().start)..moved(item.text().end));
            }
            let mut level = open.level;
            if !stop.keeps_frames {
                self.frames.drop_read(self.input.height());
                level = self.frames.len();
                self.frames.push(open.call.frame(Stage::Collecting, 0));
            }
            let mut call = OpenCall::new(level, None, open.argument_location, mark);
            call.argument.start = moved(argument.start);
            call.argument.brackets = argument.brackets;
            call.argument.is_at_start =
                stop.handover == Handover::FirstToken && index + 1 == stack.calls.len();
            self.calls.push(call);
        }
        stack.calls.clear();
        self.check_storage()
    }
}
