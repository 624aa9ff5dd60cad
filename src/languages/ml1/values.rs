//! Where evaluated text goes.

use super::output::{Output, without_startlines};
use super::text::Text;
use crate::engine::{Observer, TextCopy};
use crate::source::{Position, each_run};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sink {
    Output,
    /// The value of an argument of an operation macro or an insert, which is used up there.
    Operand,
    /// One whose text may go on to be scanned or output, and so keeps its origins.
    Kept,
}

/// Where some text is going, and whether it will be among what the observer takes for the output.
#[derive(Clone, Copy)]
pub struct Route {
    pub sink: Sink,
    pub is_shown: bool,
}

#[derive(Clone, Debug)]
pub struct Values {
    /// The operands of all the calls in progress, end to end. A nested call adds to the newest without copying.
    pub operands: Text,
    pub output: Output,
}

impl Values {
    pub fn new(output: Output) -> Self {
        Self {
            operands: Text::default(),
            output,
        }
    }

    /// Adds part of a text, which `carrier` moved if any call did.
    #[inline]
    pub fn copy<O: Observer>(
        &mut self,
        from: &Text,
        range: Range<usize>,
        route: Route,
        observer: &mut O,
        carrier: Option<impl Fn() -> TextCopy>,
    ) {
        if range.is_empty() {
            return;
        }
        match route.sink {
            Sink::Operand => self.operands.bytes.extend_from_slice(&from.bytes[range]),
            _ if O::TRACKS_TEXT => each_run(&from.bytes, &from.pieces, range, |bytes, origin| {
                let carried = origin
                    .zip(carrier.as_ref())
                    .map(|(from, by)| observer.on_copy(from, bytes.len(), by));
                self.push(bytes, carried.or(origin), route, observer);
            }),
            Sink::Output => self.output.outlet.write(&from.bytes[range]),
            Sink::Kept => self.operands.append(from, range),
        }
    }

    /// Adds bytes that were written together at `origin`.
    #[inline]
    pub fn push<O: Observer>(
        &mut self,
        bytes: &[u8],
        origin: Option<Position>,
        route: Route,
        observer: &mut O,
    ) {
        if route.sink != Sink::Output {
            return self.operands.push(bytes, origin);
        }
        self.output.outlet.write(bytes);
        if O::TRACKS_TEXT && route.is_shown {
            // A startline is not output, and has no origin.
            let len = if origin.is_some() {
                bytes.len()
            } else {
                without_startlines(bytes).len()
            };
            observer.on_output(len, origin);
        }
    }
}
