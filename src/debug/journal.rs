//! A record of a run's input and output, so that a replay reads the same files, and writes and runs nothing twice.

use crate::engine::{Channel, Fault, Host, Reply, Request};
use crate::source::{ReadError, SourceId, Sources};
use foldhash::HashMap;
use indexmap::IndexMap;
use std::cell::{Cell, RefCell};
use std::io;
use std::rc::Rc;

/// The whole output is kept, so it must have a bound.
const MAX_OUTPUT_BYTES: usize = 256 << 20;

/// How much a run has written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OutputCounts {
    pub output: usize,
    /// Messages on the other channels.
    messages: usize,
    pub faults: usize,
}

#[derive(Clone, Default)]
pub struct Journal {
    /// All the output, as far as the run has ever got.
    pub output: String,
    furthest: OutputCounts,
    pub opened: OpenedFiles,
    pub replies: Replies,
    /// The last that the language recovered from, on this pass or in a replay of it.
    pub latest_fault: Option<Rc<Fault>>,
}

/// What the system answered to each request. Copies share it, so a command is run by whichever gets to it first.
#[derive(Clone, Default)]
pub struct Replies(Rc<RefCell<HashMap<(u64, Request), Reply>>>);

impl Replies {
    pub fn get_or_ask(
        &self,
        serial: u64,
        request: &Request,
        ask: impl FnOnce() -> io::Result<Reply>,
    ) -> io::Result<Reply> {
        // A host whose runs are replayed keeps the files that it has opened.
        if let Request::Read { .. } = request {
            return ask();
        }
        let key = (serial, request.clone());
        if let Some(reply) = self.0.borrow().get(&key) {
            return Ok(reply.clone());
        }
        let reply = ask()?;
        self.0.borrow_mut().insert(key, reply.clone());
        Ok(reply)
    }

    /// A copy that keeps its new replies to itself.
    pub fn detached(&self) -> Self {
        Self(Rc::new(RefCell::clone(&self.0)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }
}

/// What each name meant when a text first asked for it.
#[derive(Clone, Default)]
pub struct OpenedFiles(IndexMap<(String, Option<SourceId>), Result<SourceId, ReadError>>);

impl OpenedFiles {
    pub fn open(
        &mut self,
        name: &str,
        from: Option<SourceId>,
        host: &mut dyn Host,
    ) -> Result<SourceId, ReadError> {
        let entry = self.0.entry((name.to_owned(), from));
        entry.or_insert_with(|| host.open(name, from)).clone()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Journal {
    pub fn check_output_len(len: usize) -> io::Result<()> {
        if len > MAX_OUTPUT_BYTES {
            let size = MAX_OUTPUT_BYTES >> 20;
            let cause = format!("the prompt keeps at most {size} MiB of output");
            return Err(io::Error::other(cause));
        }
        Ok(())
    }

    /// A copy that serves only a silent replay.
    pub fn without_output(&self) -> Self {
        Self {
            opened: self.opened.clone(),
            replies: self.replies.clone(),
            ..Self::default()
        }
    }

    /// Forgets what was written after `now`, because the run may go differently from there.
    pub fn truncate(&mut self, now: OutputCounts) {
        self.output.truncate(now.output);
        self.furthest = now;
    }
}

/// The host of a run under the debugger. It passes on only what the journal does not yet hold.
pub struct Recorder<'a> {
    pub host: &'a mut dyn Host,
    pub journal: &'a mut Journal,
    pub counts: &'a mut OutputCounts,
    /// Set by each fault that is reported, for the observer to see.
    pub reported: &'a Cell<bool>,
}

/// Adds one to `count`, and tells whether no earlier pass got so far.
fn is_new(count: &mut usize, furthest: &mut usize) -> bool {
    *count += 1;
    let is_new = count > furthest;
    *furthest = (*count).max(*furthest);
    is_new
}

impl Host for Recorder<'_> {
    fn sources(&mut self) -> &mut Sources {
        self.host.sources()
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        if channel != Channel::Output {
            let is_new = is_new(
                &mut self.counts.messages,
                &mut self.journal.furthest.messages,
            );
            return if is_new {
                self.host.write(channel, text)
            } else {
                Ok(())
            };
        }
        let fresh = text
            .get(self.journal.output.len() - self.counts.output..)
            .unwrap_or_default();
        Journal::check_output_len(self.counts.output + text.len())?;
        self.counts.output += text.len();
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
        self.journal.latest_fault = Some(fault.clone().into());
        if is_new(&mut self.counts.faults, &mut self.journal.furthest.faults) {
            self.host.report(fault)
        } else {
            Ok(())
        }
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        self.journal.opened.open(name, from, self.host)
    }

    fn ask(&mut self, serial: u64, request: &Request) -> io::Result<Reply> {
        self.journal
            .replies
            .get_or_ask(serial, request, || self.host.ask(serial, request))
    }
}
