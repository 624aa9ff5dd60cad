//! Reading files. Everywhere the name `-` means standard input.

use crate::elliott::tape;
use crate::source::{ReadError, SourceId, Sources, decode};
use indexmap::IndexSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The largest file that is read whole rather than streamed.
const LARGEST_WHOLE: u64 = 64 << 20;

fn display_name(path: &Path) -> String {
    if path == "-" {
        "<stdin>".into()
    } else {
        path.display().to_string()
    }
}

fn open(path: &Path) -> Result<Box<dyn Read>, ReadError> {
    if path == "-" {
        return Ok(Box::new(io::stdin()));
    }
    let file = if path.is_dir() {
        Err(io::ErrorKind::IsADirectory.into())
    } else {
        File::open(path)
    };
    Ok(Box::new(file.map_err(|error| {
        ReadError::io(&display_name(path), &error)
    })?))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    let read = open(path)?.take(LARGEST_WHOLE + 1).read_to_end(&mut bytes);
    if read.map_err(|error| ReadError::io(&display_name(path), &error))? as u64 > LARGEST_WHOLE {
        let cause = format!("it is larger than {} MiB", LARGEST_WHOLE >> 20);
        return Err(ReadError {
            name: display_name(path),
            cause,
        });
    }
    Ok(bytes)
}

/// The whole text of a file, or of a tape if the name says it is one.
pub fn read_text(path: &Path) -> Result<String, ReadError> {
    text_of(path, &read_bytes(path)?)
}

fn text_of(path: &Path, bytes: &[u8]) -> Result<String, ReadError> {
    if tape::is_tape(path) {
        return tape::text_of(path, bytes).map_err(|cause| ReadError {
            name: display_name(path),
            cause,
        });
    }
    decode(bytes).map_err(|error| ReadError::decoding(&display_name(path), &error))
}

/// The rows of the tape in a file.
pub fn read_tape(path: &Path) -> Result<Vec<u8>, ReadError> {
    let bytes = read_bytes(path)?;
    let rows = tape::Format::of_input(path, &bytes).read(&bytes);
    rows.map_err(|error| ReadError {
        name: display_name(path),
        cause: error.to_string(),
    })
}

/// Adds a file to `sources` whole.
pub fn read_source(sources: &mut Sources, path: &Path) -> Result<SourceId, ReadError> {
    let bytes = read_bytes(path)?;
    let source = sources.add_lines(
        &display_name(path),
        tape::first_line(path, &bytes),
        &text_of(path, &bytes)?,
    );
    Ok(identify(sources, source, path))
}

/// Adds a file to `sources`, to be read as it is wanted.
pub fn stream_source(sources: &mut Sources, path: &Path) -> Result<SourceId, ReadError> {
    if tape::is_tape(path) {
        return read_source(sources, path);
    }
    let source = sources.add_stream(&display_name(path), open(path)?);
    Ok(identify(sources, source, path))
}

fn identify(sources: &mut Sources, source: SourceId, path: &Path) -> SourceId {
    if let Ok(canonical) = path.canonicalize() {
        sources.set_path(source, canonical);
    }
    source
}

/// Finds the files that a text includes, and remembers every file read.
#[derive(Default)]
pub struct Loader {
    /// Searched after the including file's folder and the current one.
    pub folders: Vec<PathBuf>,
    pub sandboxed: bool,
    pub files_read: IndexSet<PathBuf>,
}

impl Loader {
    /// Opens a file that the user named.
    pub fn open(&mut self, sources: &mut Sources, path: &Path) -> Result<SourceId, ReadError> {
        let source = stream_source(sources, path)?;
        if path != "-" {
            self.files_read.insert(path.to_owned());
        }
        Ok(source)
    }

    /// The file that the text of `from` means by `name`.
    pub fn find(
        &self,
        sources: &Sources,
        name: &str,
        from: Option<SourceId>,
    ) -> Result<PathBuf, ReadError> {
        let refusal = |cause: &str| ReadError {
            name: name.to_owned(),
            cause: cause.to_owned(),
        };
        if self.sandboxed {
            return Err(refusal(
                "--sandbox allows only the files named on the command line",
            ));
        }
        let beside = from.and_then(|from| Path::new(sources.name(from)).parent());
        let folders = beside
            .into_iter()
            .chain([Path::new("")])
            .chain(self.folders.iter().map(PathBuf::as_path));
        let found = folders
            .map(|folder| folder.join(name))
            .find(|path| path.exists());
        let path = found.ok_or_else(|| refusal("no such file or folder"))?;
        Ok(if path == Path::new("-") {
            "./-".into()
        } else {
            path
        })
    }
}
