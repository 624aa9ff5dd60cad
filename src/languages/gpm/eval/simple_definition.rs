//! A definition in the user's source that is made with no frame, when nothing watches the run.
//!
//! Its name is short and plain, and its text is either that or one quotation.

use super::shortcut::HEADROOM;
use super::step_budget::StepBudget;
use crate::engine::Unobserved;
use crate::languages::gpm::chain::{DefinitionSpec, LinkId, LinkKind, Template, Written};
use crate::languages::gpm::environment::Environment;
use crate::languages::gpm::stack::Stacks;
use crate::languages::gpm::syntax::Builtin;
use crate::languages::gpm::text::{Block, View, mark, skip_quoted};
use crate::source::pieces_within;
use std::num::NonZeroU8;

/// Makes the definition at the point of scan, where no call is open, and any that follow it closely. `None` if there
/// is no such definition there.
#[inline(never)]
pub fn define_all(
    stacks: &mut Stacks,
    environment: &mut Environment,
    free_stack: usize,
    steps: &mut StepBudget,
) -> Option<()> {
    let prefetched = stacks.entered.inputs().last()?.prefetched.get();
    let (start, limit) = (stacks.entered.top.at, environment.size() + free_stack);
    while try_define(
        stacks,
        environment,
        limit.saturating_sub(environment.size()),
        steps,
    )
    .is_some()
        && (stacks.entered.top.at as usize) < prefetched
    {}
    (stacks.entered.top.at > start).then_some(())
}

#[inline(always)]
fn try_define(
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
    let id = define_short(&spec, environment)
        .unwrap_or_else(|| environment.define(spec, LinkKind::User, None, |piece| piece.origin));
    environment.note_global(id);
    entered.top.at = next as u32;
    Some(())
}

/// `None` if the definition is too long to lie in its link, or was not written in one piece.
#[inline(always)]
fn define_short(spec: &DefinitionSpec, environment: &mut Environment) -> Option<LinkId> {
    let template = Template::of(&spec.text.bytes[spec.range.start..], spec.range.len())?;
    let defined_at = spec.defined_at?;
    let text_offset = match pieces_within(spec.text.pieces, spec.range.clone()).next() {
        Some(piece) => {
            let offset =
                u8::try_from(piece.origin.offset().checked_sub(defined_at.offset())?).ok()?;
            let is_whole = piece.len as usize == spec.range.len()
                && piece.origin == defined_at.advance(offset.into());
            Some(NonZeroU8::new(offset).filter(|_| is_whole)?)
        }
        None => None,
    };
    environment.define_short(
        spec.name,
        template,
        Written {
            defined_at,
            text_offset,
        },
    )
}
