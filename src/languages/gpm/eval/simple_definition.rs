//! A definition in the user's source that is made with no frame, when nothing watches the run.
//!
//! Its name is short and plain, and its text is either that or one quotation.

use super::shortcut::HEADROOM;
use super::step_budget::StepBudget;
use crate::engine::Unobserved;
use crate::languages::gpm::chain::{DefinitionSpec, LinkKind};
use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::stack::Stacks;
use crate::languages::gpm::syntax::Builtin;
use crate::languages::gpm::text::{Block, View, mark, skip_quoted};

/// Makes the definition at the point of scan, where no call is open. `None` if there is no such definition there.
#[inline(never)]
pub fn try_define(
    stacks: &mut Stacks,
    environment: &mut Environment,
    free_stack: usize,
    steps: &mut StepBudget,
) -> Option<()> {
    let entered = &mut stacks.entered;
    let (source, unread) = (entered.text_of(&entered.top), entered.top.unread());
    let is_at =
        |at: usize, mark: u8| (at < unread.end && source.bytes[at] == mark).then_some(at + 1);
    let plain_from = |at: usize| at..at + Block::at(source.bytes, at).marks().first();

    let called = plain_from(is_at(unread.start, mark::CALL)?);
    let name = plain_from(is_at(called.end, mark::SEPARATOR)?);
    let start = is_at(name.end, mark::SEPARATOR)?;
    let link = environment
        .chain()
        .find_for_call(source.bytes, called, false)?;
    if link.traced
        || !matches!(
            link.kind,
            LinkKind::Builtin(Builtin::Def | Builtin::PaddedDef)
        )
    {
        return None;
    }
    // As in the scanner, only quoted text keeps its origins.
    let (range, pieces, end_at) = match is_at(start, mark::OPEN_QUOTE) {
        Some(start) => {
            let (close_at, _) = skip_quoted(source.bytes, start..unread.end, 1);
            (start..close_at, source.pieces, close_at + 1)
        }
        None => (plain_from(start), &[][..], plain_from(start).end),
    };
    let next = is_at(end_at, mark::END)?;
    if next - unread.start + HEADROOM > free_stack
        || !steps.try_skip(2, |_| true, |_| true, &mut Unobserved)
    {
        return None;
    }
    let spec = DefinitionSpec {
        name: &source.bytes[name],
        text: View { pieces, ..source },
        range,
        defined_at: source.origin(unread.start),
        ..DefinitionSpec::default()
    };
    let id = environment.define(spec, LinkKind::User, None, |piece| piece.origin);
    environment.note_global(id);
    entered.top.at = next as u32;
    Some(())
}
