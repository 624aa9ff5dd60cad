//! The files that a session has read.
//!
//! A file that has not changed is the same source each time that it is read. So a breakpoint can be
//! given the positions of its line before a run includes the file.

use crate::files;
use crate::source::{Decoding, ReadError, SourceId, Sources};
use foldhash::HashMap;
use foldhash::quality::FixedState;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A file's folder, from which it includes others, and the file. A link makes the two differ.
type Key = (PathBuf, PathBuf);

struct Entry {
    source: SourceId,
    hash: u64,
    modified: Option<SystemTime>,
    /// Whether only the debugger has read it, and so a run may still give it its name.
    is_preview: bool,
}

#[derive(Default)]
pub struct SourceFiles(HashMap<Key, Entry>);

impl SourceFiles {
    /// The source of a file that has just been read as `bytes`.
    pub fn add(
        &mut self,
        path: &Path,
        bytes: &[u8],
        decoding: &Decoding,
        is_preview: bool,
        sources: &mut Sources,
    ) -> Result<SourceId, ReadError> {
        let add = |sources: &mut Sources| files::add_source(sources, path, bytes, decoding);
        self.find_or_add(path, bytes, is_preview, sources, add)
    }

    /// The same, with each byte at the offset that it has in the file.
    pub fn add_undecoded(
        &mut self,
        path: &Path,
        bytes: &[u8],
        sources: &mut Sources,
    ) -> Result<SourceId, ReadError> {
        let is_decoded = |key: &Key| {
            self.0
                .get(key)
                .is_some_and(|it| sources.text(it.source).len() != bytes.len())
        };
        if let Some(key) = key(path).filter(is_decoded) {
            self.0.remove(&key);
        }
        self.find_or_add(path, bytes, false, sources, |sources| {
            Ok(files::add_undecoded(sources, path, bytes))
        })
    }

    fn find_or_add(
        &mut self,
        path: &Path,
        bytes: &[u8],
        is_preview: bool,
        sources: &mut Sources,
        add: impl FnOnce(&mut Sources) -> Result<SourceId, ReadError>,
    ) -> Result<SourceId, ReadError> {
        let (hash, modified) = (FixedState::default().hash_one(bytes), modified(path));
        let Some(key) = key(path) else {
            return add(sources);
        };
        if let Some(entry) = self.0.get_mut(&key).filter(|entry| entry.hash == hash) {
            if entry.is_preview && !is_preview {
                sources.rename(entry.source, path.display().to_string());
            }
            (entry.modified, entry.is_preview) = (modified, entry.is_preview && is_preview);
            return Ok(entry.source);
        }
        let source = add(sources)?;
        let entry = Entry {
            source,
            hash,
            modified,
            is_preview,
        };
        self.0.insert(key, entry);
        Ok(source)
    }

    /// Whether a file has been written to since it was last read.
    pub fn has_changed(&self, path: &Path) -> bool {
        let entry = key(path).and_then(|key| self.0.get(&key));
        entry.is_some_and(|entry| entry.modified != modified(path))
    }
}

fn key(path: &Path) -> Option<Key> {
    let folder = path.with_file_name(".").canonicalize().ok()?;
    Some((folder, path.canonicalize().ok()?))
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}
