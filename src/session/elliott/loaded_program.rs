//! A program in the store, and where its words came from.

use crate::elliott::machine::Machine;
use crate::elliott::sir::Program;
use crate::elliott::word::Address;
use crate::engine::SourceMap;
use crate::lowl::Executable;
use crate::source::{Diagnostic, Position, Sources, Span};
use std::collections::BTreeMap;

pub struct LoadedProgram {
    pub program: Program,
    pub source: ProgramSource,
    labels: BTreeMap<Address, String>,
}

/// What a program was written in.
pub enum ProgramSource {
    Sir,
    Macros(SourceMap),
    Lowl(Box<Executable>),
}

impl LoadedProgram {
    pub fn new(program: Program, source: ProgramSource) -> Self {
        Self {
            labels: program.labels(),
            program,
            source,
        }
    }

    pub fn lowl(&self) -> Option<&Executable> {
        if let ProgramSource::Lowl(executable) = &self.source {
            Some(executable)
        } else {
            None
        }
    }

    fn map(&self) -> Option<&SourceMap> {
        if let ProgramSource::Macros(map) = &self.source {
            Some(map)
        } else {
            None
        }
    }

    pub fn label(&self, address: Address) -> Option<&str> {
        self.labels.get(&address).map(String::as_str)
    }

    /// An address of the program, counted from the label before it.
    pub fn name(&self, address: Address) -> Option<String> {
        let (base, label) = self
            .labels
            .range(..=address)
            .next_back()
            .filter(|_| self.program.span(address).is_some())?;
        Some(if *base == address {
            label.clone()
        } else {
            format!("{label}+{}", address.0 - base.0)
        })
    }

    /// The macro call or LOWL statement that wrote a word.
    pub fn call(&self, address: Address) -> Option<Span> {
        self.lowl().map_or_else(
            || self.map()?.call_of(self.program.span(address)?),
            |lowl| lowl.statement(address),
        )
    }

    /// The same for the machine's next instruction. LOWL's run-time works for the statement that called it.
    pub fn current_call(&self, machine: &Machine) -> Option<Span> {
        self.lowl().map_or_else(
            || self.call(machine.s()),
            |lowl| lowl.current_statement(machine),
        )
    }

    /// Where the user wrote the text of a word that macros put together.
    pub fn origin(&self, address: Address, sources: &Sources) -> Option<Position> {
        let (map, span) = (self.map()?, self.program.span(address)?);
        let ends = [span.start.offset(), span.end_offset() - 1]
            .map(|offset| map.provenance(offset as usize).written_at);
        ends.into_iter()
            .flatten()
            .find(|at| !sources.is_built_in(at.source()))
    }
}

impl ProgramSource {
    /// Points a message about the SIR at the macros that wrote it.
    pub fn trace(&self, mut message: Diagnostic) -> Diagnostic {
        if let Self::Macros(map) = self {
            map.trace(&mut message);
        }
        message
    }
}
