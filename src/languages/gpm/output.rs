//! Handing output to the host.

use super::Gpm;
use crate::engine::excerpt::{self, MAX_SHOWN_BYTES};
use crate::engine::{Channel, FLUSH_BYTES, Host, Observer};
use crate::source::each_run;
use std::io;

/// The output lies at the foot of the collecting stack. This says how much of it has gone.
#[derive(Clone, Copy, Default)]
pub struct Outflow {
    /// Bytes that are still on the stack, though the host has them.
    sent: usize,
    /// Bytes that have left the stack. Only differences matter, so it may wrap.
    dropped: u32,
}

impl Outflow {
    #[inline(always)]
    pub fn dropped(self) -> u32 {
        self.dropped
    }
}

impl Gpm {
    /// Hands over the output if there is plenty, or if the observer must hear of it before the next event.
    #[inline(always)]
    pub(super) fn send_when_due<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> io::Result<()> {
        let due = if O::TRACKS_TEXT {
            self.collecting.output_len() > self.outflow.sent
        } else {
            self.collecting.text.len() > FLUSH_BYTES && self.collecting.calls.is_empty()
        };
        if due {
            self.send(host, observer)
        } else {
            Ok(())
        }
    }

    /// Hands over all the output so far.
    #[inline(never)]
    pub(super) fn send<O: Observer>(
        &mut self,
        host: &mut dyn Host,
        observer: &mut O,
    ) -> io::Result<()> {
        let range = self.outflow.sent..self.collecting.output_len();
        self.outflow.sent = range.end;
        let text = &self.collecting.text;
        let fresh = &text.bytes[range.clone()];
        if O::TRACKS_TEXT {
            self.tell_origins(range, observer);
        }
        match fresh {
            [] => {}
            _ if fresh.is_ascii() => host.write(Channel::Output, fresh)?,
            _ => host.write(Channel::Output, self.marks.external(fresh).as_bytes())?,
        }
        // The latest output stays, so that a return can show its result.
        if self.collecting.calls.is_empty() && text.len() > 4 * MAX_SHOWN_BYTES {
            let old = text.len() - MAX_SHOWN_BYTES;
            self.collecting.text.drop_front(old);
            self.outflow = Outflow {
                sent: MAX_SHOWN_BYTES,
                dropped: self.outflow.dropped.wrapping_add(old as u32),
            };
        }
        Ok(())
    }

    fn tell_origins(&self, range: std::ops::Range<usize>, observer: &mut impl Observer) {
        let text = &self.collecting.text;
        each_run(&text.bytes, &text.pieces, range, |run, origin| {
            observer.on_output(
                if run.is_ascii() {
                    run.len()
                } else {
                    self.marks.external(run).len()
                },
                origin,
            );
        });
    }

    /// What has been written since `point`, or the end of that if it is long.
    pub(super) fn result_since(&self, point: u32) -> String {
        let len = self
            .outflow
            .dropped
            .wrapping_add(self.collecting.text.len() as u32)
            .wrapping_sub(point) as usize;
        excerpt::result(&self.collecting.text.bytes, len, |result| {
            self.marks.external(result)
        })
    }
}
