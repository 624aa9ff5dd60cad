//! A host that has one file, and can neither write another nor run a command.

use crate::engine::{Channel, Fault, FileHandle, Host, Reply, Request};
use crate::lowl::Includer;
use crate::source::{ReadError, SourceId, Sources};
use std::io;

const MAX_WRITTEN_BYTES: usize = 1 << 20;

/// So that tokens often run from one block into the next.
const BLOCK_BYTES: usize = 61;

pub struct OneFileHost<'a> {
    pub sources: Sources,
    pub output: Vec<u8>,
    file: &'a [u8],
    written: usize,
}

impl<'a> OneFileHost<'a> {
    pub fn new(file: &'a [u8]) -> Self {
        Self {
            sources: Sources::recording(),
            output: Vec::new(),
            file,
            written: 0,
        }
    }
}

impl Host for OneFileHost<'_> {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        self.written += text.len();
        if self.written > MAX_WRITTEN_BYTES {
            return Err(io::ErrorKind::StorageFull.into());
        }
        if channel == Channel::Output {
            self.output.extend(text);
        }
        Ok(())
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        let message = fault.render(&self.sources, false);
        self.write(Channel::Monitor, message.as_bytes())
    }

    /// Every name stands for the file's last paragraph.
    fn open(&mut self, name: &str, _: Option<SourceId>) -> Result<SourceId, ReadError> {
        let text = String::from_utf8_lossy(self.file);
        let paragraph = text.rsplit("\n\n").next().unwrap_or_default();
        Ok(self.sources.add_text(name, paragraph))
    }

    fn ask(&mut self, _: u64, request: &Request) -> io::Result<Reply> {
        Ok(match *request {
            Request::Open {
                is_operand: true, ..
            } => Reply::Opened(FileHandle(0)),
            Request::Read { offset, .. } => {
                let block = self.file.iter().skip(offset as usize).take(BLOCK_BYTES);
                Reply::Bytes(block.copied().collect::<Vec<_>>().into(), None)
            }
            _ => Reply::Forbidden("a fuzzer may not use the system"),
        })
    }
}

impl Includer for OneFileHost<'_> {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn include(&mut self, name: &str, _: SourceId) -> Result<SourceId, ReadError> {
        self.open(name, None)
    }
}
