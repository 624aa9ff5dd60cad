//! Compiling a text into a plan.

use super::bar_call::BarCall;
use super::function;
use super::op::{Action, MAX_SEPARATORS, Op, Plan};
use super::token::{Token, tokens};
use crate::languages::gpm::syntax::Dialect;
use crate::languages::gpm::text::{BLOCK, MarkKind, View, mark};
use crate::source::{Piece, Position};

/// Longer texts are left to the scanner, which is quick enough over long runs.
const MAX_PLANNED_LEN: usize = 1 << 13;

/// The plan of the first `end` bytes of `text`, if they can have one.
#[inline(never)]
pub fn compile(text: View, end: usize, dialect: &Dialect) -> Option<Box<Plan>> {
    if end > MAX_PLANNED_LEN {
        return None;
    }
    let (tokens, offsets) = tokens(text.bytes, end, dialect)?;
    let mut planner = Planner::default();
    for (index, at) in offsets.into_iter().enumerate() {
        match tokens[index] {
            Token::Byte(byte)
                if MarkKind::of(byte).is_none_or(|kind| kind == MarkKind::Separator) =>
            {
                planner.write(byte, at, None)
            }
            Token::Byte(byte) => planner.write(byte, at, text.origin(at)),
            Token::Open => {
                planner.open_call(&tokens[index..], text.bytes[at] == mark::LIBRARY_CALL, at)
            }
            Token::Separator => planner.end_item(at),
            Token::End => planner.end_call(at)?,
            Token::Parameter(number) => planner.emit(Action::Substitute(number), at),
        }
    }
    planner.emit(Action::Return, end);
    planner.plan.function = function::compile(text, end, dialect);
    planner.open_calls.is_empty().then(|| planner.plan.into())
}

#[derive(Default)]
struct Planner {
    plan: Plan,
    /// The op being made.
    op: Op,
    /// The ops that opened the calls still open.
    open_calls: Vec<usize>,
}

impl Planner {
    fn write(&mut self, byte: u8, at: usize, origin: Option<Position>) {
        let Op { len, marks, .. } = self.op;
        let is_contiguous = |origin| {
            marks.len == 0 || marks.origin.advance(usize::from(len) - marks.at as usize) == origin
        };
        if usize::from(len) == BLOCK || !origin.is_none_or(is_contiguous) {
            self.emit(Action::Nothing, at);
        }
        let Op {
            block, len, marks, ..
        } = &mut self.op;
        match origin {
            Some(origin) if marks.len == 0 => *marks = Piece::new((*len).into(), 1, origin),
            Some(_) => marks.len = u32::from(*len) + 1 - marks.at,
            None => {}
        }
        block[usize::from(*len)] = byte;
        *len += 1;
    }

    fn open_call(&mut self, call: &[Token], from_library: bool, at: usize) {
        self.open_calls.push(self.plan.ops.len());
        self.emit(
            Action::Open {
                from_library,
                bar: BarCall::parse(call),
                after: 0,
            },
            at,
        );
    }

    fn end_item(&mut self, at: usize) {
        if usize::from(self.op.separators) == MAX_SEPARATORS {
            self.emit(Action::Nothing, at);
        }
        self.write(mark::SEPARATOR, at, None);
        let Op {
            starts,
            len,
            separators,
            ..
        } = &mut self.op;
        starts[usize::from(*separators)] = (*len).into();
        *separators += 1;
    }

    fn end_call(&mut self, at: usize) -> Option<()> {
        self.end_item(at);
        self.emit(Action::Enter, at);
        let next = self.plan.ops.len() as u16;
        if let Action::Open { after, .. } = &mut self.plan.ops[self.open_calls.pop()?].action {
            *after = next;
        }
        Some(())
    }

    fn emit(&mut self, action: Action, mark_at: usize) {
        self.plan.ops.push(Op {
            action,
            mark_at: mark_at as u16,
            ..std::mem::take(&mut self.op)
        });
    }
}
