//! The programs that `--load` assembles.

use crate::cli::{Error, asm};
use crate::elliott::machine::{Stop, StoreSize};
use crate::elliott::sir::{self, Program};
use crate::elliott::word::Address;
use crate::files;
use crate::source::{Decoding, Sources, Span, escape};
use std::path::Path;
use std::rc::Rc;

#[derive(Default)]
pub struct Programs {
    pub sources: Sources,
    /// In the order of loading. A later program's labels and words hide an earlier one's.
    pub loaded: Vec<Rc<Program>>,
}

impl Programs {
    /// Assembles a file, and checks that it fits a store of that size.
    pub fn assemble(
        &mut self,
        path: &Path,
        size: StoreSize,
        decoding: &Decoding,
    ) -> Result<Rc<Program>, Error> {
        let source = files::read_source(&mut self.sources, path, decoding)?;
        let program = asm::report(sir::assemble(&self.sources, &[source]), &self.sources)?;
        let last = program.image().next_back().map(|(last, _)| last);
        if let Some(last) = last.filter(|last| last.index() >= size.words()) {
            let (name, needed) = (escape(self.sources.name(source)), StoreSize::holding(last));
            return Err(Error::Fault(format!(
                "error: {name} reaches word {last}, outside the store of {size}; put --store {needed} first\n"
            )));
        }
        Ok(program.into())
    }

    /// The address that a number or a label stands for.
    pub fn address(&self, text: &str) -> Result<Address, Error> {
        let mut newest_first = self.loaded.iter().rev();
        newest_first
            .find_map(|program| program.address(text).ok())
            .map_or_else(|| Program::default().address(text), Ok)
            .map_err(Error::Usage)
    }

    /// Where the instruction at a stop was written, if it is still as it was assembled.
    pub fn span(&self, stop: Stop) -> Option<Span> {
        let newest_first = self.loaded.iter().rev();
        newest_first
            .filter_map(|program| program.cells.get(&stop.at))
            .find(|cell| Some(cell.word.instruction()) == stop.instruction)
            .map(|cell| cell.span)
    }
}
