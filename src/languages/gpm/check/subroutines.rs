//! A subroutine of the `sir` library that can call itself. Its one link word would be overwritten.

use super::Check;
use crate::engine::Lint;
use crate::source::{Diagnostic, Span};
use foldhash::HashMap;
use std::collections::VecDeque;

pub const RECURSIVE_SUB: Lint = Lint {
    name: "recursive-sub",
    summary: "a subroutine of the sir library that can call itself",
};

/// The private macro to which SUB gives a subroutine's name and its finished code.
const SUB: &[u8] = b"sir.sub";

/// The function of the instruction that stores a link.
const STORE_LINK: &[u8] = b"11";

type Name = Vec<u8>;

/// The calls in each subroutine of the program being written.
#[derive(Clone, Default)]
pub struct Subroutines(HashMap<Name, Vec<(Name, Option<Span>)>>);

impl Subroutines {
    /// The shortest row of calls that leads from `start` back to it.
    fn cycle<'a>(&'a self, start: &'a [u8]) -> Option<Vec<&'a (Name, Option<Span>)>> {
        let (mut reached_by, mut queue) = (HashMap::default(), VecDeque::from([start]));
        while let Some(caller) = queue
            .pop_front()
            .filter(|_| !reached_by.contains_key(start))
        {
            for call in self.0.get(caller).into_iter().flatten() {
                reached_by.entry(&call.0[..]).or_insert_with(|| {
                    queue.push_back(&call.0);
                    (caller, call)
                });
            }
        }
        let earlier =
            |&(caller, _): &(&[u8], _)| reached_by.get(caller).copied().filter(|_| caller != start);
        let calls = std::iter::successors(Some(*reached_by.get(start)?), earlier);
        let mut calls: Vec<_> = calls.map(|(_, call)| call).collect();
        calls.reverse();
        Some(calls)
    }
}

impl Check<'_> {
    /// Takes note of a call that a library has made.
    pub(super) fn subroutine(&mut self, subroutines: &mut Subroutines) {
        let items = self.stacks.entered.top_items();
        match items.bytes(0) {
            // Only PROGRAM calls it, and the next program may use the same names.
            b"POOL" => return subroutines.0.clear(),
            SUB if items.len() > 2 => {}
            _ => return,
        }
        let name = items.bytes(1).trim_ascii().to_ascii_uppercase();
        subroutines.0.insert(name.clone(), self.calls_in_code());
        let Some(cycle) = subroutines.cycle(&name) else {
            return;
        };
        let Some(span) = cycle.iter().find_map(|(_, span)| *span) else {
            return;
        };
        let name = self.show(&name, span);
        let row: Vec<_> = cycle.iter().map(|(it, _)| self.show(it, span)).collect();
        let warning = Diagnostic::warning(format!("the subroutine {name} can call itself"))
            .at(span, format!("{name} calls {}", row.join(", which calls ")))
            .note("its first word holds the link, so the inner call destroys the outer one's way back")
            .help("use a loop, or save that word before the call and restore it after".to_owned());
        self.warn(&RECURSIVE_SUB, warning);
    }

    /// Each name in which the code in item 2 stores a link.
    fn calls_in_code(&self) -> Vec<(Name, Option<Span>)> {
        let items = self.stacks.entered.top_items();
        let (mut at, mut previous, mut calls) = (items.range(2).start, &b""[..], Vec::new());
        for word in items.bytes(2).split(u8::is_ascii_whitespace) {
            if previous == STORE_LINK && !word.is_empty() {
                calls.push((
                    word.to_ascii_uppercase(),
                    self.span_in_items(at..at + word.len()),
                ));
            }
            at += word.len() + 1;
            previous = if word.is_empty() { previous } else { word };
        }
        calls
    }
}
