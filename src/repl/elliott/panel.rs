//! The machine's state, drawn for the prompt.

use super::Elliott;
use crate::elliott::word::{Address, Word};
use crate::repl::style::columns;
use crate::repl::view::quotation;
use crate::source::{Sources, Span, count, shorten};
use colored::Colorize;
use std::ops::RangeInclusive;

/// A longer program is listed a window at a time.
const LONGEST_LISTED_WHOLE: usize = 200;
const WINDOW: u16 = 20;

impl Elliott {
    /// An address, with its name if it has one.
    fn named(&self, address: Address) -> String {
        let name = self.loaded.as_ref().and_then(|loaded| loaded.name(address));
        name.map_or_else(|| address.to_string(), |name| format!("{address} {name}"))
    }

    /// An address and the instruction there.
    pub(super) fn describe(&self, address: Address) -> String {
        let order = self
            .machine
            .read(address)
            .map_or("outside the store".into(), |word| {
                word.instruction().to_string()
            });
        format!("{}: {order}", self.named(address))
    }

    /// A stop: the instruction, the registers, and the lines that the instruction came from.
    pub fn picture(&self, level: usize, sources: &Sources) -> String {
        let (address, machine) = (self.position(level), &self.machine);
        let registers = format!(
            "A={} Q={} B={}",
            machine.a.signed(),
            machine.q.signed(),
            machine.b().signed()
        );
        let mut picture = format!(
            "{}    {registers}\n",
            format!("#{level} at {}", self.describe(address)).bold()
        );
        if let Some(loaded) = &self.loaded {
            let line = |lead: &str, span: Option<Span>| {
                let excerpt = sources.excerpt(span?)?;
                Some(format!(
                    "   {lead}{}  {}\n",
                    excerpt.location,
                    shorten(&squeezed(excerpt.line), 60)
                ))
            };
            let call = if address == machine.s() {
                loaded.current_call(machine)
            } else {
                loaded.call(address)
            };
            let line_of = |position| {
                sources
                    .locate(position)
                    .map(|location| (location.name, location.line))
            };
            let origin = loaded
                .origin(address, sources)
                .filter(|&at| line_of(at) != call.and_then(|call| line_of(call.start)));
            picture.extend(line("", loaded.program.span(address)));
            picture.extend(line("written at ", origin.map(Span::at)));
            picture.extend(
                call.and_then(|call| quotation(call, sources))
                    .map(|call| format!("   from {call}\n")),
            );
        }
        picture
    }

    pub fn ending(&self) -> String {
        let steps = count(self.machine.steps() - self.steps_before, "instruction");
        format!(
            "dynamic stop at {} after {steps}, with A={}",
            self.named(self.machine.s()),
            self.machine.a.signed()
        )
    }

    pub fn value_at(&self, place: &str) -> Option<String> {
        Some(
            self.machine
                .read(self.address(place).ok()?)?
                .signed()
                .to_string(),
        )
    }

    pub fn registers(&self) -> String {
        let machine = &self.machine;
        let line = |name: &str, word: Word| format!("{name}  &{word}  {}\n", word.signed());
        let (steps, seconds) = (
            count(machine.steps(), "instruction"),
            machine.elapsed().as_secs_f64(),
        );
        let words = [
            line("A", machine.a),
            line("Q", machine.q),
            line("B", machine.b()),
        ]
        .concat();
        let level = machine.level();
        format!(
            "{words}S  {}\nlevel {level}; {steps}; {seconds:.6} s of simulated time",
            self.describe(machine.s())
        )
    }

    pub fn dump(&self, range: RangeInclusive<Address>) -> String {
        let row = |(address, word): (Address, Word)| {
            let label = self
                .loaded
                .as_ref()
                .and_then(|loaded| loaded.label(address))
                .unwrap_or_default();
            [
                format!("{address:5}"),
                label.to_owned(),
                format!("&{word}"),
                format!("{:+}", word.signed()),
                word.instruction().to_string(),
            ]
        };
        columns(&self.words(range).map(row).collect::<Vec<_>>())
    }

    /// `None` if there is nothing to list.
    pub fn listing(
        &self,
        range: Option<RangeInclusive<Address>>,
        is_running: bool,
        sources: &Sources,
    ) -> Option<String> {
        let loaded = self.loaded.as_deref();
        let words: Vec<(Address, Word)> = match (range, loaded) {
            (Some(range), _) => self.words(range).collect(),
            (None, Some(loaded)) if loaded.program.words().count() <= LONGEST_LISTED_WHOLE => {
                loaded
                    .program
                    .words()
                    .flat_map(|(address, _)| self.words(address..=address))
                    .collect()
            }
            _ => {
                let from = if is_running {
                    Address(self.machine.s().0.saturating_sub(WINDOW / 4))
                } else {
                    loaded?.program.start()?
                };
                self.words(from..=Address(from.0.saturating_add(WINDOW - 1)))
                    .collect()
            }
        };
        let mut last_call: Option<Span> = None;
        let row = |(address, word): (Address, Word)| {
            let written = loaded.and_then(|loaded| sources.excerpt(loaded.program.span(address)?));
            let call = loaded.and_then(|loaded| loaded.call(address));
            let new_call = call.filter(|_| std::mem::replace(&mut last_call, call) != call);
            [
                format!(
                    "{}{address:5}",
                    if is_running && address == self.machine.s() {
                        '>'
                    } else {
                        ' '
                    }
                ),
                format!("&{word}"),
                loaded
                    .and_then(|loaded| loaded.label(address))
                    .unwrap_or_default()
                    .to_owned(),
                written.map_or_else(
                    || word.instruction().to_string(),
                    |it| shorten(&squeezed(&it.line[it.range]), 30),
                ),
                new_call
                    .and_then(|call| quotation(call, sources))
                    .unwrap_or_default(),
            ]
        };
        Some(columns(&words.into_iter().map(row).collect::<Vec<_>>()))
    }

    fn words(&self, range: RangeInclusive<Address>) -> impl Iterator<Item = (Address, Word)> {
        (range.start().0..=range.end().0)
            .map(Address)
            .filter_map(|address| Some((address, self.machine.read(address)?)))
    }
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
