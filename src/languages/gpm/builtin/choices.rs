//! COND and LEG, which evaluate one of their items.

use super::arithmetic::number_in;
use crate::languages::gpm::fault_kind::FaultKind;
use crate::languages::gpm::syntax::Builtin;
use crate::languages::gpm::text::Items;

/// The item that the built-in evaluates. `None` if it is of another kind, or has too few items.
///
/// Every loop runs these, so they are apart from the other built-ins, to be inlined into the main loop.
#[inline(always)]
pub fn chosen_item(builtin: Builtin, items: Items) -> Result<Option<usize>, FaultKind> {
    Ok(match builtin {
        Builtin::Cond if items.len() > Builtin::Cond.min_items() => Some(cond(items)?),
        Builtin::Leg if items.len() > Builtin::Leg.min_items() => Some(leg(items)?),
        _ => None,
    })
}

#[inline(always)]
fn cond(items: Items) -> Result<usize, FaultKind> {
    let default = items.len() - 1;
    if default % 2 == 1 && !items.range(default - 1).is_empty() {
        return Err(FaultKind::KeyWithoutResult);
    }
    let value = items.bytes(1);
    // Keys are short and seldom equal, so a loop is faster than a call of `memcmp`.
    let matches =
        |key: &[u8]| key.len() == value.len() && key.iter().zip(value).all(|(a, b)| a == b);
    let mut key = 2;
    while key + 1 < default && !matches(items.bytes(key)) {
        key += 2;
    }
    Ok(default.min(key + 1))
}

#[inline(always)]
pub fn leg(items: Items) -> Result<usize, FaultKind> {
    Ok((3 + number_in(items, 1)?.signum()) as usize)
}
