//! Numbers the messages to the editor and writes them, in the order in which they were sent.

use super::protocol::{Body, Category, Outgoing, Request, RequestError};
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

/// A run that writes faster than the editor reads is held up after so many pieces.
const MAX_WAITING: usize = 256;

/// The 903 writes a character at a time, so output is gathered for this long, up to this size.
const GATHERING_TIME: Duration = Duration::from_millis(20);
const MAX_OUTPUT_BYTES: usize = 64 << 10;

enum Item {
    Message(Outgoing),
    Output(Category, String),
    /// Its sender is dropped once all before it has been written.
    Marker(mpsc::Sender<()>),
}

#[derive(Clone)]
pub struct Outbox(SyncSender<Item>);

impl Outbox {
    pub fn start(stream: Box<dyn Write + Send>) -> io::Result<Self> {
        let (sender, receiver) = mpsc::sync_channel(MAX_WAITING);
        thread::Builder::new().spawn(move || write_all(&receiver, stream))?;
        Ok(Self(sender))
    }

    pub fn respond(&self, request: &Request, result: Result<Body, RequestError>) {
        self.send(Item::Message(Outgoing::Response {
            request_seq: request.seq,
            command: request.command.clone(),
            result,
        }));
    }

    pub fn event(&self, name: &'static str, body: impl Into<Option<Value>>) {
        self.send(Item::Message(Outgoing::Event(name, body.into())));
    }

    pub fn output(&self, category: Category, mut text: &str) {
        while !text.is_empty() {
            let piece;
            (piece, text) = text.split_at(text.floor_char_boundary(MAX_OUTPUT_BYTES));
            self.send(Item::Output(category, piece.into()));
        }
    }

    /// Outputs text that is whole lines, but may lack its last newline.
    pub fn output_lines(&self, category: Category, text: &str) {
        self.output(category, &as_lines(text));
    }

    /// Outputs all that `stream` ever gives.
    pub fn forward(&self, stream: Box<dyn Read + Send>, category: Category) -> io::Result<()> {
        let (outbox, lines) = (self.clone(), BufReader::new(stream).split(b'\n'));
        let forward = move || {
            for line in lines.map_while(Result::ok) {
                outbox.output(category, &(String::from_utf8_lossy(&line) + "\n"));
            }
        };
        thread::Builder::new().spawn(forward).map(drop)
    }

    /// Waits until all that has been sent is written, unless the editor has stopped reading.
    pub fn flush(&self, limit: Duration) {
        let ((marker, is_written), outbox) = (mpsc::channel(), self.clone());
        let _ = thread::Builder::new().spawn(move || outbox.send(Item::Marker(marker)));
        let _ = is_written.recv_timeout(limit);
    }

    /// If the writer has gone, so has the editor, and the reader is about to find that out.
    fn send(&self, item: Item) {
        let _ = self.0.send(item);
    }
}

/// The text with a last newline, unless it is empty.
pub fn as_lines(text: &str) -> String {
    match text.is_empty() || text.ends_with('\n') {
        true => text.into(),
        false => format!("{text}\n"),
    }
}

fn write_all(items: &Receiver<Item>, mut stream: impl Write) -> io::Result<()> {
    let (mut next, mut seq) = (None, 0);
    while let Some(item) = next.take().or_else(|| items.recv().ok()) {
        let message = match item {
            Item::Message(message) => message,
            Item::Output(category, mut text) => {
                next = gather(items, category, &mut text);
                let body = json!({"category": category, "output": text});
                Outgoing::Event("output", Some(body))
            }
            Item::Marker(marker) => {
                drop(marker);
                continue;
            }
        };
        seq += 1;
        stream.write_all(message.frame(seq).as_bytes())?;
        stream.flush()?;
    }
    Ok(())
}

/// Adds the output that follows to `text`, and gives the item that ended it.
fn gather(items: &Receiver<Item>, category: Category, text: &mut String) -> Option<Item> {
    let start = Instant::now();
    while text.len() < MAX_OUTPUT_BYTES {
        let time_left = GATHERING_TIME.checked_sub(start.elapsed())?;
        match items.recv_timeout(time_left).ok()? {
            Item::Output(of_more, more) if of_more == category => *text += &more,
            other => return Some(other),
        }
    }
    None
}
