//! A program in the store, and where its words came from.

use crate::elliott::machine::Machine;
use crate::elliott::sir::Program;
use crate::elliott::word::Address;
use crate::engine::SourceMap;
use crate::lowl::{Executable, MAX_SIR_NAME_LENGTH};
use crate::source::{Diagnostic, Position, SourceId, Sources, Span};
use indexmap::IndexMap;
use std::collections::BTreeMap;
use std::rc::Rc;

pub struct LoadedProgram {
    pub program: Program,
    pub source: ProgramSource,
    labels: BTreeMap<Address, String>,
    /// A LOWL program's names, as it wrote them.
    own_names: IndexMap<String, Address>,
}

/// What a program was written in.
pub enum ProgramSource {
    Sir,
    Macros(Rc<SourceMap>),
    Lowl(Box<Executable>),
}

impl LoadedProgram {
    pub fn new(program: Program, source: ProgramSource) -> Self {
        let own_names = match &source {
            ProgramSource::Lowl(executable) => executable.names().into_iter().collect(),
            _ => IndexMap::new(),
        };
        let mut labels = program.labels();
        labels.extend(own_names.iter().rev().map(|(name, &at)| (at, name.clone())));
        Self {
            program,
            source,
            labels,
            own_names,
        }
    }

    /// The value of a label or another name, in either case.
    pub fn value_of(&self, name: &str) -> Option<i32> {
        match self.own_names.get(&name.to_ascii_uppercase()) {
            Some(address) => Some(address.0.into()),
            // SIR would take it for the name that starts the same way.
            None if self.lowl().is_some() && name.len() > MAX_SIR_NAME_LENGTH => None,
            None => Some(self.program.symbol(name)?.value),
        }
    }

    /// Reads an address as [`Program::address`] does, with the names that the user wrote.
    pub fn address(&self, text: &str) -> Result<Address, String> {
        let (base, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        match self.value_of(base) {
            Some(value) if value >= 0 && self.lowl().is_some() => {
                let address = self.program.address(&format!("{value}{offset}"));
                address.map_err(|cause| cause.replacen(&value.to_string(), base, 1))
            }
            Some(_) => self.program.address(text),
            None => Program::default().address(text),
        }
    }

    /// Every name that has a value.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let symbols = self.program.symbols.iter().map(|symbol| &symbol.name);
        let others = symbols.filter(|&name| !self.own_names.contains_key(name));
        self.own_names.keys().chain(others).map(String::as_str)
    }

    pub fn lowl(&self) -> Option<&Executable> {
        if let ProgramSource::Lowl(executable) = &self.source {
            Some(executable)
        } else {
            None
        }
    }

    pub fn map(&self) -> Option<&SourceMap> {
        if let ProgramSource::Macros(map) = &self.source {
            Some(map)
        } else {
            None
        }
    }

    pub fn label(&self, address: Address) -> Option<&str> {
        self.labels.get(&address).map(String::as_str)
    }

    pub fn labelled_addresses(&self) -> impl Iterator<Item = Address> {
        self.labels.keys().copied()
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

    /// Where the first character of a word, or of its LOWL statement, was written.
    pub fn written_at(&self, address: Address) -> Option<Position> {
        let start = self.program.span(address)?.start;
        match &self.source {
            ProgramSource::Sir => Some(start),
            ProgramSource::Macros(map) => map.provenance(start.offset() as usize).written_at,
            ProgramSource::Lowl(lowl) => Some(lowl.statement(address)?.start),
        }
    }

    /// Whether any word was assembled or translated straight from `source`.
    pub fn has_source(&self, source: SourceId) -> bool {
        let mut origins = self
            .program
            .cells
            .keys()
            .filter_map(|&it| self.written_at(it));
        self.map().is_none() && origins.any(|origin| origin.source() == source)
    }

    /// The user's text that best stands for a word that `call` wrote: the word itself, if it stands
    /// in the call or in no call, and otherwise the call.
    pub fn place(&self, address: Address, call: Option<Span>) -> Option<Span> {
        let sir = self.program.span(address)?;
        let written = self.map().and_then(|map| map.written(sir));
        let is_in = |word: &Span, call: Span| call.contains(word.start);
        let written = written.filter(|word| call.is_none_or(|call| is_in(word, call)));
        written.or(call).or(Some(sir))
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

impl From<Executable> for LoadedProgram {
    fn from(executable: Executable) -> Self {
        let program = executable.program.clone();
        Self::new(program, ProgramSource::Lowl(executable.into()))
    }
}

impl From<Program> for LoadedProgram {
    fn from(program: Program) -> Self {
        Self::new(program, ProgramSource::Sir)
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
