//! Traces and debugging messages, in the form that Autoconf parses.

use crate::engine::{Channel, Reply, Request};
use crate::languages::m4::context::Context;
use crate::languages::m4::debug_flags::DebugFlag;
use crate::languages::m4::message::{Message, Result};
use crate::languages::m4::state::{Location, Mark};
use crate::languages::m4::text::Text;
use crate::languages::m4::{DebugFlags, M4};
use std::num::NonZeroU64;

const DEBUG_FILE: Channel = Channel::Other(0);

#[derive(Clone)]
pub struct Tracer {
    pub flags: DebugFlags,
    /// With none, traces are discarded.
    channel: Option<Channel>,
    pub calls: u64,
    /// The line so far. It is written once the call has its result.
    pub line: Vec<u8>,
    /// Set by `patsubst`, whose result GNU m4 shows even if it is empty.
    pub shows_empty_result: bool,
}

impl Tracer {
    pub fn new(flags: DebugFlags) -> Self {
        Self {
            flags,
            channel: Some(Channel::Monitor),
            calls: 0,
            line: Vec::new(),
            shows_empty_result: false,
        }
    }

    /// Gives the number of a new call, if it is to be traced.
    #[inline(always)]
    pub fn count_call(&mut self, is_traced: bool) -> Option<NonZeroU64> {
        self.calls += 1;
        NonZeroU64::new(self.calls).filter(|_| is_traced || self.flags.has(DebugFlag::TraceAll))
    }
}

impl M4 {
    #[inline(never)]
    pub(super) fn trace_name(&mut self, id: NonZeroU64, cx: &mut Context) -> Result {
        if !self.tracer.flags.has(DebugFlag::Stages) {
            return Ok(());
        }
        self.begin_trace(id);
        self.end_trace(b" ...", cx)
    }

    #[inline(never)]
    pub(super) fn trace_arguments(
        &mut self,
        id: NonZeroU64,
        mark: Mark,
        cx: &mut Context,
    ) -> Result {
        self.begin_trace(id);
        self.tracer.shows_empty_result = false;
        let (arguments, mut line) = (
            self.arguments.since(mark),
            std::mem::take(&mut self.tracer.line),
        );
        if self.tracer.flags.has(DebugFlag::Arguments) && arguments.len() > 0 {
            let builtin = self.frames.top().definition.builtin();
            let takes_builtins = builtin.is_some_and(|it| it.takes_builtins());
            for (index, argument) in arguments.iter().enumerate() {
                line.extend(if index == 0 { &b"("[..] } else { b", " });
                match argument.builtin.filter(|_| takes_builtins) {
                    Some(builtin) => line.extend(builtin.token().as_bytes()),
                    None if argument.is_flat() => {
                        self.trace_text(argument.slice.bytes(), &mut line)
                    }
                    None => self.trace_text(Text::bytes(&argument.to_text()), &mut line),
                }
            }
            line.push(b')');
        }
        self.tracer.line = line;
        match self.tracer.flags.has(DebugFlag::Stages) {
            true => self.end_trace(b" -> ???", cx),
            false => Ok(()),
        }
    }

    #[inline(never)]
    pub(super) fn trace_result(&mut self, id: NonZeroU64, mark: Mark, cx: &mut Context) -> Result {
        let mut rest = Vec::new();
        if self.tracer.flags.has(DebugFlag::Stages) {
            self.begin_trace(id);
            if self.arguments.since(mark).len() > 0 {
                rest.extend(b"(...)");
            }
        }
        if self.tracer.flags.has(DebugFlag::Expansion) {
            let result = self.input.text_above(self.frames.top().floor);
            if !result.is_empty() || self.tracer.shows_empty_result {
                rest.extend(b" -> ");
                self.trace_text(&result, &mut rest);
            }
        }
        self.end_trace(&rest, cx)
    }

    fn trace_text(&self, text: &[u8], line: &mut Vec<u8>) {
        let quotes = Some(self.syntax.quotes()).filter(|_| self.tracer.flags.has(DebugFlag::Quote));
        line.extend(quotes.map_or(&[][..], |it| &it.open));
        match self.settings.max_traced_len.and_then(|len| text.get(..len)) {
            Some(start) => line.extend(start.iter().chain(b"...")),
            None => line.extend(text),
        }
        line.extend(quotes.map_or(&[][..], |it| &it.close));
    }

    fn begin_trace(&mut self, id: NonZeroU64) {
        let frame = self.frames.top();
        let mut line = self.debug_heading(b"m4trace:", frame.location);
        line.extend(format!("-{}- ", self.calls.len()).as_bytes());
        if self.tracer.flags.has(DebugFlag::CallId) {
            line.extend(format!("id {id}: ").as_bytes());
        }
        self.tracer
            .line
            .extend(line.iter().chain(&*frame.definition.name));
    }

    fn end_trace(&mut self, rest: &[u8], cx: &mut Context) -> Result {
        let mut line = std::mem::take(&mut self.tracer.line);
        line.extend(rest);
        line.push(b'\n');
        self.write_debug(&line, cx)?;
        line.clear();
        self.tracer.line = line;
        Ok(())
    }

    fn debug_heading(&self, kind: &[u8], location: Location) -> Vec<u8> {
        let (mut heading, flags) = (kind.to_vec(), self.tracer.flags);
        if location.line > 0 && flags.has(DebugFlag::File) {
            heading.extend(self.files.name(location.file).iter().chain(b":"));
        }
        if location.line > 0 && flags.has(DebugFlag::Line) {
            heading.extend(
                itoa::Buffer::new()
                    .format(location.line)
                    .bytes()
                    .chain([b':']),
            );
        }
        heading.push(b' ');
        heading
    }

    /// Says something that `flag` asks for.
    pub(super) fn debug_message(
        &mut self,
        flag: DebugFlag,
        text: &[&[u8]],
        location: Location,
        cx: &mut Context,
    ) -> Result {
        if !self.tracer.flags.has(flag) {
            return Ok(());
        }
        let line = [
            self.debug_heading(b"m4debug:", location),
            text.concat(),
            b"\n".into(),
        ];
        self.write_debug(&line.concat(), cx)
    }

    pub(in crate::languages::m4) fn write_debug(
        &mut self,
        text: &[u8],
        cx: &mut Context,
    ) -> Result {
        match self.tracer.channel {
            Some(channel) => Ok(self.write_aside(channel, text, cx.host)?),
            None => Ok(()),
        }
    }

    /// An empty path discards the traces, and none sends them to standard error.
    pub(in crate::languages::m4) fn set_debug_file(
        &mut self,
        path: Option<&[u8]>,
        name: &[u8],
        asked_at: Option<Location>,
        cx: &mut Context,
    ) -> Result {
        let Some(path @ [_, ..]) = path else {
            self.tracer.channel = path.is_none().then_some(Channel::Monitor);
            return Ok(());
        };
        let request = Request::Redirect {
            path: path.into(),
            is_operand: asked_at.is_none(),
        };
        match self.ask(request, path, cx)? {
            Reply::Done => self.tracer.channel = Some(DEBUG_FILE),
            reply => {
                let message =
                    Message::about_file("cannot set debug file", name, &reply.into_cause());
                self.warn(message.at(asked_at.unwrap_or_default()), cx)?;
            }
        }
        Ok(())
    }
}
