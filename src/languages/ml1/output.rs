//! The output streams and the listing.

use super::alphabet::STARTLINE;
use super::variables::{System, Variables};
use crate::engine::{Channel, Host, OutputBuffer};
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

/// The S variables that steer output cannot change while any is unsent, so it is dealt out a block at a time.
#[derive(Clone, Debug)]
pub struct Output {
    pub outlet: OutputBuffer,
    is_in_line: bool,
    streams: usize,
    has_listing: bool,
}

impl Output {
    pub fn new(streams: usize, has_listing: bool) -> Self {
        Self {
            outlet: OutputBuffer::default(),
            is_in_line: false,
            streams,
            has_listing,
        }
    }

    #[inline]
    pub fn send_if_full(
        &mut self,
        variables: &mut Variables,
        host: &mut dyn Host,
    ) -> io::Result<()> {
        if self.outlet.is_full() {
            self.send(variables, host)
        } else {
            Ok(())
        }
    }

    pub fn send(&mut self, variables: &mut Variables, host: &mut dyn Host) -> io::Result<()> {
        let dealt = self.deal_out(variables, host);
        self.outlet.mark_sent();
        dealt
    }

    fn deal_out(&mut self, variables: &mut Variables, host: &mut dyn Host) -> io::Result<()> {
        let (line, at_line_start) = self.position(variables);
        let text = without_startlines(self.outlet.unsent());
        let Some(&last) = text.last() else {
            return Ok(());
        };
        let was_in_line = std::mem::replace(&mut self.is_in_line, last != b'\n');
        let earlier_line = std::mem::replace(&mut variables[System::OutputLine], line);
        variables[System::AtLineStart] = at_line_start;
        for (bit, channel) in OUTPUTS.into_iter().enumerate() {
            if self.selected(variables) >> bit & 1 != 0 {
                host.write(channel, &text)?;
            }
        }
        match variables[System::Listing] {
            _ if !self.has_listing => Ok(()),
            0 => Ok(()),
            NUMBERED_LISTING => host.write(LISTING, &numbered(&text, earlier_line, was_in_line)),
            _ => host.write(LISTING, &text),
        }
    }

    /// What S19 and S24 will be once all the output so far is sent.
    pub fn position(&self, variables: &Variables) -> (i64, i64) {
        let (line, at_line_start) = (
            variables[System::OutputLine],
            variables[System::AtLineStart],
        );
        let unsent = self.outlet.unsent();
        let Some(last) = unsent.iter().rposition(|&byte| byte != STARTLINE) else {
            return (line, at_line_start);
        };
        let lines_begun =
            memchr::memchr_iter(b'\n', &unsent[..last]).count() + usize::from(!self.is_in_line);
        let selected = self.selected(variables);
        let at_line_start = if unsent[last] == b'\n' {
            at_line_start | selected
        } else {
            at_line_start & !selected
        };
        (line.saturating_add(lines_begun as i64), at_line_start)
    }

    /// A bit for each stream that exists and is switched on.
    pub fn selected(&self, variables: &Variables) -> i64 {
        let second = i64::from(variables[System::AlsoSecondOutput] != 0) << 1;
        (variables[System::OutputStreams] | second) & ((1 << self.streams) - 1)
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
