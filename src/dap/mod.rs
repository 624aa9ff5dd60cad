//! The debug adapter: a front end that serves an editor by the Debug Adapter Protocol.
//!
//! One thread reads, so that a run can be paused; one holds the session; and one writes.

mod adapter;
mod breakpoint_table;
mod editor_screen;
mod inbox;
mod outbox;
mod positions;
mod protocol;
mod variable_tree;

use crate::session::{Action, Options};
use adapter::Adapter;
use inbox::Inbox;
use outbox::Outbox;
use protocol::{Category, MessageReader, Request};
use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Once the editor has gone, the adapter has this long to finish, and as long again if interrupted.
const GRACE: Duration = Duration::from_secs(2);

/// What an editor asks to have debugged.
pub enum Target<'a> {
    /// A file that stands for a command.
    Program(&'a str),
    /// The words of a language's command.
    Command(&'a [String]),
}

/// Gives the job that a target stands for, or says why there is none.
pub type JobParser = fn(Target) -> Result<(Options, Vec<Action>), String>;

/// The editor's streams.
pub struct Connection {
    pub input: Box<dyn Read>,
    pub output: Box<dyn Write + Send>,
    /// Whatever else is written to this process's standard output.
    pub stray_output: Box<dyn Read + Send>,
}

/// Serves an editor until it disconnects, or closes its stream.
pub fn serve(connection: Connection, parse_job: JobParser) -> io::Result<()> {
    let (inbox, outbox) = (Inbox::default(), Outbox::start(connection.output)?);
    outbox.forward(connection.stray_output, Category::Stdout)?;
    let (is_serving, has_ended) = mpsc::channel::<()>();
    let ends = (inbox.clone(), outbox.clone());
    thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || {
            Adapter::new(ends.0, ends.1, parse_job).run();
            drop(is_serving);
        })?;

    let farewell = read_requests(connection.input, &inbox);
    inbox.close();
    // The adapter may be waiting for a command of m4's, which nothing interrupts.
    if has_ended.recv_timeout(GRACE) == Err(mpsc::RecvTimeoutError::Timeout) {
        inbox.abandon();
        let _ = has_ended.recv_timeout(GRACE);
    }
    if let Ok(Some(disconnect)) = &farewell {
        outbox.respond(disconnect, Ok(None));
    }
    outbox.flush(GRACE);
    farewell.map(drop)
}

/// Gives the request to disconnect, if that is what ended the reading.
fn read_requests(input: impl Read, inbox: &Inbox) -> io::Result<Option<Request>> {
    let mut reader = MessageReader::new(BufReader::new(input));
    while let Some(message) = reader.read()? {
        match message {
            Ok(request) if request.command == "disconnect" => return Ok(Some(request)),
            message => inbox.push(message),
        }
    }
    Ok(None)
}
