//! The commonest calls of a batch run, made with nothing but the input and the arguments at hand.
//!
//! A shortcut does only what the whole call would. It leaves alone any call that is traced, has a
//! shared list or draws a warning, and any result that needs more room.

use crate::languages::m4::M4;
use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::state::{
    Arguments, Body, Definition, FreeSpace, Location, MIN_SHARED, Mark, Part, Symbols,
};
use crate::languages::m4::text::{QuotePair, Text};

impl M4 {
    /// Applies a call whose arguments start at `mark`, and drops them. `false` if it has done nothing.
    #[inline(always)]
    pub(super) fn take_shortcut(
        &mut self,
        definition: &Definition,
        location: Location,
        mark: Mark,
    ) -> bool {
        let arguments = self.arguments.since(mark);
        if !arguments.is_flat() {
            return false;
        }
        let (height, quotes) = (self.input.height(), self.syntax.pair());
        let space = self.input.free_space();
        let unchanged = Some(space.len());
        let left = match (&definition.body, arguments.len()) {
            (Body::Text(template), _) => {
                let parts = template.parts(self.settings.is_traditional);
                substitute(
                    parts,
                    &template.text,
                    &definition.name,
                    arguments,
                    quotes,
                    space,
                )
            }
            (Body::Builtin(Builtin::Ifelse), count @ 3..) if count % 3 != 2 => {
                give(arguments, arguments.chosen_by_ifelse(), space)
            }
            (Body::Builtin(Builtin::Ifdef), 2 | 3) => {
                let is_defined = self.symbols.get(arguments.key(1)).is_some();
                give(arguments, if is_defined { 2 } else { 3 }, space)
            }
            (Body::Builtin(Builtin::Defn), 1) => defn(arguments, &self.symbols, quotes, space),
            (Body::Builtin(Builtin::Dnl), 0) => {
                let len = space.len();
                memchr::memchr(b'\n', self.input.ready()).map(|newline| len + newline + 1)
            }
            (Body::Builtin(Builtin::Popdef), 1) => {
                self.symbols.pop(arguments.key(1), 1);
                unchanged
            }
            _ => None,
        };
        let Some(left) = left else {
            return false;
        };
        self.input.keep_free(left);
        if self.input.height() > height {
            self.input.mark_result(height, location);
        }
        self.arguments.truncate(mark);
        true
    }
}

/// Each of these gives the free space that is left.
#[inline(never)]
fn substitute(
    parts: &[Part],
    text: &Text,
    name: &[u8],
    arguments: Arguments,
    quotes: Option<QuotePair>,
    mut space: FreeSpace,
) -> Option<usize> {
    for part in parts.iter().rev() {
        match part {
            Part::Text(range) => space.push_slice(text.slice(range.clone()))?,
            &Part::Argument(number) => space.push_slice(arguments.slice(number))?,
            Part::Name => space.push(name)?,
            Part::Count => space.push(itoa::Buffer::new().format(arguments.len()).as_bytes())?,
            Part::Joined => return None,
            Part::Quoted => {
                let quotes = quotes.filter(|_| arguments.len() < MIN_SHARED)?;
                for number in (1..arguments.len() + 1).rev() {
                    space.push_in_quotes(arguments.slice(number), quotes)?;
                    if number > 1 {
                        space.push(b",")?;
                    }
                }
            }
        }
    }
    Some(space.len())
}

#[inline(always)]
fn give(arguments: Arguments, number: usize, mut space: FreeSpace) -> Option<usize> {
    space.push_slice(arguments.slice(number))?;
    Some(space.len())
}

#[inline(never)]
fn defn(
    arguments: Arguments,
    symbols: &Symbols,
    quotes: Option<QuotePair>,
    mut space: FreeSpace,
) -> Option<usize> {
    space.push_in_quotes(
        symbols.get(arguments.key(1))?.template()?.text.whole(),
        quotes?,
    )?;
    Some(space.len())
}
