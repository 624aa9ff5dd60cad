//! The files that engines have asked for as bytes. Each is read whole, so that a replay finds it the same.

use crate::engine::{FileHandle, Reply};
use crate::source::{Position, SourceId};
use indexmap::IndexMap;
use std::rc::Rc;

const BLOCK_BYTES: usize = 16 << 10;

#[derive(Default)]
pub struct RequestedFiles(IndexMap<SourceId, Vec<u8>>);

impl RequestedFiles {
    /// `source` shows the same bytes at the same offsets.
    pub fn add(&mut self, source: SourceId, bytes: Vec<u8>) -> Reply {
        Reply::Opened(FileHandle(self.0.insert_full(source, bytes).0))
    }

    pub fn read(&self, file: FileHandle, offset: u64) -> Option<Reply> {
        let (&source, bytes) = self.0.get_index(file.0)?;
        let rest = bytes.get(offset as usize..)?;
        let block = rest[..rest.len().min(BLOCK_BYTES)].into();
        Some(Reply::Bytes(
            Rc::new(block),
            Some(Position::new(source, offset)),
        ))
    }
}
