//! The life of a call: opened at its name, entered at its closing bracket, and then applied.

use super::Call;
use super::stretch::Name;
use super::tokens::TokenStart;
use crate::engine::excerpt::MAX_SHOWN_BYTES;
use crate::languages::m4::context::Context;
use crate::languages::m4::message::{Message, Result};
use crate::languages::m4::state::{CallFrame, Detail, OpenCall, StackFull, Stage, Value};
use crate::languages::m4::{Audience, M4};
use crate::source::Span;
use std::mem;

impl M4 {
    /// The name has been read. `true` if it is the whole call.
    #[inline(never)]
    pub(super) fn open_call(
        &mut self,
        name: Name,
        start: TokenStart,
        cx: &mut Context,
    ) -> Result<bool> {
        if self.frames.is_lazy() {
            self.frames
                .drop_read(start.height.max(self.input.height() + 1));
        }
        let location = self.locate(cx)?;
        if self.is_inspected() {
            self.begin_detail(&name, start);
        }
        let trace_id = self.tracer.count_call(name.is_traced);
        self.calls.push(OpenCall::new(
            self.frames.len(),
            trace_id,
            location,
            self.arguments.mark(),
        ));
        self.frames.push(CallFrame {
            definition: name.definition,
            location,
            stage: Stage::Collecting,
            floor: 0,
        });
        if cx.checks {
            self.note_call(name.has_arguments);
        }
        if let Some(limit) = self
            .settings
            .max_nesting
            .filter(|&it| self.calls.len() > it)
        {
            let text = format!("recursion limit of {limit} exceeded, use -L<N> to change it");
            return Err(Message::new(&[text.as_bytes()]).into());
        }
        if let Some(id) = trace_id {
            self.trace_name(id, cx)?;
        }
        self.input.skip(usize::from(name.has_arguments));
        Ok(!name.has_arguments)
    }

    #[inline(never)]
    fn begin_detail(&mut self, name: &Name, start: TokenStart) {
        let span = |first| match self.input.origin_at(self.input.height() + 1) {
            Some(last) => Span::between(first, last),
            None => Span::at(first),
        };
        let called_at = start.origin.map(span);
        let is_computed = called_at.is_none_or(|it| it.len as usize != name.definition.name.len());
        self.frames
            .details
            .push(Detail::new(called_at, start.height, is_computed));
    }

    /// The innermost open call has all its arguments.
    #[inline(always)]
    pub(super) fn enter(&mut self, cx: &mut Context) -> Result {
        self.locate(cx)?;
        let Some(call) = self.calls.last_mut() else {
            return Ok(());
        };
        self.frames.enter(call.level, self.input.height());
        call.level = self.frames.len() - 1;
        if self.is_inspected() {
            self.complete_detail();
        }
        if cx.checks {
            self.check_call(cx);
        }
        self.check_storage()
    }

    #[inline(never)]
    fn complete_detail(&mut self) {
        let (last, height) = (
            self.input.origin_at(self.input.height() + 1),
            self.input.height(),
        );
        let (result_start, call) = match self.calls[..] {
            [.., _, call] => (call.mark.text_len() as u64, call),
            [call] => (self.output.written.total(), call),
            [] => return,
        };
        let arguments = self.arguments.since(call.mark);
        if let Some(detail) = self.frames.details.top_mut() {
            detail.result_start = result_start;
            if let (Some(name), Some(last), 1..) = (detail.called_at, last, arguments.len()) {
                let whole = Span::between(name.start, last);
                detail.is_computed |=
                    detail.start_height.checked_sub(height) != Some(whole.len as usize);
                detail.called_at = Some(if whole.len > name.len { whole } else { name });
            }
        }
        self.frames.details.keep_arguments(arguments);
    }

    #[inline(always)]
    pub(in crate::languages::m4) fn check_storage(&self) -> Result {
        match self.storage_used() > self.limits.stack {
            true => Err(StackFull.into()),
            false => Ok(()),
        }
    }

    /// Carries out the call that has been entered, and leaves its result to be read.
    #[inline(never)]
    pub(super) fn apply(&mut self, cx: &mut Context) -> Result {
        let Some(&OpenCall { mark, trace_id, .. }) = self.calls.last() else {
            return Ok(());
        };
        let frame = self.frames.top();
        let (definition, location) = (frame.definition.clone(), frame.location);
        self.input.begin_result(location);
        if let Some(id) = trace_id {
            self.trace_arguments(id, mark, cx)?;
        }
        let stack = mem::take(&mut self.arguments);
        let result = Call {
            m4: self,
            cx,
            name: &definition.name,
            arguments: stack.since(mark),
            location,
        }
        .apply(&definition);
        // What stood in for them owns nothing, and is slow to drop.
        mem::forget(mem::replace(&mut self.arguments, stack));
        if self.audience != Audience::Program {
            self.after_applying(cx)?;
        }
        result?;
        if let Some(id) = trace_id {
            self.trace_result(id, mark, cx)?;
        }
        self.arguments.truncate(mark);
        // `defn` leaves a built-in in its own call, and it counts only at the start of an argument.
        if let Some(value @ Value::Builtin(_)) = self.calls.pop().map(|call| call.argument.value)
            && let Some(outer) = self.calls.last_mut()
            && outer.argument.start == self.arguments.text.len()
        {
            outer.argument.value = value;
        }
        Ok(())
    }

    #[inline(never)]
    fn after_applying(&mut self, cx: &mut Context) -> Result {
        let floor = self.frames.top().floor;
        self.frames
            .details
            .keep_result(self.input.between(floor + 2 * MAX_SHOWN_BYTES, floor));
        match self.unreported.is_empty() {
            true => Ok(()),
            false => self.report_messages(cx),
        }
    }

    pub(super) fn unclosed_call(&self) -> Message {
        let frame = self.frames.top();
        Message::new(&[b"ERROR: end of file in argument list"])
            .at(self
                .calls
                .last()
                .map_or(frame.location, |call| call.argument_location))
            .pointing_to(
                self.frames.last_call(),
                "this call's bracket is never closed",
            )
    }
}
