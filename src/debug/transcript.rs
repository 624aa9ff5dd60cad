//! What a replay writes, within bounds: its output, and its messages with their steps.

use crate::engine::{Channel, Failure, Fault};

/// Notes that one step writes in succession are one message, of at most so many bytes.
const MAX_NOTE_BYTES: usize = 8 << 10;

#[derive(Clone, Debug)]
pub struct Message {
    /// The step before it, or for the fault that ends a run, the end.
    pub step: u64,
    pub kind: MessageKind,
}

#[derive(Clone, Debug)]
pub enum MessageKind {
    /// Anything that is written to a channel other than the output.
    Note(String),
    /// A fault that the language recovered from.
    Recovered(Box<Fault>),
    Fatal(Box<Fault>),
}

#[derive(Default)]
pub struct Transcript {
    /// Its observer keeps this up to date.
    pub step: u64,
    pub output: Vec<u8>,
    /// With what there was no room for.
    pub output_len: usize,
    pub messages: Vec<Message>,
    pub messages_left_out: usize,
    pub has_fault: bool,
    max_output: usize,
    max_messages: usize,
}

impl Transcript {
    pub fn new(max_output: usize, max_messages: usize) -> Self {
        Self {
            max_output,
            max_messages,
            ..Self::default()
        }
    }

    pub fn write(&mut self, channel: Channel, text: &[u8]) {
        let text = String::from_utf8_lossy(text);
        if channel == Channel::Output {
            let room = self.max_output.saturating_sub(self.output_len);
            let kept = &text[..text.floor_char_boundary(room)];
            self.output.extend_from_slice(kept.as_bytes());
            self.output_len += text.len();
            return;
        }
        let mut rest = &*text;
        if let Some(Message {
            step,
            kind: MessageKind::Note(note),
        }) = self.messages.last_mut()
            && *step == self.step
        {
            note.push_str(take(&mut rest, MAX_NOTE_BYTES - note.len()));
        }
        while !rest.is_empty() {
            let note = take(&mut rest, MAX_NOTE_BYTES).into();
            self.add(MessageKind::Note(note), false);
        }
    }

    pub fn report(&mut self, fault: &Fault) {
        let is_first = !std::mem::replace(&mut self.has_fault, true);
        self.add(MessageKind::Recovered(fault.clone().into()), is_first);
    }

    pub fn fail(&mut self, failure: Failure) {
        let fault = match failure {
            Failure::Fault(fault) => fault,
            failure => Fault::bare(failure.to_string()).into(),
        };
        self.step += 1;
        self.add(MessageKind::Fatal(fault), true);
    }

    fn add(&mut self, kind: MessageKind, is_needed: bool) {
        match is_needed || self.messages.len() < self.max_messages {
            true => self.messages.push(Message {
                step: self.step,
                kind,
            }),
            false => self.messages_left_out += 1,
        }
    }
}

/// Takes as many whole characters as fit in `bytes` from the front of `text`.
fn take<'a>(text: &mut &'a str, bytes: usize) -> &'a str {
    let head;
    (head, *text) = text.split_at(text.floor_char_boundary(bytes));
    head
}
