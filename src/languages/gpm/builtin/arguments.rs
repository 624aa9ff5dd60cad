//! ARGC, ARG and ARGS, which read the items of the macro whose text holds the call.

use super::arithmetic::number_at_least;
use super::result::ResultWriter;
use crate::engine::Observer;
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::stack::Entered;
use crate::languages::gpm::syntax::Builtin;
use crate::languages::gpm::text::{Cell, Items, MarkKind};

#[inline(never)]
pub fn apply(
    builtin: Builtin,
    entered: &Entered,
    result: &mut ResultWriter<impl Observer>,
) -> Result<(), FaultKind> {
    let frame = result.holder().ok_or(FaultKind::OutsideMacro)?;
    let (own, given) = (entered.top_items(), entered.items(frame));
    let number = match builtin {
        Builtin::ArgCount => {
            result.push_number(given.len() as i64 - 1);
            return Ok(());
        }
        _ if own.len() == 1 => 1,
        _ => number_at_least(0, own, 1)?,
    };
    let last = if builtin == Builtin::Arg {
        number
    } else {
        usize::MAX
    };
    if let Some(number) =
        (number..=last.min(given.len() - 1)).find(|&it| given.holds_definition(it))
    {
        return Err(FaultKind::DefinitionInItem { number, len: 0 });
    }
    match builtin {
        Builtin::Args => push_list(given, number, result),
        _ if number < given.len() => result.push_outer_item(given, number),
        _ if own.len() > 2 => result.push_item(2),
        _ => return Err(FaultKind::NoItemOrDefault { frame, number }),
    }
    Ok(())
}

/// An element is quoted if it holds a mark, or if it is empty and alone, since empty text is no list.
fn push_list(items: Items, from: usize, result: &mut ResultWriter<impl Observer>) {
    for number in from..items.len() {
        if number > from {
            result.push_cell(Cell::Mark(MarkKind::Separator));
        }
        let text = items.bytes(number);
        let is_quoted = text.iter().any(|&byte| MarkKind::of(byte).is_some())
            || text.is_empty() && items.len() - from == 1;
        if is_quoted {
            result.push_cell(Cell::Mark(MarkKind::OpenQuote));
        }
        result.push_outer_item(items, number);
        if is_quoted {
            result.push_cell(Cell::Mark(MarkKind::CloseQuote));
        }
    }
}
