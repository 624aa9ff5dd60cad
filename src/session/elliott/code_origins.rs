//! From a macro or a line of source to the instructions that came from it.

use super::LoadedProgram;
use crate::elliott::sir::CellKind;
use crate::elliott::word::Address;
use crate::engine::{CallId, CodeOrigin, MappedCall};
use crate::source::Span;
use foldhash::HashMap;

/// How far a word is from being a call's own code. The least, and then the first, is its entry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Placement {
    InLine,
    /// Put by for later, as a subroutine's code is.
    Deferred,
    /// The same, by a call inside it.
    DeferredWithin,
}

impl LoadedProgram {
    /// The first instruction of each call, and of each run of words that were written there.
    pub fn instructions_from(&self, origin: CodeOrigin) -> Vec<Address> {
        let mut entries: HashMap<CallId, (Placement, Address)> = HashMap::default();
        let (mut addresses, mut follows_text) = (Vec::new(), false);
        let cells = self.program.cells.iter();
        for (&address, cell) in cells.filter(|(_, cell)| cell.kind == CellKind::Instruction) {
            let calls = self.calls_from(origin, cell.span);
            for &(call, placement) in &calls {
                let entry = entries.entry(call).or_insert((placement, address));
                *entry = (placement, address).min(*entry);
            }
            let is_text = match (origin, self.written_at(address)) {
                (CodeOrigin::Text(text), Some(at)) => calls.is_empty() && text.contains(&at),
                _ => false,
            };
            // A jump may enter a line of SIR at any label. Those in a LOWL statement are its own.
            let is_entry = !follows_text || self.lowl().is_none() && self.label(address).is_some();
            if is_text && is_entry {
                addresses.push(address);
            }
            follows_text = is_text;
        }
        addresses.extend(entries.into_values().map(|(_, address)| address));
        addresses
    }

    /// Those of the calls that wrote a word of SIR which `origin` picks.
    fn calls_from(&self, origin: CodeOrigin, word: Span) -> Vec<(CallId, Placement)> {
        let Some(map) = self.map() else {
            return Vec::new();
        };
        let is_picked = |call: &MappedCall| match origin {
            CodeOrigin::Macro(name) => *call.name == *name.as_bytes(),
            CodeOrigin::Text(text) => call.span.is_some_and(|it| text.contains(&it.start)),
        };
        let stored_by = map.provenance(word.start.offset() as usize).stored_by;
        let mut placement = Placement::InLine;
        let place = |(id, call)| {
            placement = match placement {
                Placement::InLine if Some(id) == stored_by => Placement::Deferred,
                Placement::InLine => Placement::InLine,
                _ => Placement::DeferredWithin,
            };
            is_picked(call).then_some((id, placement))
        };
        map.calls_of(word).filter_map(place).collect()
    }
}
