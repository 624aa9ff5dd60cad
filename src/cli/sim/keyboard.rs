//! Standard input, as the keys of the teleprinter.

use crate::source::{Decoder, Decoding, ReadError};
use std::io::{self, BufRead, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const NAME: &str = "<stdin>";

/// Turns text into rows: `tape::keys` for the teleprinter, or `tape::typed` for the reader.
pub type Encoder = fn(&str) -> Result<Vec<u8>, String>;

/// Reads on a thread of its own, so that Ctrl-C need not wait for a line.
pub struct Keyboard {
    blocks: Option<Receiver<io::Result<Vec<u8>>>>,
    decoding: Decoding,
    decoder: Decoder,
    lines_read: u64,
    has_ended: bool,
}

impl Keyboard {
    pub fn new(decoding: Decoding) -> Self {
        Self {
            blocks: None,
            decoder: Decoder::new(NAME, &decoding),
            decoding,
            lines_read: 0,
            has_ended: false,
        }
    }

    /// Lets a terminal be read again after Ctrl-D.
    pub fn reopen(&mut self) {
        if self.has_ended && io::stdin().is_terminal() {
            *self = Self {
                lines_read: self.lines_read,
                ..Self::new(self.decoding.clone())
            };
        }
    }

    /// Waits a moment for some keys, in 900 telecode. `None` at the end of the input.
    pub fn poll(&mut self, encode: Encoder) -> Result<Option<Vec<u8>>, ReadError> {
        let block = match self
            .blocks
            .get_or_insert_with(spawn_reader)
            .recv_timeout(Duration::from_millis(100))
        {
            Ok(block) => block.map_err(|error| ReadError::io(NAME, &error))?,
            Err(RecvTimeoutError::Timeout) => return Ok(Some(Vec::new())),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
        };
        self.has_ended = block.is_empty();
        let mut text = String::new();
        self.decoder
            .feed(&block, block.is_empty(), &mut text)
            .map_err(|error| ReadError::decoding(NAME, &error))?;
        let mut keys = Vec::new();
        for line in text.split_inclusive('\n') {
            let read_error = |cause| ReadError {
                name: NAME.into(),
                cause: format!("line {}: {cause}", self.lines_read + 1),
            };
            keys.extend(encode(line).map_err(read_error)?);
            self.lines_read += u64::from(line.ends_with('\n'));
        }
        Ok(Some(keys))
    }
}

/// The last block is empty, or an error.
fn spawn_reader() -> Receiver<io::Result<Vec<u8>>> {
    let (sender, blocks) = mpsc::sync_channel(0);
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        loop {
            let block = input.fill_buf().map(<[u8]>::to_vec);
            let size = block.as_ref().map_or(0, Vec::len);
            input.consume(size);
            if sender.send(block).is_err() || size == 0 {
                break;
            }
        }
    });
    blocks
}
