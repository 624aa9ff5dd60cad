//! Reading undecoded input a block at a time.

use super::decoder::BLOCK_BYTES;
use super::{DecodeError, Decoder, escape, io_cause};
use std::io::{self, Read};
use std::rc::Rc;

/// A source that could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot read {}: {cause}", escape(name))]
pub struct ReadError {
    pub name: String,
    pub cause: String,
}

impl ReadError {
    pub fn io(name: &str, error: &io::Error) -> Self {
        Self {
            name: name.to_owned(),
            cause: io_cause(error),
        }
    }

    pub fn decoding(name: &str, error: &DecodeError) -> Self {
        Self {
            name: name.to_owned(),
            cause: error.to_string(),
        }
    }
}

pub struct Stream {
    reader: Box<dyn Read>,
    decoder: Decoder,
    block: Vec<u8>,
    unfinished_line: String,
    ended: bool,
}

impl Stream {
    pub fn new(reader: Box<dyn Read>, decoder: Decoder) -> Self {
        Self {
            reader,
            decoder,
            block: vec![0; BLOCK_BYTES],
            unfinished_line: String::new(),
            ended: false,
        }
    }

    /// The next whole lines, or a block of a very long one; nothing at the end.
    pub fn next_text(&mut self, name: &str) -> Result<Rc<str>, ReadError> {
        loop {
            let text = &mut self.unfinished_line;
            let whole_lines = memchr::memrchr(b'\n', text.as_bytes()).map(|newline| newline + 1);
            if let Some(cut) =
                whole_lines.or((self.ended || text.len() >= BLOCK_BYTES).then_some(text.len()))
            {
                let lines = Rc::from(&text[..cut]);
                text.drain(..cut);
                return Ok(lines);
            }
            let size = match self.reader.read(&mut self.block) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                result => result.map_err(|error| ReadError::io(name, &error))?,
            };
            self.ended = size == 0;
            let decoded = self.decoder.feed(&self.block[..size], self.ended, text);
            decoded.map_err(|error| ReadError::decoding(name, &error))?;
        }
    }
}
