//! The calls that need nothing but their arguments and the definitions, when they draw no warning.
//!
//! Each writes its result in the free space, and gives the index at which the input then starts.

use super::stack::{Arguments, Call};
use super::substitution::push_argument;
use super::{Batch, Environment};
use crate::languages::m4::builtin::{Builtin, Number, chosen_by_ifelse, index};
use crate::languages::m4::expression::evaluate;
use crate::languages::m4::state::{Body, FreeSpace, Special};
use crate::languages::m4::text::Text;

impl Batch<'_> {
    #[inline(always)]
    pub(super) fn apply(&mut self, call: &Call) -> Option<usize> {
        let arguments = self.stack.arguments(call.below.items..self.top.items);
        let (environment, at) = (&mut *self.environment, self.input.at);
        let chosen = match (&call.definition.body, arguments.len()) {
            (Body::Text(template), _) => {
                let (name, space) = (&call.definition.name, self.input.free_space());
                return environment.substitute(template, name, arguments, space);
            }
            (Body::Builtin(Builtin::Ifelse), count @ 3..) if count % 3 != 2 => {
                chosen_by_ifelse(count, |one, other| {
                    arguments.get(one).is_same(arguments.get(other))
                })
            }
            (Body::Builtin(Builtin::Ifdef), 2 | 3) => environment
                .symbols
                .get(arguments.get(1).key())
                .map_or(3, |_| 2),
            (Body::Builtin(Builtin::Dnl), 0) => {
                return Some(at + memchr::memchr(b'\n', self.input.ready_from(at))? + 1);
            }
            (&Body::Builtin(builtin), _) => {
                return environment.apply_builtin(builtin, arguments, self.input.free_space());
            }
        };
        let mut space = self.input.free_space();
        push_argument(&mut space, arguments.get(chosen))?;
        Some(space.len())
    }
}

impl Environment<'_> {
    /// Whether the definitions and so many more bytes are past the limit.
    #[inline(always)]
    pub fn is_full(&self, more: usize) -> bool {
        self.symbols.bytes() + more > self.max_bytes
    }

    #[inline(never)]
    fn apply_builtin(
        &mut self,
        builtin: Builtin,
        arguments: Arguments,
        mut space: FreeSpace,
    ) -> Option<usize> {
        let (first, text) = (arguments.get(1), |number| arguments.get(number).bytes());
        match (builtin, arguments.len()) {
            (Builtin::Define | Builtin::Pushdef, 1 | 2) if !self.is_full(0) => {
                let body = Body::text(Text::new(text(2), None));
                match builtin {
                    Builtin::Define => self.symbols.define(first.key(), body, None),
                    _ => self.symbols.push(first.key(), body, None),
                };
            }
            (Builtin::Popdef, 1..) => {
                for &item in arguments.items {
                    self.symbols.pop(arguments.argument(item).key(), 1);
                }
            }
            (Builtin::Defn, 1) => {
                let text = &self.symbols.get(first.key())?.template()?.text;
                space.push_in_quotes(self.quotes, |space| space.push(text.bytes()))?;
            }
            (Builtin::Indir, 1..) => {
                let definition = self.symbols.get(first.key())?;
                return self.substitute(
                    definition.template()?,
                    &definition.name,
                    arguments.rest(),
                    space,
                );
            }
            (Builtin::Shift, 1..) => {
                space = self.push_special(Special::Quoted, arguments.rest(), space)?
            }
            (Builtin::Translit, 2 | 3) => {
                self.translations
                    .apply(text(1), text(2), text(3), self.scratch);
                space.push(self.scratch.drain(..).as_slice())?;
            }
            (Builtin::Incr, 1) => space.push_number(Number::exact(text(1))?.wrapping_add(1))?,
            (Builtin::Decr, 1) => space.push_number(Number::exact(text(1))?.wrapping_sub(1))?,
            (Builtin::Eval, 1) => space.push_number(evaluate(text(1)).exact()?)?,
            (Builtin::Index, 2) => space.push_number(index(text(1), text(2)) as i32)?,
            (Builtin::Len, 1) => space.push_number(first.len() as i32)?,
            _ => return None,
        }
        Some(space.len())
    }
}
