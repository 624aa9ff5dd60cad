//! INCLUDE and USE, which bring in text, and CAPTURE and WITHIN, which treat chains as values.

use crate::engine::Host;
use crate::languages::gpm::input::Input;
use crate::languages::gpm::mistake::Mistake;
use crate::languages::gpm::stack::Body;
use crate::languages::gpm::{Gpm, Kept, Library};
use std::rc::Rc;

impl Gpm {
    pub(super) fn include(&mut self, host: &mut dyn Host) -> Result<(), Mistake> {
        let from = self.entered.inputs.last().map(|input| input.source);
        let opened = host.open(&self.marks.external(self.item(1)), from);
        let source = opened.map_err(|error| Mistake::CannotInclude(Box::new(error)))?;
        let sources = host.sources();
        let is_open = |path| {
            self.entered
                .inputs
                .iter()
                .any(|input| sources.path(input.source) == Some(path))
        };
        if sources.path(source).is_some_and(is_open) {
            return Err(Mistake::IncludesItself);
        }
        self.entered.read(Input::new(source));
        Ok(())
    }

    /// `false` if the library is loaded already.
    pub(super) fn use_library(&mut self, host: &mut dyn Host) -> Result<bool, Mistake> {
        let library =
            Library::named(&self.marks.external(self.item(1))).ok_or(Mistake::NoSuchLibrary)?;
        Ok(self.read_library(library, host.sources()))
    }

    pub(in crate::languages::gpm) fn capture(&mut self, name: Vec<u8>) {
        let cost = self.chain.charge_for_copy() + name.len();
        let replaced = Rc::make_mut(&mut self.captured).insert(
            name,
            Kept {
                chain: self.chain.clone(),
                cost,
            },
        );
        self.kept_bytes = self.kept_bytes + cost - replaced.map_or(0, |old| old.cost);
    }

    pub(super) fn within(&mut self) -> Result<(), Mistake> {
        let captured = self
            .captured
            .get(self.item(1))
            .ok_or(Mistake::NoSuchChain)?
            .chain
            .clone();
        let mut chain = std::mem::replace(&mut self.chain, captured);
        let cost = chain.charge_for_copy();
        self.kept_bytes += cost;
        self.set_aside
            .push((Kept { chain, cost }, self.collecting.calls.len()));
        self.entered
            .top
            .evaluate(Body::Within, self.entered.top_items().range(2));
        Ok(())
    }

    /// Undoes the innermost WITHIN.
    pub(in crate::languages::gpm) fn restore_chain(&mut self) {
        if let Some((Kept { chain, cost }, _)) = self.set_aside.pop() {
            self.chain = chain;
            self.kept_bytes -= cost;
        }
    }
}
