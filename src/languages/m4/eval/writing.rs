//! Text on its way to the output or a diversion.

use crate::engine::{Channel, CopyKind, Host, TextCopy};
use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::message::{Message, Result};
use crate::languages::m4::state::{Diversion, Location, Output};
use crate::languages::m4::text::{Slice, lossy};
use crate::source::{Position, replace_invalid, whole_characters};
use std::io;

/// Each page of a buffer costs a short run more than a write does.
const FLUSH_BYTES: usize = 8 << 10;

/// Memory is tested for this much room each time that half as much has been diverted.
const HEADROOM_BYTES: usize = 128 << 20;

impl Output {
    #[inline(always)]
    fn write(
        &mut self,
        bytes: &[u8],
        origin: Option<Position>,
        is_inspected: bool,
        cx: &mut Context,
    ) {
        match self.number() {
            ..0 => {}
            _ if is_inspected => self.write_inspected(bytes, origin, cx),
            0 => self.unsent.push(bytes, None),
            _ => self.current.last.push(bytes, None),
        }
    }

    #[inline(never)]
    fn write_inspected(&mut self, bytes: &[u8], origin: Option<Position>, cx: &mut Context) {
        self.written.write(bytes);
        self.written.mark_sent();
        let (number, len) = (self.number(), bytes.len());
        if number == 0 {
            self.unsent.push(bytes, None);
            if cx.tracks_text {
                cx.watcher.output(len, origin);
            }
            return;
        }
        let by = || TextCopy {
            name: format!("diversion {number}"),
            how: "held it".into(),
            called_at: None,
        };
        let origin = origin.map(|origin| match cx.tracks_text {
            true => cx.watcher.copied(origin, len, CopyKind::Deferral, &by),
            false => origin,
        });
        self.current.last.push(bytes, origin);
    }
}

impl M4 {
    /// Writes the next `len` bytes of the input.
    #[inline(always)]
    pub(super) fn write_input(&mut self, len: usize, cx: &mut Context) -> Result {
        if self.output.number() < 0 {
            self.input.skip(len);
            return Ok(());
        }
        if self.sync_lines.is_on {
            let location = self.locate_next(cx)?;
            self.collect(len);
            return self.write_token(location, cx);
        }
        let (is_inspected, output) = (self.is_inspected(), &mut self.output);
        self.input.take(len, |bytes, origin| {
            output.write(bytes, origin, is_inspected, cx)
        });
        self.after_writing(cx)
    }

    /// Writes the token that has been gathered, while no call is open. It started at `start`.
    #[inline(never)]
    pub(super) fn write_token(&mut self, start: Location, cx: &mut Context) -> Result {
        let mut token = std::mem::take(&mut self.arguments.text);
        if self.sync_lines.is_on && self.output.number() >= 0 {
            let file = self.locate(cx)?.file;
            let line = self
                .sync_lines
                .before(token.bytes(), start.line, self.files.name(file));
            self.output.write(&line, None, self.is_inspected(), cx);
        }
        self.write_slice(token.whole(), cx)?;
        token.truncate(0);
        self.arguments.text = token;
        Ok(())
    }

    pub(in crate::languages::m4) fn write_slice(
        &mut self,
        slice: Slice,
        cx: &mut Context,
    ) -> Result {
        let (is_inspected, output) = (self.is_inspected(), &mut self.output);
        slice.each_run(|bytes, origin| output.write(bytes, origin, is_inspected, cx));
        self.after_writing(cx)
    }

    /// Writes text that has no origin.
    pub(in crate::languages::m4) fn write_bytes(
        &mut self,
        bytes: &[u8],
        cx: &mut Context,
    ) -> Result {
        self.output.write(bytes, None, self.is_inspected(), cx);
        self.after_writing(cx)
    }

    #[inline(always)]
    fn after_writing(&mut self, cx: &mut Context) -> Result {
        if self.output.current.is_last_full() {
            self.output.unchecked_bytes += self.output.current.seal();
            self.check_memory()?;
        }
        if self.output.unsent.len() >= FLUSH_BYTES || self.settings.is_unbuffered {
            self.flush(cx.host)?;
        }
        Ok(())
    }

    /// Diversions have no limit of their own, and an allocation that failed would abort the process.
    fn check_memory(&mut self) -> Result {
        if self.output.unchecked_bytes >= HEADROOM_BYTES / 2 {
            self.output.unchecked_bytes = 0;
            let mut room = Vec::<u8>::new();
            if room.try_reserve_exact(HEADROOM_BYTES).is_err() {
                return Err(Message::new(&[b"memory exhausted by diverted text"]).into());
            }
            std::hint::black_box(room);
        }
        Ok(())
    }

    /// Hands the output to the host. The debugger is given whole characters, and `?` for each other byte.
    pub(in crate::languages::m4) fn flush(&mut self, host: &mut dyn Host) -> io::Result<()> {
        let len = match self.is_inspected() {
            true => whole_characters(self.output.unsent.bytes()),
            false => self.output.unsent.len(),
        };
        self.send(len, host)
    }

    pub(in crate::languages::m4) fn send(
        &mut self,
        len: usize,
        host: &mut dyn Host,
    ) -> io::Result<()> {
        let text = &self.output.unsent.bytes()[..len];
        let sent = match self.is_inspected() {
            _ if len == 0 => return Ok(()),
            true => host.write(Channel::Output, replace_invalid(text).as_bytes()),
            false => host.write(Channel::Output, text),
        };
        let rest = self.output.unsent.bytes()[len..].to_vec();
        self.output.unsent.truncate(0);
        self.output.unsent.push(&rest, None);
        sent
    }

    /// Writes to a channel other than the output, after all the output so far.
    pub(in crate::languages::m4) fn write_aside(
        &mut self,
        channel: Channel,
        text: &[u8],
        host: &mut dyn Host,
    ) -> io::Result<()> {
        self.flush(host)?;
        host.write(channel, text)
    }

    /// Writes to the output, whatever the diversion, as a command does.
    pub(in crate::languages::m4) fn write_undiverted(
        &mut self,
        text: &[u8],
        origin: Option<Position>,
        cx: &mut Context,
    ) {
        self.output.unsent.push(text, None);
        if cx.tracks_text {
            cx.watcher.output(text.len(), origin);
        }
    }

    pub(in crate::languages::m4) fn divert(&mut self, number: i32) {
        if number != self.output.number() {
            self.output.divert(number);
            self.sync_lines.forget();
        }
    }

    pub(in crate::languages::m4) fn undivert_all(&mut self, cx: &mut Context) -> Result {
        self.output
            .take_all()
            .try_for_each(|diversion| self.undivert(diversion, cx))
    }

    pub(in crate::languages::m4) fn undivert(
        &mut self,
        diversion: Diversion,
        cx: &mut Context,
    ) -> Result {
        if self.output.number() < 0 {
            return Ok(());
        }
        self.sync_lines.forget();
        if self.output.number() > 0 && !self.is_inspected() {
            self.output.current.append(diversion);
            return self.after_writing(cx);
        }
        let caller = self
            .frames
            .last()
            .map(|it| (it.definition.clone(), self.frames.last_call()));
        for block in diversion.blocks() {
            let Some((definition, called_at)) = caller.as_ref().filter(|_| cx.tracks_text) else {
                self.write_slice(block.whole(), cx)?;
                continue;
            };
            let by = || TextCopy {
                name: lossy(&definition.name),
                how: "brought it back".into(),
                called_at: *called_at,
            };
            let mut block = block.clone();
            block.relabel(|origin, len| cx.watcher.copied(origin, len, CopyKind::Transfer, &by));
            self.write_slice(block.whole(), cx)?;
        }
        Ok(())
    }
}
