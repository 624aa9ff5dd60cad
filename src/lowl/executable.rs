//! A LOWL program as words of the 903.

use super::sir_line::SirLine;
use super::{Includer, Translation, pass_one, pass_two};
use crate::elliott::machine::{Machine, Reason, Stop, StoreSize};
use crate::elliott::sir::{self, Program};
use crate::elliott::word::Address;
use crate::source::{Diagnostic, SourceId, Sources, Span, count, escape};
use foldhash::{HashMap, HashSet};
use std::fmt;

/// Words below this hold S and B for the four levels.
const FIRST_WORD: Address = Address(8);

#[derive(Clone, Debug)]
pub struct Executable {
    pub program: Program,
    pub sir: Translation,
    pub store: StoreSize,
    /// The word after the stacks, above which are the buffers.
    top: usize,
}

/// How the store is divided, in words.
pub struct Sizes {
    code: usize,
    run_time: usize,
    reserved: usize,
    stacks: usize,
}

impl Executable {
    /// All three stages, for the LOWL program in `source`.
    pub fn build(
        files: &mut dyn Includer,
        source: SourceId,
        store: StoreSize,
    ) -> Result<Self, Vec<Diagnostic>> {
        let calls = pass_one(files, source)?;
        let sources = files.sources();
        let sir = pass_two(sources, &calls, store)?;
        Self::assemble(sources, sir, store)
    }

    /// `store` is the one that pass two was given.
    pub fn assemble(
        sources: &Sources,
        sir: Translation,
        store: StoreSize,
    ) -> Result<Self, Vec<Diagnostic>> {
        let top =
            check_fits(&sources.text(sir.source), &sir.name, store).map_err(|error| vec![error])?;
        let map_all = |errors: Vec<_>| {
            errors
                .into_iter()
                .map(|error| sir.map_to_lowl(error))
                .collect::<Vec<_>>()
        };
        Ok(Self {
            program: sir::assemble(sources, &[sir.source]).map_err(map_all)?,
            sir,
            store,
            top,
        })
    }

    /// A machine that holds the program and is about to begin it.
    pub fn machine(&self) -> Machine {
        let mut machine = Machine::new(self.store);
        // Assembly has made sure that every word is in the first module.
        machine.load(self.program.image()).unwrap_or_default();
        machine.jump(FIRST_WORD);
        machine
    }

    /// A binary tape that loads the program and begins it.
    pub fn tape(&self) -> Result<Vec<u8>, Diagnostic> {
        self.program
            .tape()
            .map_err(|error| self.sir.map_to_lowl(error))
    }

    /// The LOWL statement that made the word at `address`.
    pub fn statement(&self, address: Address) -> Option<Span> {
        self.sir.statement(self.program.span(address)?.start)
    }

    /// The LOWL statement that the machine is obeying: if it is in the run-time, the one that called it.
    pub fn current_statement(&self, machine: &Machine) -> Option<Span> {
        self.program.span(machine.s())?;
        self.statement(machine.s())
            .or_else(|| self.statement(machine.read(self.label("QLINK")?)?.address()))
    }

    /// What went wrong, in terms of the LOWL program. `None` if it ended with MDQUIT.
    pub fn fault(&self, stop: Stop, machine: &Machine, sources: &Sources) -> Option<Diagnostic> {
        let statement = self.current_statement(machine);
        if stop.reason != Reason::DynamicStop {
            return Some(stop.diagnostic(statement));
        }
        let line = self
            .program
            .span(stop.at)
            .and_then(|span| sources.excerpt(span));
        let reason = line.and_then(|excerpt| SirLine::new(excerpt.line).comment);
        let error =
            Diagnostic::error(reason.unwrap_or("the program jumps to the same statement for ever"));
        (Some(stop.at) != self.label("QQUIT")).then(|| error.at(statement, ""))
    }

    /// The program's names as it wrote them, which SIR may know by others, each with its address.
    pub fn names(&self) -> Vec<(String, Address)> {
        let symbols = self.program.symbols.iter();
        let in_sir: HashMap<_, _> = symbols.map(|it| (&it.name, it.address())).collect();
        let spellings = self.sir.spellings.iter();
        spellings
            .filter_map(|(own, sir)| Some((own.clone(), (*in_sir.get(sir)?)?)))
            .collect()
    }

    pub fn sizes(&self) -> Sizes {
        let (words, end) = (
            self.program.cells.len(),
            self.label("QFREE").map_or(0, Address::index),
        );
        let code = self
            .program
            .cells
            .keys()
            .filter(|&&address| self.statement(address).is_some())
            .count();
        Sizes {
            code,
            run_time: words - code,
            reserved: end_of(self.store) - self.top,
            stacks: self.top - end,
        }
    }

    fn label(&self, name: &str) -> Option<Address> {
        self.program.symbol(name)?.address()
    }
}

impl fmt::Display for Sizes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            code,
            run_time,
            reserved,
            stacks,
        } = *self;
        writeln!(
            f,
            "{} of code and {run_time} of run-time, {} in all",
            count(code, "word"),
            code + run_time
        )?;
        writeln!(
            f,
            "{} left for the stacks, and {reserved} reserved above them",
            count(stacks, "word")
        )
    }
}

/// The word after the last that a program is given. Pass two has the same rule.
fn end_of(store: StoreSize) -> usize {
    if store == StoreSize::default() {
        Address::INITIAL_INSTRUCTIONS.start.index()
    } else {
        store.words() - 1
    }
}

/// Counts the words before they are assembled, so as to say by how many they overflow. Gives the top of the stacks.
fn check_fits(sir: &str, name: &str, store: StoreSize) -> Result<usize, Diagnostic> {
    let lines = || sir.lines().map(SirLine::new);
    let literals: HashSet<_> = lines().filter_map(SirLine::literal).collect();
    let end =
        i64::from(FIRST_WORD.0) + lines().map(SirLine::words).sum::<i64>() + literals.len() as i64;
    let top = lines()
        .find_map(|line| line.assigns("QTOP"))
        .unwrap_or_default();
    let too_large = |excess: i64, room: String| {
        Diagnostic::error(format!(
            "{} is too large for {room} by {}",
            escape(name),
            count(excess, "word")
        ))
    };
    let module_end = i64::from(Address::INITIAL_INSTRUCTIONS.start.0);
    let advice = "--store makes room for the stacks and for RCS areas of 2048 words or more; the rest must fit in 8K";
    if end > top {
        Err(too_large(end - top, format!("the store of {store}")).help(advice.to_owned()))
    } else if end > module_end {
        Err(too_large(end - module_end, "the first 8K of the store".into()).help(advice.to_owned()))
    } else {
        Ok(top as usize)
    }
}
