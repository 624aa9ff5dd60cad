//! Writing a macro's text, with its arguments, in the free space.

use super::Environment;
use super::stack::{Argument, Arguments};
use crate::languages::m4::state::{FreeSpace, MIN_SHARED, Special, Template};
use crate::languages::m4::text::BLOCK_BYTES;

impl Environment<'_> {
    /// Gives the index at which the text starts.
    #[inline(always)]
    pub fn substitute(
        &self,
        template: &Template,
        name: &[u8],
        arguments: Arguments,
        mut space: FreeSpace,
    ) -> Option<usize> {
        if template.is_variable() {
            return space.push(template.text.bytes()).map(|()| space.len());
        }
        for part in template.compiled(name, self.is_traditional)?.iter().rev() {
            if let Some(argument) = arguments.at(part.index as usize) {
                push_argument(&mut space, argument)?;
            } else if let Some(special) = part.special {
                match special {
                    Special::Name => space.push(name)?,
                    _ => space = self.push_special(special, arguments, space)?,
                }
            }
            match part.len as usize {
                len @ ..=BLOCK_BYTES => space.push_end_of(&part.last_block, len)?,
                _ => space.push(&template.text.bytes()[part.text()])?,
            }
        }
        Some(space.len())
    }

    /// `$#`, `$*`, or a `$@` that is too short to be shared.
    #[inline(never)]
    pub fn push_special<'a>(
        &self,
        special: Special,
        arguments: Arguments,
        mut space: FreeSpace<'a>,
    ) -> Option<FreeSpace<'a>> {
        if special == Special::Count {
            return space.push_number(arguments.len() as i32).map(|()| space);
        }
        if special == Special::Quoted && arguments.len() >= MIN_SHARED {
            return None;
        }
        let quotes = self.quotes;
        for (index, &item) in arguments.items.iter().enumerate().rev() {
            let push = |space: &mut FreeSpace| push_argument(space, arguments.argument(item));
            match special {
                Special::Quoted => space.push_in_quotes(quotes, push)?,
                _ => push(&mut space)?,
            }
            if index > 0 {
                space.push(b",")?;
            }
        }
        Some(space)
    }
}

#[inline(always)]
pub fn push_argument(space: &mut FreeSpace, argument: Argument) -> Option<()> {
    match argument.len() {
        len @ ..=BLOCK_BYTES => space.push_end_of(argument.last_block(), len),
        _ => space.push(argument.bytes()),
    }
}
