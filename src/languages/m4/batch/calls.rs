//! Opening and closing calls. One whose arguments are all simple is never put among the open ones.

use super::stack::{Call, OpenArgument, OpenCall};
use super::tokens::{Name, NextArgument};
use super::{Batch, Flow, Handover, unusual};
use crate::languages::m4::state::{CallFrame, Location, Stage};
use crate::languages::m4::text::Class;
use std::hint::cold_path;

impl Batch<'_> {
    /// Reads up to a name or the end of an argument, and deals with that.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Flow {
        let call = if let Some(Name { definition, end }) = self.read_text()? {
            let call = Call {
                location: self.read_name(end)?,
                definition,
                below: self.top,
            };
            if self.input.byte(end) == b'('
                && let Some(next) = self.read_simple_arguments()
            {
                self.push(call);
                return self.begin_argument(next);
            }
            call
        } else {
            self.end_argument()?;
            if self.input.byte(self.input.at) == b')' {
                self.input.at += 1;
            } else if let Some(next) = self.read_simple_arguments() {
                return self.begin_argument(next);
            }
            self.leave_frame()?;
            let Some(open) = self.stack.calls.pop() else {
                return unusual();
            };
            self.argument = open.outer;
            open.call
        };
        self.close(call)
    }

    /// Reads the name that ends at `end`, and gives its location.
    #[inline(always)]
    fn read_name(&mut self, end: usize) -> Flow<Location> {
        if self.stack.calls.len() >= self.max_depth || !self.input.enter_word(end) {
            return unusual();
        }
        self.drop_read_frames();
        self.calls_made += 1;
        self.input.at = end;
        Ok(self.input.location())
    }

    /// Starts an argument that is not simple, and drops the white space before it.
    #[inline(always)]
    fn begin_argument(&mut self, next: NextArgument) -> Flow {
        if let Some(open) = self.stack.calls.last_mut() {
            open.argument_location = self.input.locate();
        }
        self.argument = OpenArgument {
            start: self.top.text,
            brackets: 0,
        };
        self.input.at = next.start;
        // There may be more white space in a hole.
        let class = self.class_at(next.start);
        if next.is_unusual || class.is(Class::DELIMITER) && !class.is(Class::QUOTE) {
            cold_path();
            return Err(Handover::FirstToken);
        }
        Ok(())
    }

    /// A comma or a closing bracket is next.
    #[inline(always)]
    fn end_argument(&mut self) -> Flow {
        let text = self.argument.start..self.top.text;
        if self.stack.calls.is_empty() || self.stack.push_item(&mut self.top, text).is_none() {
            return unusual();
        }
        Ok(())
    }

    #[inline(always)]
    fn push(&mut self, call: Call) {
        let mut level = 0;
        if self.keeps_frames {
            cold_path();
            level = self.frames.len();
            self.frames.push(call.frame(Stage::Collecting, 0));
        }
        self.stack.calls.push(OpenCall {
            argument_location: call.location,
            call,
            outer: self.argument,
            level,
        });
    }

    /// Drops any frame of the innermost open call, unless another call's result is unread above it.
    #[inline(always)]
    fn leave_frame(&mut self) -> Flow {
        if self.keeps_frames {
            self.drop_read_frames();
            if self
                .stack
                .calls
                .last()
                .is_some_and(|it| it.level + 1 < self.frames.len())
            {
                return Err(Handover::Call);
            }
            self.frames.pop_lazily();
        }
        Ok(())
    }

    /// Applies a call that has all its arguments, and drops them.
    #[inline(always)]
    fn close(&mut self, call: Call) -> Flow {
        let end = self.input.at;
        let is_usual = self.input.is_located()
            && !(self.keeps_frames && self.environment.is_full(self.frames.bytes()));
        let Some(at) = is_usual.then(|| self.apply(&call)).flatten() else {
            cold_path();
            self.push(call);
            self.argument = OpenArgument {
                start: self.top.text,
                brackets: 0,
            };
            return Err(Handover::Call);
        };
        (self.input.at, self.top) = (at, call.below);
        if at < end {
            self.input.mark_result(end, call.location);
            if self.keeps_frames {
                cold_path();
                let floor = self.input.height() - (end - at);
                self.frames.push_lazily(call.frame(Stage::Reading, floor));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn drop_read_frames(&mut self) {
        if self.keeps_frames {
            cold_path();
            self.frames.drop_read(self.input.height());
        }
    }
}

impl Call {
    #[inline(always)]
    pub(super) fn frame(&self, stage: Stage, floor: usize) -> CallFrame {
        CallFrame {
            definition: self.definition.clone(),
            location: self.location,
            stage,
            floor,
        }
    }
}
