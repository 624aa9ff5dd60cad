//! Copies of definitions, with the origins that the debugger has chosen for their text.
//!
//! Each is made when its definition is first read, since there may be far more definitions than a few steps use.

use super::definition::{Definition, DefinitionSpec};
use crate::engine::{Address, Holder, Labeller};
use crate::languages::gpm::text::{PaddedVec, View};
use foldhash::HashMap;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone)]
pub struct LabelledCopies {
    /// The number of the last text that was stored before labelling began. Later ones are made of labelled text.
    last_number: u64,
    /// Each original is held beside its copy, so that no other definition can take its memory.
    copies: RefCell<HashMap<*const Definition, [Rc<Definition>; 2]>>,
}

impl LabelledCopies {
    pub fn up_to(last_number: u64) -> Self {
        Self {
            last_number,
            copies: RefCell::default(),
        }
    }

    /// `None` if it needs no labels.
    #[inline(never)]
    pub fn of(&self, definition: &Rc<Definition>, label: &mut Labeller) -> Option<Rc<Definition>> {
        if definition.number > self.last_number {
            return None;
        }
        let mut copies = self.copies.borrow_mut();
        let entry = copies.entry(Rc::as_ptr(definition));
        let [_, copy] =
            entry.or_insert_with(|| [definition.clone(), copy(definition, label).into()]);
        Some(copy.clone())
    }
}

fn copy(definition: &Definition, label: &mut Labeller) -> Definition {
    let start = Address {
        holder: Holder::Stored(definition.number),
        offset: 0,
    };
    let mut pieces = PaddedVec::default();
    pieces.add_labels(definition.view(), definition.range(), start, label);
    let spec = DefinitionSpec {
        text: View {
            pieces: &pieces,
            ..definition.view()
        },
        ..definition.spec()
    };
    let mut copy = Definition::default();
    copy.rewrite(spec, |piece| piece.origin);
    copy
}
