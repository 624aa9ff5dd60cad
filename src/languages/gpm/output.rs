//! Sending output to the host.

use super::spelling::Spelling;
use super::stack::Collecting;
use super::syntax::Marks;
use super::text::Text;
use crate::engine::excerpt::{self, MAX_SHOWN_BYTES};
use crate::engine::{Channel, Host, Observer};
use crate::source::{Position, each_run, is_continuation};
use std::io;
use std::ops::Range;

/// The output is at the bottom of the collecting stack. This records how much of it the host has.
#[derive(Clone, Copy, Default)]
pub struct Output {
    /// Bytes that have been sent, and are still on the stack.
    sent: usize,
    /// Bytes that have left the stack.
    dropped: u64,
}

impl Output {
    /// A frame uses only differences of this, so it may wrap.
    #[inline(always)]
    pub fn dropped(self) -> u32 {
        self.dropped as u32
    }

    /// How far the foot of the collecting stack lies from the start of all the output.
    pub fn stack_offset(self) -> u64 {
        self.dropped
    }

    /// The bytes of all the output so far.
    #[inline]
    pub fn total(self, collecting: &Collecting) -> u64 {
        self.dropped + collecting.output_len() as u64
    }

    /// Counts the output on a stack that is about to be cleared.
    pub fn drop_all(&mut self, collecting: &Collecting) {
        (self.sent, self.dropped) = (0, self.total(collecting));
    }

    /// Whether the buffer is full, or the observer must be told of new output before the next event.
    #[inline(always)]
    pub fn is_due<O: Observer>(&self, collecting: &Collecting) -> bool {
        if O::TRACKS_TEXT {
            collecting.output_len() > self.sent
        } else {
            collecting.is_output_full()
        }
    }

    /// Sends all the output so far.
    pub fn send<O: Observer>(
        &mut self,
        collecting: &mut Collecting,
        marks: &Marks,
        spelling: &Spelling,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> io::Result<()> {
        let range = self.sent..collecting.output_len();
        self.sent = range.end;
        let text = &collecting.text;
        let unsent = &text.bytes[range.clone()];
        match unsent {
            [] => {}
            _ if O::TRACKS_TEXT || !spelling.is_uniform() => {
                let spelled = spell_by_origin(text, range, marks, spelling, observer);
                host.write(Channel::Output, &spelled)?
            }
            _ if unsent.is_ascii() => host.write(Channel::Output, unsent)?,
            _ => host.write(Channel::Output, marks.external(unsent).as_bytes())?,
        }
        // The latest output stays, so that a return can show its result.
        let is_all_output = collecting.calls.is_empty() && collecting.discard.is_none();
        if is_all_output && text.len() > 4 * MAX_SHOWN_BYTES {
            let old = text.len() - MAX_SHOWN_BYTES;
            collecting.text.drop_front(old);
            *self = Self {
                sent: MAX_SHOWN_BYTES,
                dropped: self.dropped + old as u64,
            };
        }
        Ok(())
    }

    /// What has been written since `point`, or the end of that if it is long.
    pub fn result_since(&self, point: u32, text: &Text, marks: &Marks) -> String {
        let len = self
            .dropped()
            .wrapping_add(text.len() as u32)
            .wrapping_sub(point) as usize;
        excerpt::result(&text.bytes, len, |result| marks.external(result))
    }
}

/// Spells each mark as the file that it came from does, and tells the observer of each run's origin.
fn spell_by_origin<O: Observer>(
    text: &Text,
    range: Range<usize>,
    in_force: &Marks,
    spelling: &Spelling,
    observer: &mut O,
) -> Vec<u8> {
    let mut spelled = Vec::with_capacity(range.len());
    let marks_of = |origin: Option<Position>, observer: &O| {
        spelling.marks_at(origin.map(|it| observer.written_at(it)), in_force)
    };
    each_run(&text.bytes, &text.pieces, range, |run, origin| {
        let start = spelled.len();
        if run.is_ascii() {
            spelled.extend_from_slice(run);
        } else {
            spelled.extend_from_slice(marks_of(origin, observer).external(run).as_bytes());
        }
        if !O::TRACKS_TEXT {
            return;
        }
        if spelled.len() - start == run.len() {
            return observer.on_output(run.len(), origin);
        }
        // Some cell is spelled with more or fewer bytes than it has, which must not shift the origins of the rest.
        let mut at = 0;
        for cell in run.chunk_by(|_, &next| is_continuation(next)) {
            observer.on_output(
                marks_of(origin, observer).external(cell).len(),
                origin.map(|it| it.advance(at)),
            );
            at += cell.len();
        }
    });
    spelled
}
