//! The value of some text in a frame, for `:print` and for conditions.

use crate::engine::{
    Channel, Engine, Event, Failure, Fault, Host, Observer, Reply, Request, RunState,
};
use crate::source::{ReadError, SourceId, Sources};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

const MAX_VALUE_BYTES: usize = 16 << 20;

/// A short evaluation is finished, so that an interrupt does not make a condition fail.
const UNINTERRUPTED_STEPS: u64 = 1 << 20;

/// Runs what [`Engine::fork_to_evaluate`] gave. The value has no final newline.
pub fn evaluate(
    mut fork: impl Engine,
    interrupted: &AtomicBool,
    host: &mut dyn Host,
) -> Result<String, Box<Fault>> {
    let mut collector = Collector {
        host,
        value: String::new(),
        fault: None,
    };
    let mut observer = Interruptible {
        interrupted,
        steps: 0,
    };
    let result = fork.run(&mut collector, &mut observer);
    let cause = match (collector.fault, result) {
        (Some(fault), _) | (None, Err(Failure::Fault(fault))) => return Err(fault),
        (None, Err(failure)) => failure.to_string(),
        (None, Ok(RunState::Paused)) => "interrupted".into(),
        (None, Ok(RunState::Finished)) => {
            let value = collector.value;
            return Ok(value.strip_suffix('\n').unwrap_or(&value).to_owned());
        }
    };
    Err(Fault::bare(cause).into())
}

struct Interruptible<'a> {
    interrupted: &'a AtomicBool,
    steps: u64,
}

impl Observer for Interruptible<'_> {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        self.steps += 1;
        self.steps > UNINTERRUPTED_STEPS && self.interrupted.load(Ordering::Relaxed)
    }
}

/// A host that keeps the output, and the first fault that the language recovers from.
struct Collector<'a> {
    host: &'a mut dyn Host,
    value: String,
    fault: Option<Box<Fault>>,
}

impl Host for Collector<'_> {
    fn sources(&mut self) -> &mut Sources {
        self.host.sources()
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        if channel != Channel::Output {
            return self.host.write(channel, text);
        }
        if self.value.len() + text.len() > MAX_VALUE_BYTES {
            let size = MAX_VALUE_BYTES >> 20;
            return Err(io::Error::other(format!("the value is over {size} MiB")));
        }
        self.value.push_str(&String::from_utf8_lossy(text));
        Ok(())
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.fault.get_or_insert_with(|| fault.clone().into());
        Ok(())
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        self.host.open(name, from)
    }

    /// A condition or a display is evaluated again at every stop, and on the way back.
    fn ask(&mut self, serial: u64, request: &Request) -> io::Result<Reply> {
        match request.has_effects() {
            true => Ok(Reply::Forbidden(
                "a value may have no effect outside the run; type it as a line",
            )),
            false => self.host.ask(serial, request),
        }
    }
}
