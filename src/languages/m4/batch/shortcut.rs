//! The calls that need nothing but their arguments and the definitions, when they draw no warning.
//!
//! Each writes its result in the free space, and gives the index at which the input then starts.

use super::Batch;
use crate::languages::m4::builtin::{Builtin, Number};
use crate::languages::m4::expression::evaluate;
use crate::languages::m4::state::{
    Arguments, Body, Definition, FreeSpace, MIN_SHARED, Mark, Parameter, Part, Special, Symbols,
};
use crate::languages::m4::text::{QuotePair, Text};

impl Batch<'_> {
    #[inline(always)]
    pub(super) fn apply(&mut self, definition: &Definition, mark: Mark) -> Option<usize> {
        let arguments = self.arguments.flat_since(mark);
        match &definition.body {
            Body::Builtin(Builtin::Dnl) if arguments.len() == 0 => Some(
                self.input.at + memchr::memchr(b'\n', self.input.ready_from(self.input.at))? + 1,
            ),
            &Body::Builtin(builtin) => {
                let (mut space, count) = (self.input.free_space(), arguments.len());
                let chosen = if builtin == Builtin::Ifelse && count >= 3 && count % 3 != 2 {
                    arguments.chosen_by_ifelse()
                } else if builtin == Builtin::Ifdef && (2..=3).contains(&count) {
                    if self.symbols.get(arguments.key(1)).is_some() {
                        2
                    } else {
                        3
                    }
                } else {
                    return apply_builtin(builtin, arguments, self.symbols, self.quotes, space);
                };
                space.push_slice(arguments.slice(chosen))?;
                Some(space.len())
            }
            Body::Text(template) => {
                let (parts, space) = (template.parts(self.is_traditional), self.input.free_space());
                substitute(
                    parts,
                    &template.text,
                    &definition.name,
                    arguments,
                    self.quotes,
                    space,
                )
            }
        }
    }
}

#[inline(never)]
fn apply_builtin(
    builtin: Builtin,
    arguments: Arguments,
    symbols: &mut Symbols,
    quotes: QuotePair,
    mut space: FreeSpace,
) -> Option<usize> {
    let text = |number| arguments.slice(number).bytes();
    match (builtin, arguments.len()) {
        (Builtin::Define | Builtin::Pushdef, 1 | 2) if !arguments.has_builtin() => {
            let (name, body) = (arguments.key(1), Body::text(arguments.slice(2).to_text()));
            match builtin {
                Builtin::Define => symbols.define(name, body, None),
                _ => symbols.push(name, body, None),
            };
        }
        (Builtin::Popdef, 1) => drop(symbols.pop(arguments.key(1), 1)),
        (Builtin::Defn, 1) => space.push_in_quotes(
            symbols.get(arguments.key(1))?.template()?.text.whole(),
            quotes,
        )?,
        (Builtin::Shift, 1..MIN_SHARED) => push_quoted(arguments.rest(), quotes, &mut space)?,
        (Builtin::Incr, 1) => space.push_number(Number::exact(text(1))?.wrapping_add(1))?,
        (Builtin::Decr, 1) => space.push_number(Number::exact(text(1))?.wrapping_sub(1))?,
        (Builtin::Eval, 1) => space.push_number(
            Some(evaluate(text(1)))
                .filter(|it| it.single_equals == 0)?
                .value
                .ok()?,
        )?,
        (Builtin::Index, 2) if text(2).len() == 1 => {
            space.push_number(memchr::memchr(text(2)[0], text(1)).map_or(-1, |at| at as i64))?;
        }
        (Builtin::Len, 1) => space.push_number(text(1).len())?,
        _ => return None,
    }
    Some(space.len())
}

#[inline(never)]
fn substitute(
    parts: &[Part],
    text: &Text,
    name: &[u8],
    arguments: Arguments,
    quotes: QuotePair,
    mut space: FreeSpace,
) -> Option<usize> {
    for part in parts.iter().rev() {
        match part.parameter {
            Parameter::Argument(number) => space.push_slice(arguments.slice(number as usize))?,
            Parameter::Other(special) => {
                space = push_special(special, name, arguments, quotes, space)?
            }
        }
        space.push_slice(text.slice(part.text()))?;
    }
    Some(space.len())
}

#[inline(never)]
fn push_special<'a>(
    special: Special,
    name: &[u8],
    arguments: Arguments,
    quotes: QuotePair,
    mut space: FreeSpace<'a>,
) -> Option<FreeSpace<'a>> {
    match special {
        Special::Name => space.push_short(name)?,
        Special::Count => space.push_number(arguments.len())?,
        Special::Quoted if arguments.len() < MIN_SHARED => {
            push_quoted(arguments, quotes, &mut space)?
        }
        Special::Quoted | Special::Joined => return None,
    }
    Some(space)
}

#[inline(always)]
fn push_quoted(arguments: Arguments, quotes: QuotePair, space: &mut FreeSpace) -> Option<()> {
    for number in (1..arguments.len() + 1).rev() {
        space.push_in_quotes(arguments.slice(number), quotes)?;
        if number > 1 {
            space.push(b",")?;
        }
    }
    Some(())
}
