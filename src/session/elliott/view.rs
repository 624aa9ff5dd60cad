//! The machine's state, as data for display.

use super::Elliott;
use crate::elliott::word::{Address, Word};
use crate::session::{Ending, Result, SessionError};
use crate::source::{Position, Sources, Span};
use std::fmt;
use std::ops::RangeInclusive;

/// A longer program is listed a window at a time.
const MAX_LISTED_WHOLE: usize = 200;
const WINDOW: u16 = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedAddress {
    pub address: Address,
    /// Counted from the label before it, if it is in the program.
    pub name: Option<String>,
}

impl fmt::Display for NamedAddress {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "{} {name}", self.address),
            None => write!(f, "{}", self.address),
        }
    }
}

/// The instruction that a frame has reached, and where it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InstructionView {
    pub level: usize,
    pub address: Address,
    /// The user's text that it came from: SIR, a macro call or a LOWL statement.
    pub place: Option<Span>,
    pub sir: Option<Span>,
    /// Where the user wrote the text of that SIR, if it is not on the line of the `place`.
    pub written_at: Option<Position>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoreWord {
    pub address: Address,
    pub word: Word,
    pub label: Option<String>,
    pub sir: Option<Span>,
    /// The macro call or LOWL statement that wrote it.
    pub call: Option<Span>,
}

impl Elliott {
    /// An address and the instruction there.
    pub fn describe(&self, address: Address) -> String {
        let named = self.named(address);
        match self.machine.read(address) {
            Some(word) => format!("{named}: {}", word.instruction()),
            None => format!("{named}: outside the store"),
        }
    }

    /// The words from one address to another, or else `count` of them.
    pub fn words(&self, from: &str, to: Option<&str>, count: u16) -> Result<Vec<StoreWord>> {
        let from = self.address(from)?;
        let to = to.map_or(Ok(last_of(from, count)), |to| self.address(to))?;
        if to < from {
            return Err(SessionError::BackwardRange { from, to });
        }
        Ok(self.words_in(from..=to).collect())
    }

    /// The words that have labels, in the order of their addresses.
    pub fn labelled_words(&self) -> Vec<StoreWord> {
        let addresses = self.loaded.iter().flat_map(|it| it.labelled_addresses());
        addresses.flat_map(|at| self.words_in(at..=at)).collect()
    }

    /// A short program whole. Of a long one, the words at its start, or around S if `is_running`.
    pub fn listing(&self, is_running: bool) -> Result<Vec<StoreWord>> {
        let program = self.loaded.as_ref().map(|loaded| &loaded.program);
        let from = match program {
            Some(program) if program.words().count() <= MAX_LISTED_WHOLE => {
                let words = program.words().flat_map(|(at, _)| self.words_in(at..=at));
                return Ok(words.collect());
            }
            _ if is_running => Address(self.machine.s().0.saturating_sub(WINDOW / 4)),
            _ => self.entry_point(None)?,
        };
        Ok(self.words_in(from..=last_of(from, WINDOW)).collect())
    }

    pub(in crate::session) fn view(&self, level: usize, sources: &Sources) -> InstructionView {
        let (address, loaded) = (self.position(level), self.loaded.as_deref());
        let call = loaded.and_then(|loaded| match address == self.machine.s() {
            true => loaded.current_call(&self.machine),
            false => loaded.call(address),
        });
        let place = loaded.and_then(|loaded| loaded.place(address, call));
        let line_of = |at: Position| sources.locate(at).map(|it| (it.name, it.line));
        let written_at = loaded
            .and_then(|loaded| loaded.origin(address, sources))
            .filter(|&at| line_of(at) != place.and_then(|it| line_of(it.start)));
        InstructionView {
            level,
            address,
            sir: loaded.and_then(|loaded| loaded.program.span(address)),
            written_at,
            place,
        }
    }

    pub(in crate::session) fn ending(&self) -> Ending {
        Ending::DynamicStop {
            at: self.named(self.machine.s()),
            instructions: self.machine.steps() - self.steps_before,
            accumulator: self.machine.a,
            has_plotted: self.plotter().has_drawn(),
        }
    }

    /// The instruction that the frame at `level` has reached.
    pub(super) fn position(&self, level: usize) -> Address {
        self.calls.site(level).unwrap_or(self.machine.s())
    }

    fn named(&self, address: Address) -> NamedAddress {
        let name = self.loaded.as_ref().and_then(|loaded| loaded.name(address));
        NamedAddress { address, name }
    }

    fn words_in(&self, range: RangeInclusive<Address>) -> impl Iterator<Item = StoreWord> {
        let loaded = self.loaded.as_deref();
        let addresses = (range.start().0..=range.end().0).map(Address);
        addresses.filter_map(move |address| {
            Some(StoreWord {
                address,
                word: self.machine.read(address)?,
                label: loaded.and_then(|it| it.label(address)).map(String::from),
                sir: loaded.and_then(|it| it.program.span(address)),
                call: loaded.and_then(|it| it.call(address)),
            })
        })
    }
}

fn last_of(from: Address, count: u16) -> Address {
    Address(from.0.saturating_add(count - 1))
}
