//! The built-in macros. Each reads the top frame's items and appends its result to the collecting stack.

mod arithmetic;
mod choices;
mod definitions;
mod environment;
mod strings;

use super::Gpm;
use super::inspect::Deed;
use super::mistake::Mistake;
use super::number;
use super::role::{Cell, Role};
use super::run::Exit;
use super::stack::Body;
use crate::engine::{Host, Observer};
use crate::source::Piece;
use std::ops::Range;

/// What a built-in does. A dialect gives each of its own a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Def,
    PaddedDef,
    Val,
    Update,
    Set,
    Defined,
    Trace,
    Untrace,
    Note,
    Fail,
    Cond,
    Leg,
    CopyingLeg,
    Eval,
    Bar,
    BinaryBar,
    Bin,
    Dec,
    Expression,
    Quote,
    LeftQuote,
    RightQuote,
    Len,
    Substr,
    Code,
    Char,
    Include,
    Use,
    Capture,
    Within,
    Eof,
}

impl Builtin {
    /// Its items, separated by commas and in brackets where optional, and what it does.
    pub const fn description(self) -> (&'static str, &'static str) {
        match self {
            Self::Def => (
                "name,text",
                "Defines a macro, until the call whose items are being collected returns.",
            ),
            Self::PaddedDef => (
                "name,text,[padding]",
                "Defines a macro, with room to grow by the padding and its separators.",
            ),
            Self::Val => ("name", "The text of a macro, not evaluated."),
            Self::Update => (
                "name,text",
                "Changes the newest definition in place. The text must fit its room.",
            ),
            Self::Set => (
                "name,text",
                "Changes the newest definition in place, to text of any length.",
            ),
            Self::Defined => ("name", "1 if there is a macro of that name, else 0."),
            Self::Trace => (
                "name",
                "Reports each entry to the present definition of the name.",
            ),
            Self::Untrace => (
                "name",
                "Stops reporting entries to the present definition of the name.",
            ),
            Self::Note => ("text", "Writes the text to the monitor stream."),
            Self::Fail => ("message", "Stops the expansion with a fault."),
            Self::Cond => (
                "value,[key],[result],default",
                "Evaluates the result of the first key equal to the value, else the default.",
            ),
            Self::Leg => (
                "number,less,equal,greater",
                "Evaluates the item that says how the number compares with 0.",
            ),
            Self::CopyingLeg => (
                "number,less,equal,greater",
                "The item that says how the number compares with 0.",
            ),
            Self::Eval => ("text", "Evaluates the text once more."),
            Self::Bar => (
                "operator,n,m",
                "Arithmetic with + - * / or R, for remainder. Division rounds down.",
            ),
            Self::BinaryBar => (
                "operator,n,m",
                "Arithmetic on BIN values with + - * / or R. Division rounds down.",
            ),
            Self::Bin => ("number", "The number as a binary value, for BAR and DEC."),
            Self::Dec => ("value", "A binary value as a decimal number."),
            Self::Expression => (
                "expression",
                "Arithmetic with + - * / % and brackets. Division truncates.",
            ),
            Self::Quote => ("text", "The text inside one more layer of quotes."),
            Self::LeftQuote => ("", "An open quote."),
            Self::RightQuote => ("", "A close quote."),
            Self::Len => ("text", "The number of characters in the text."),
            Self::Substr => (
                "text,from,[count]",
                "Part of the text, counting characters from 1.",
            ),
            Self::Code => ("character", "The character's code point."),
            Self::Char => (
                "code",
                "The character with that code point, as plain text and never as a mark.",
            ),
            Self::Include => ("file", "Evaluates a file."),
            Self::Use => (
                "library",
                "Loads a prelude library, unless it is loaded already.",
            ),
            Self::Capture => ("name", "Names the present chain of definitions as a value."),
            Self::Within => (
                "name,text",
                "Evaluates the text in a captured chain, and leaves both chains as they were.",
            ),
            Self::Eof => ("", "Ends the input."),
        }
    }

    /// How many items it must have after its name.
    #[inline(always)]
    const fn least_items(self) -> usize {
        use Builtin::*;
        match self {
            LeftQuote | RightQuote | Eof => 0,
            Def | PaddedDef | Update | Set | Cond | Substr | Within => 2,
            Bar | BinaryBar => 3,
            Leg | CopyingLeg => 4,
            _ => 1,
        }
    }
}

impl Gpm {
    /// Carries out the built-in in the top frame. It either returns or has a text of its own to scan.
    ///
    /// The choices run in every loop, so they are part of the main loop's own code.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        builtin: Builtin,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<(), Exit> {
        let items = self.entered.top_items();
        let choice = match builtin {
            Builtin::Cond if items.len() > Builtin::Cond.least_items() => items.cond()?,
            Builtin::Leg if items.len() > Builtin::Leg.least_items() => items.leg()?,
            Builtin::Eval if items.len() > Builtin::Eval.least_items() => 1,
            _ => return self.apply_other(builtin, host, observer),
        };
        let choice = items.range(choice);
        self.entered.top.evaluate(Body::Item, choice);
        Ok(())
    }

    #[inline(never)]
    fn apply_other(
        &mut self,
        builtin: Builtin,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<(), Exit> {
        match builtin {
            _ if self.entered.top_items().len() <= builtin.least_items() => {
                return Err(Mistake::TooFewItems(builtin).into());
            }
            Builtin::Cond | Builtin::Leg | Builtin::Eval => {
                return self.apply(builtin, host, observer);
            }
            Builtin::Within => return Ok(self.within()?),
            Builtin::Include => return Ok(self.include(host)?),
            Builtin::Use if self.use_library(host)? => return Ok(()),
            Builtin::Use => {}
            Builtin::Eof => return self.quit(host, observer),
            Builtin::Fail => return Err(Mistake::Failed.into()),
            Builtin::Def | Builtin::PaddedDef => self.def(builtin == Builtin::PaddedDef, observer),
            Builtin::Update | Builtin::Set => self.update(builtin == Builtin::Set, observer)?,
            Builtin::Val => self.val(observer)?,
            Builtin::Defined => {
                self.give_number(self.chain.find(self.item(1)).is_some().into(), observer)
            }
            Builtin::Trace | Builtin::Untrace => self
                .chain
                .set_traced(self.named()?, builtin == Builtin::Trace),
            Builtin::Note => self.note(host, observer)?,
            Builtin::Capture => self.capture(self.item(1).to_vec()),
            Builtin::CopyingLeg => self.give_item(self.entered.top_items().leg()?, observer),
            Builtin::Bar => self.give_number(self.bar()?, observer),
            Builtin::BinaryBar => self.give_cell(Cell::of_value(self.binary_bar()?), observer),
            Builtin::Bin => self.give_cell(Cell::of_value(self.bin()?), observer),
            Builtin::Dec => self.give_number(self.dec()?, observer),
            Builtin::Expression => self.give_number(self.expression()?, observer),
            Builtin::Quote => self.quote(observer),
            Builtin::LeftQuote => self.give_cell(Cell::Mark(Role::OpenQuote), observer),
            Builtin::RightQuote => self.give_cell(Cell::Mark(Role::CloseQuote), observer),
            Builtin::Len => self.give_number(super::role::length(self.item(1)) as i64, observer),
            Builtin::Substr => self.give_part(1, self.substr()?, observer),
            Builtin::Code => self.give_number(self.code()?, observer),
            Builtin::Char => self.give_cell(self.character()?, observer),
        }
        self.give_back(host, observer)
    }

    #[inline(always)]
    pub(super) fn item(&self, number: usize) -> &[u8] {
        self.entered.top_items().bytes(number)
    }

    fn give_item(&mut self, number: usize, observer: &mut impl Observer) {
        self.give_part(number, self.entered.top_items().range(number), observer);
    }

    /// Gives `range` of the stack's text, which lies in item `number`.
    fn give_part(&mut self, number: usize, range: Range<usize>, observer: &mut impl Observer) {
        let Self {
            entered,
            collecting,
            marks,
            ..
        } = self;
        collecting.text.append(
            entered.top_view(),
            range,
            entered.carrying(Deed::Item(number), marks, observer),
        );
    }

    #[inline(always)]
    fn give_number<O: Observer>(&mut self, number: i64, observer: &mut O) {
        let start = self.collecting.text.len();
        number::write(
            number,
            &mut self.collecting.text.bytes.cursor(number::LONGEST),
        );
        if O::TRACKS_TEXT {
            self.claim(start, observer);
        }
    }

    fn give_cell<O: Observer>(&mut self, cell: Cell, observer: &mut O) {
        let start = self.collecting.text.len();
        self.collecting.text.bytes.extend(cell.encode(&mut [0; 12]));
        if O::TRACKS_TEXT || matches!(cell, Cell::Mark(_)) {
            self.claim(start, observer);
        }
    }

    /// The text from `start` on was written nowhere, so its origin is the call that made it.
    fn claim(&mut self, start: usize, observer: &mut impl Observer) {
        let Self {
            entered,
            collecting,
            marks,
            ..
        } = self;
        if let Some(call) = entered.top_call_origin() {
            let piece = Piece::new(start, collecting.text.len() - start, call.pinned());
            collecting.text.pieces.add(Piece {
                origin: entered.carrying(Deed::Made, marks, observer)(piece),
                ..piece
            });
        }
    }
}
