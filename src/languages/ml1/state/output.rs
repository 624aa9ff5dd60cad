//! The output streams and the listing.

use crate::engine::{Channel, Host, Observer, OutputBuffer};
use crate::languages::ml1::environment::{SystemVariable, VariableStore, may_watch};
use crate::languages::ml1::lexical::STARTLINE;
use std::borrow::Cow;
use std::io;

/// The streams that S21 has a bit for, lowest first.
pub const OUTPUTS: [Channel; 4] = [
    Channel::Output,
    Channel::Other(2),
    Channel::Other(3),
    Channel::Other(4),
];
pub const LISTING: Channel = Channel::Other(0);

const NUMBERED_LISTING: i64 = 2;

/// Output is sent before any S variable that controls it changes, so it can be sent a block at a
/// time.
#[derive(Clone, Debug)]
pub struct Output {
    buffer: OutputBuffer,
    /// Whether the text that has been sent ends inside a line.
    is_in_line: bool,
    streams: usize,
    has_listing: bool,
}

impl Output {
    pub fn new(streams: usize, has_listing: bool) -> Self {
        Self {
            buffer: OutputBuffer::default(),
            is_in_line: false,
            streams,
            has_listing,
        }
    }

    #[inline]
    pub fn send_if_full(
        &mut self,
        variables: &mut VariableStore,
        host: &mut dyn Host,
    ) -> io::Result<()> {
        if self.buffer.is_full() {
            self.send(variables, host)
        } else {
            Ok(())
        }
    }

    pub fn send(&mut self, variables: &mut VariableStore, host: &mut dyn Host) -> io::Result<()> {
        let written = self.write_streams(variables, host);
        self.buffer.mark_sent();
        written
    }

    fn write_streams(
        &mut self,
        variables: &mut VariableStore,
        host: &mut dyn Host,
    ) -> io::Result<()> {
        let (line, at_line_start) = (
            self.line_number(variables),
            self.line_start_flags(variables),
        );
        let text = without_startlines(self.buffer.unsent());
        let Some(&last) = text.last() else {
            return Ok(());
        };
        let was_in_line = std::mem::replace(&mut self.is_in_line, last != b'\n');
        let earlier_line = std::mem::replace(&mut variables[SystemVariable::OutputLine], line);
        variables[SystemVariable::AtLineStart] = at_line_start;
        for (bit, channel) in OUTPUTS.into_iter().enumerate() {
            if self.selected(variables) >> bit & 1 != 0 {
                host.write(channel, &text)?;
            }
        }
        match variables[SystemVariable::Listing] {
            _ if !self.has_listing => Ok(()),
            0 => Ok(()),
            NUMBERED_LISTING => host.write(LISTING, &numbered(&text, earlier_line, was_in_line)),
            _ => host.write(LISTING, &text),
        }
    }

    pub fn buffer(&self) -> &OutputBuffer {
        &self.buffer
    }

    #[inline(always)]
    pub fn write<O: Observer>(&mut self, text: &[u8], variables: &VariableStore, observer: &mut O) {
        if may_watch::<O>() {
            self.notify_changes(text, variables, observer);
        }
        self.buffer.write(text);
    }

    /// Tells the observer if writing `text` will change S19 or S24.
    #[inline]
    fn notify_changes(&self, text: &[u8], variables: &VariableStore, observer: &mut impl Observer) {
        let Some(end) = text.iter().rposition(|&byte| byte != STARTLINE) else {
            return;
        };
        let is_in_line = self
            .last_unsent()
            .map_or(self.is_in_line, |byte| byte != b'\n');
        if !is_in_line || memchr::memchr(b'\n', &text[..end]).is_some() {
            SystemVariable::OutputLine.notify(observer);
        }
        if self.flags_after(text[end], variables) != self.line_start_flags(variables) {
            SystemVariable::AtLineStart.notify(observer);
        }
    }

    /// The value of S19, counting the output that is not yet sent.
    pub fn line_number(&self, variables: &VariableStore) -> i64 {
        let unsent = self.buffer.unsent();
        let last = unsent.iter().rposition(|&byte| byte != STARTLINE);
        let lines_begun = last.map_or(0, |last| {
            bytecount::count(&unsent[..last], b'\n') + usize::from(!self.is_in_line)
        });
        variables[SystemVariable::OutputLine].saturating_add(lines_begun as i64)
    }

    /// The value of S24, counting the output that is not yet sent.
    pub fn line_start_flags(&self, variables: &VariableStore) -> i64 {
        match self.last_unsent() {
            Some(last) => self.flags_after(last, variables),
            None => variables[SystemVariable::AtLineStart],
        }
    }

    /// The value of S24 if `last` were the last byte of the output.
    fn flags_after(&self, last: u8, variables: &VariableStore) -> i64 {
        let (flags, selected) = (
            variables[SystemVariable::AtLineStart],
            self.selected(variables),
        );
        if last == b'\n' {
            flags | selected
        } else {
            flags & !selected
        }
    }

    /// The last unsent byte that is not a startline.
    #[inline]
    fn last_unsent(&self) -> Option<u8> {
        self.buffer
            .unsent()
            .iter()
            .copied()
            .rfind(|&byte| byte != STARTLINE)
    }

    /// A bit for each stream that exists and is switched on.
    fn selected(&self, variables: &VariableStore) -> i64 {
        let second = i64::from(variables[SystemVariable::AlsoSecondOutput] != 0) << 1;
        (variables[SystemVariable::OutputStreams] | second) & ((1 << self.streams) - 1)
    }
}

pub fn without_startlines(text: &[u8]) -> Cow<'_, [u8]> {
    match memchr::memchr(STARTLINE, text) {
        Some(_) => text
            .iter()
            .copied()
            .filter(|&byte| byte != STARTLINE)
            .collect(),
        None => text.into(),
    }
}

fn numbered(text: &[u8], mut number: i64, is_in_line: bool) -> Vec<u8> {
    let mut listing = Vec::new();
    for (index, line) in text.split_inclusive(|&byte| byte == b'\n').enumerate() {
        if index > 0 || !is_in_line {
            number = number.saturating_add(1);
            listing.extend(format!("{number:5}.   ").bytes());
        }
        listing.extend(line);
    }
    listing
}
