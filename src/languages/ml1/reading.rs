//! Keeping the source text supplied, and no longer than it need be.

use super::Ml1;
use super::input::Reading;
use crate::engine::{Failure, Host};
use crate::source::{Piece, Span};

/// Source text that has been dealt with is dropped once there is this much.
const STALE_SOURCE: usize = 16 * 1024;

impl Ml1 {
    /// Adds to the source text, unless the input has ended.
    pub(super) fn read_more(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        loop {
            if self.input.is_drained() {
                self.values.output.send(&mut self.variables, host)?;
                self.sweep(host);
            }
            let reading = self
                .input
                .read(&mut self.stack.source, &mut self.variables, host)?;
            self.stack.cursor_mut().end = self.stack.source.len();
            match reading {
                _ if !self.has_room_for(0) => return Err(self.out_of_storage(host)),
                Reading::Whole | Reading::Ended => return Ok(()),
                Reading::Partial => {}
                Reading::IllegalCharacter => return self.report_illegal_character(host),
                Reading::NoSuchStream => return Err(self.no_such_stream(host)),
            }
        }
    }

    /// The MCGO that began a search stays, for the message if the search fails.
    #[inline]
    pub(super) fn drop_stale_source(&mut self) {
        let ([cursor], source) = (&mut self.stack.cursors[..], &mut self.stack.source) else {
            return;
        };
        if cursor.at >= STALE_SOURCE.max(source.len() / 2) && cursor.seeks.is_none() {
            source.drop_front(cursor.at);
            (cursor.at, cursor.end) = (0, source.len());
            self.search.forget_ends();
        }
    }

    /// Lets the host forget the input that no message can point at any more.
    fn sweep(&self, host: &mut dyn Host) {
        if !host.sources().wants_sweep(self.storage() / 256) {
            return;
        }
        let slots = self.environment.names.slots();
        let definitions = slots
            .flat_map(|slot| slot.locals.iter().chain(&slot.global))
            .map(|entry| &entry.definition);
        let defined = definitions.flat_map(|definition| {
            definition
                .replacement
                .pieces
                .iter()
                .copied()
                .map(Piece::span)
                .chain(definition.defined_at.map(Span::at))
        });
        let unfinished = self.stack.source.pieces.iter().copied().map(Piece::span);
        host.sources()
            .sweep(defined.chain(unfinished).chain(self.input.spans()));
    }
}
