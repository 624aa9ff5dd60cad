//! Evaluated text: the operands of the calls in progress, and the output.

use super::call::Call;
use super::cursor::{PieceKind, Sink};
use super::output::{Output, without_startlines};
use super::stack::Stack;
use crate::engine::{CopyKind, Observer, TextCopy, Unobserved};
use crate::languages::ml1::environment::{SystemVariable, VariableStore};
use crate::languages::ml1::lexical::Text;
use crate::source::{Position, each_run};
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Values {
    /// The operands of all the calls in progress, concatenated. A nested call appends to the newest
    /// without copying.
    pub operands: Text,
    pub output: Output,
}

impl Values {
    pub fn new(output: Output) -> Self {
        Self {
            operands: Text::default(),
            output,
        }
    }

    /// The value of the argument that `call`, the newest, evaluated last.
    #[inline]
    pub fn operand(&self, call: &Call) -> &[u8] {
        &self.operands.bytes[call.operand..]
    }

    /// The values of the arguments that `call` evaluated before that one.
    #[inline]
    pub fn earlier_operands(&self, call: &Call) -> &[u8] {
        &self.operands.bytes[call.values..call.operand]
    }

    #[inline]
    pub fn drop_operands(&mut self, call: &Call) {
        self.operands.truncate(call.values);
    }

    /// Adds part of the newest piece of text to that piece's value.
    #[inline(always)]
    pub fn copy_scanned(
        &mut self,
        range: Range<usize>,
        stack: &Stack,
        variables: &VariableStore,
        observer: &mut impl Observer,
    ) {
        let cursor = stack.cursor();
        let copied_by = (cursor.kind != PieceKind::Source).then_some(|| scanned_by(stack));
        self.copy(
            stack.text(cursor),
            range,
            cursor.sink,
            variables,
            observer,
            copied_by,
        );
    }

    /// Replaces the operands of the newest call with `text`, as its value. `how` says what the call
    /// did to get it.
    pub fn return_text(
        &mut self,
        text: &Text,
        how: impl Fn() -> String,
        stack: &Stack,
        variables: &VariableStore,
        observer: &mut impl Observer,
    ) {
        self.drop_operands(stack.call());
        let copied_by = Some(|| text_copy(stack, stack.top(), how()));
        self.copy(
            text,
            0..text.len(),
            stack.cursor().sink,
            variables,
            observer,
            copied_by,
        );
    }

    /// Replaces the operands of the newest call with `number`, as its value.
    #[inline]
    pub fn return_number<O: Observer>(
        &mut self,
        number: i64,
        stack: &Stack,
        variables: &VariableStore,
        observer: &mut O,
    ) {
        self.drop_operands(stack.call());
        let (sink, mut buffer) = (stack.cursor().sink, itoa::Buffer::new());
        let digits = buffer.format(number).as_bytes();
        let needs_origin = sink == Sink::TrackedOperand || O::TRACKS_TEXT && sink == Sink::Output;
        let span = needs_origin.then(|| stack.span(stack.top()));
        let mut origin = span.flatten().map(|span| span.start.pinned());
        if O::TRACKS_TEXT {
            let copied_by = || text_copy(stack, stack.top(), "worked it out".into());
            origin = origin.map(|origin| {
                observer.on_copy(origin, digits.len(), CopyKind::Expansion, copied_by)
            });
        }
        self.push(digits, origin, sink, variables, observer);
    }

    /// Adds part of a text to `sink`, for a call that has no frame.
    #[inline]
    pub fn copy_unobserved(
        &mut self,
        from: &Text,
        range: Range<usize>,
        sink: Sink,
        variables: &VariableStore,
    ) {
        let copied_by = None::<fn() -> TextCopy>;
        self.copy(from, range, sink, variables, &mut Unobserved, copied_by);
    }

    #[inline(always)]
    fn copy<O: Observer>(
        &mut self,
        from: &Text,
        range: Range<usize>,
        sink: Sink,
        variables: &VariableStore,
        observer: &mut O,
        copied_by: Option<impl Fn() -> TextCopy>,
    ) {
        if range.is_empty() {
            return;
        }
        match sink {
            Sink::Operand => self.operands.bytes.extend_from_slice(&from.bytes[range]),
            _ if O::TRACKS_TEXT => each_run(&from.bytes, &from.pieces, range, |bytes, origin| {
                let copied = origin
                    .zip(copied_by.as_ref())
                    .map(|(from, by)| observer.on_copy(from, bytes.len(), CopyKind::Expansion, by));
                self.push(bytes, copied.or(origin), sink, variables, observer);
            }),
            Sink::Output => self.output.write(&from.bytes[range], variables, observer),
            Sink::TrackedOperand => self.operands.append(from, range),
        }
    }

    /// Adds bytes that were written together at `origin`.
    #[inline]
    pub fn push<O: Observer>(
        &mut self,
        bytes: &[u8],
        origin: Option<Position>,
        sink: Sink,
        variables: &VariableStore,
        observer: &mut O,
    ) {
        if sink != Sink::Output {
            return self.operands.push(bytes, origin);
        }
        self.output.write(bytes, variables, observer);
        // The observer follows only the first output stream.
        if O::TRACKS_TEXT && variables[SystemVariable::OutputStreams] & 1 != 0 {
            // A startline is not output, and has no origin.
            let len = if origin.is_some() {
                bytes.len()
            } else {
                without_startlines(bytes).len()
            };
            observer.on_output(len, origin);
        }
    }
}

/// The call that causes the newest piece of text, which is not the source text, to be scanned.
fn scanned_by(stack: &Stack) -> TextCopy {
    let newest = stack.cursors.len() - 1;
    let (level, how) = match (stack.argument_scanned(newest), stack.cursor().kind) {
        (Some((level, number)), _) => (level, format!("was given it as argument {number}")),
        (_, PieceKind::Delimiter { level, number }) => (
            level as usize,
            format!("was given it as delimiter {number}"),
        ),
        _ => (newest - 1, "had it in its text".into()),
    };
    text_copy(stack, level, how)
}

fn text_copy(stack: &Stack, level: usize, how: String) -> TextCopy {
    TextCopy {
        name: stack.display_name(level).text().to_owned(),
        how,
        called_at: stack.span(level),
    }
}
