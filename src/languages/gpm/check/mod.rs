//! Looking for what is legal but probably not meant.
//!
//! It only reads the stacks, after each stretch of scanning and at each entry, so it cannot change a run.

mod items;
mod layout;
mod names;
mod quotes;
mod separators;
mod subroutines;
mod written_call;

pub use subroutines::Subroutines;

use super::environment::Environment;
use super::stack::Stacks;
use super::syntax::{Builtin, Dialect, Marks};
use super::text::{mark, skip_quoted};
use crate::engine::{Lint, Warning};
use crate::source::{Diagnostic, Span, shorten};

pub const LINTS: &[&Lint] = &[
    &layout::LAYOUT_IN_TEXT,
    &quotes::QUOTES_IN_TEXT,
    &items::UNUSED_ITEM,
    &separators::SPLIT_ITEM,
    &names::SPACE_IN_NAME,
    &names::HIDDEN_BUILTIN,
    &subroutines::RECURSIVE_SUB,
];

/// One look at a run, and the warnings that it has found.
pub struct Check<'a> {
    stacks: &'a Stacks,
    environment: &'a Environment,
    dialect: &'a Dialect,
    in_force: &'a Marks,
    warnings: Vec<Warning>,
}

/// The top frame's point of scan, and how many calls its text has open there.
#[derive(Clone, Copy)]
pub struct ScanPoint {
    at: usize,
    open_calls: usize,
}

impl ScanPoint {
    pub fn of(stacks: &Stacks) -> Self {
        Self {
            at: stacks.entered.top.at as usize,
            open_calls: stacks.open_calls().len(),
        }
    }
}

impl<'a> Check<'a> {
    pub fn new(
        stacks: &'a Stacks,
        environment: &'a Environment,
        dialect: &'a Dialect,
        in_force: &'a Marks,
    ) -> Self {
        Self {
            stacks,
            environment,
            dialect,
            in_force,
            warnings: Vec::new(),
        }
    }

    /// Checks the marks that the scanner has passed since `point`.
    pub fn scan(mut self, mut point: ScanPoint) -> Vec<Warning> {
        let entered = &self.stacks.entered;
        let (text, end) = (self.text(), self.end_of_live_text());
        while point.at < end && !entered.has_library_text(&entered.top) {
            match text[point.at] {
                mark::CALL | mark::LIBRARY_CALL => point.open_calls += 1,
                mark::OPEN_QUOTE => {
                    let (close_at, 0) =
                        skip_quoted(self.padded_text(), point.at + 1..text.len(), 1)
                    else {
                        break;
                    };
                    if !self.is_discarded(point) {
                        self.quotes(point, close_at);
                    }
                    point.at = close_at;
                }
                mark::LAYOUT if !self.is_discarded(point) => self.layout(point),
                mark::SEPARATOR if point.open_calls == 0 => self.loose_separator(point.at),
                _ => {}
            }
            point.at += 1;
        }
        self.warnings
    }

    /// Checks the call that has just been entered.
    pub fn entry(
        mut self,
        builtin: Option<Builtin>,
        subroutines: &mut Subroutines,
    ) -> Vec<Warning> {
        let entered = &self.stacks.entered;
        if entered.top.call.from_library || entered.is_called_by_library(entered.depth()) {
            self.subroutine(subroutines);
            return self.warnings;
        }
        if matches!(builtin, Some(Builtin::Def | Builtin::PaddedDef))
            && entered.top_items().len() > 1
        {
            self.space_in_name();
            self.hidden_builtin();
        }
        self.substituted_separator();
        self.unused_item(builtin);
        self.warnings
    }

    /// The text that the top frame is evaluating. For an item, the stack's earlier text comes before it.
    fn text(&self) -> &'a [u8] {
        &self.padded_text()[..self.stacks.entered.top.end as usize]
    }

    fn padded_text(&self) -> &'a [u8] {
        self.stacks.entered.text_of(&self.stacks.entered.top).bytes
    }

    /// The point of scan, or the start of the REM that it is in.
    fn end_of_live_text(&self) -> usize {
        let collecting = &self.stacks.collecting;
        let is_comment =
            |_: &_| collecting.items(collecting.calls.len() - 1).next() == Some(b"REM");
        let comment = self.stacks.open_calls().last().filter(is_comment);
        comment.map_or(self.stacks.entered.top.at, |call| call.mark_at) as usize
    }

    /// Whether the text at `point` lies between the calls of an imported file.
    fn is_discarded(&self, point: ScanPoint) -> bool {
        let (collecting, top) = (&self.stacks.collecting, &self.stacks.entered.top);
        collecting.discard.is_some()
            && top.reads_source()
            && top.calls_outside as usize + point.open_calls == collecting.calls_outside_import()
    }

    /// Where some of the top frame's text was written.
    fn span(&self, range: std::ops::Range<usize>) -> Option<Span> {
        self.stacks.entered.span(&self.stacks.entered.top, range)
    }

    /// Some internal text, for a message about `span`.
    fn show(&self, text: &[u8], span: Span) -> String {
        shorten(&self.marks_at(span).excerpt(text), 40)
    }

    fn marks_at(&self, span: Span) -> &'a Marks {
        let spelling = &self.environment.spelling;
        spelling.marks_at(Some(span.start), self.in_force)
    }

    /// Nothing is said of a place in a library.
    fn warn(&mut self, lint: &'static Lint, diagnostic: Diagnostic) {
        let place = diagnostic.position();
        if place.is_some_and(|it| !self.environment.is_in_library(it)) {
            self.warnings.push(Warning { lint, diagnostic });
        }
    }
}
