//! Making a plan.

use super::token::{Token, tokens};
use super::{Action, Choice, MOST_SEPARATORS, Plan, Shortcut, Stroke, Sum};
use crate::languages::gpm::block::BLOCK;
use crate::languages::gpm::definition::Definition;
use crate::languages::gpm::dialect::Dialect;
use crate::languages::gpm::role::{self, Role};
use crate::source::{Piece, Position};

/// Longer texts are left to the scanner, which is quick enough over long runs.
const LONGEST_PLANNED: usize = 1 << 13;

impl Plan {
    #[inline(never)]
    pub fn of(definition: &Definition, dialect: &Dialect) -> Option<Box<Self>> {
        let (text, end) = (definition.view(), definition.range().end);
        if end > LONGEST_PLANNED {
            return None;
        }
        let (tokens, offsets) = tokens(text.bytes, end, dialect)?;
        let mut planner = Planner::default();
        for (index, at) in offsets.into_iter().enumerate() {
            match tokens[index] {
                Token::Byte(byte) if Role::of(byte).is_none_or(|role| role == Role::Separator) => {
                    planner.write(byte, at, None)
                }
                Token::Byte(mark) => planner.write(mark, at, text.origin(at)),
                Token::Open => {
                    planner.open_call(&tokens[index..], text.bytes[at] == role::LIBRARY_CALL, at)
                }
                Token::Separator => planner.end_item(at),
                Token::End => planner.end_call(at)?,
                Token::Parameter(number) => planner.act(Action::Substitute(number), at),
            }
        }
        planner.act(Action::Return, end);
        planner.plan.most_stack = planner.plan.strokes.len() * 8 * BLOCK;
        planner.open_calls.is_empty().then(|| planner.plan.into())
    }
}

#[derive(Default)]
struct Planner {
    plan: Plan,
    /// The stroke being made.
    stroke: Stroke,
    /// The strokes that opened the calls still open.
    open_calls: Vec<usize>,
}

impl Planner {
    fn write(&mut self, byte: u8, at: usize, origin: Option<Position>) {
        let Stroke { len, marks, .. } = self.stroke;
        let follows_on = |origin| {
            marks.len == 0 || marks.origin.advance(usize::from(len) - marks.at as usize) == origin
        };
        if usize::from(len) == BLOCK || !origin.is_none_or(follows_on) {
            self.act(Action::Nothing, at);
        }
        let Stroke {
            block, len, marks, ..
        } = &mut self.stroke;
        match origin {
            Some(origin) if marks.len == 0 => *marks = Piece::new((*len).into(), 1, origin),
            Some(_) => marks.len = u32::from(*len) + 1 - marks.at,
            None => {}
        }
        block[usize::from(*len)] = byte;
        *len += 1;
    }

    fn open_call(&mut self, call: &[Token], from_library: bool, at: usize) {
        let shortcut = if let Some(sum) = Sum::starting(call) {
            Shortcut::Sum(sum)
        } else if let Some(choice) = Choice::starting(call) {
            self.plan.choices.push(choice);
            Shortcut::Choice(self.plan.choices.len() as u16 - 1)
        } else {
            Shortcut::None
        };
        self.open_calls.push(self.plan.strokes.len());
        self.act(
            Action::Open {
                from_library,
                shortcut,
                after: 0,
            },
            at,
        );
    }

    fn end_item(&mut self, at: usize) {
        if usize::from(self.stroke.separators) == MOST_SEPARATORS {
            self.act(Action::Nothing, at);
        }
        self.write(role::SEPARATOR, at, None);
        let Stroke {
            starts,
            len,
            separators,
            ..
        } = &mut self.stroke;
        starts[usize::from(*separators)] = (*len).into();
        *separators += 1;
    }

    fn end_call(&mut self, at: usize) -> Option<()> {
        self.end_item(at);
        self.act(Action::Enter, at);
        let next = self.plan.strokes.len() as u16;
        if let Action::Open { after, .. } = &mut self.plan.strokes[self.open_calls.pop()?].action {
            *after = next;
        }
        Some(())
    }

    fn act(&mut self, action: Action, mark_at: usize) {
        self.plan.strokes.push(Stroke {
            action,
            mark_at: mark_at as u16,
            ..std::mem::take(&mut self.stroke)
        });
    }
}
