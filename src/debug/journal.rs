//! A record of a run's dealings with the world, so that a replay reads the same and says nothing twice.

use crate::engine::{Channel, Fault, Host};
use crate::source::{ReadError, SourceId, Sources};
use indexmap::IndexMap;
use std::cell::Cell;
use std::io;

/// The whole output is kept, so it must have a bound.
const LONGEST_OUTPUT: usize = 256 << 20;

/// How much a run has said.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub output: usize,
    /// Messages on the other channels.
    messages: usize,
    pub faults: usize,
}

#[derive(Clone, Default)]
pub struct Journal {
    /// All the output, as far as the run has ever got.
    pub output: String,
    furthest: Tally,
    opened: IndexMap<(String, Option<SourceId>), Result<SourceId, ReadError>>,
}

impl Journal {
    /// Forgets what was said after `now`, because the run may go differently from there.
    pub fn forget_after(&mut self, now: Tally) {
        self.output.truncate(now.output);
        self.furthest = now;
    }
}

/// The host of a run under the debugger. It passes on only what the journal does not yet hold.
pub struct Recorder<'a> {
    pub host: &'a mut dyn Host,
    pub journal: &'a mut Journal,
    pub tally: &'a mut Tally,
    /// Set by each fault that is reported, for the lookout to see.
    pub reported: &'a Cell<bool>,
}

/// Counts one more, and tells whether that is further than ever before.
fn is_news(count: &mut usize, furthest: &mut usize) -> bool {
    *count += 1;
    let is_news = count > furthest;
    *furthest = (*count).max(*furthest);
    is_news
}

impl Host for Recorder<'_> {
    fn sources(&mut self) -> &mut Sources {
        self.host.sources()
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        if channel != Channel::Output {
            let is_news = is_news(
                &mut self.tally.messages,
                &mut self.journal.furthest.messages,
            );
            return if is_news {
                self.host.write(channel, text)
            } else {
                Ok(())
            };
        }
        let fresh = text
            .get(self.journal.output.len() - self.tally.output..)
            .unwrap_or_default();
        if self.tally.output + text.len() > LONGEST_OUTPUT {
            return Err(io::Error::other(format!(
                "the prompt keeps at most {} MiB of output",
                LONGEST_OUTPUT >> 20
            )));
        }
        self.tally.output += text.len();
        self.journal
            .output
            .push_str(&String::from_utf8_lossy(fresh));
        if fresh.is_empty() {
            Ok(())
        } else {
            self.host.write(channel, fresh)
        }
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.reported.set(true);
        if is_news(&mut self.tally.faults, &mut self.journal.furthest.faults) {
            self.host.report(fault)
        } else {
            Ok(())
        }
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        self.journal
            .opened
            .entry((name.to_owned(), from))
            .or_insert_with(|| self.host.open(name, from))
            .clone()
    }
}
