//! Reading files. Everywhere the name `-` means standard input.

use crate::elliott::tape::{self, Format, TapeError, TapeFile};
use crate::source::{Decoder, Decoding, ReadError, SourceId, Sources, replace_invalid};
use indexmap::IndexSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The largest file that is read whole rather than streamed.
const MAX_WHOLE_BYTES: u64 = 64 << 20;

fn display_name(path: &Path) -> String {
    if path == "-" {
        "<stdin>".into()
    } else {
        path.display().to_string()
    }
}

fn open(path: &Path) -> Result<Box<dyn Read>, ReadError> {
    #[cfg(fuzzing)]
    super::confinement::ensure_readable(path)
        .map_err(|it| ReadError::io(&display_name(path), &it))?;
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
    read_whole(open(path)?, path)
}

/// The same for a file that is open.
pub fn read_whole(file: impl Read, path: &Path) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    let read = file.take(MAX_WHOLE_BYTES + 1).read_to_end(&mut bytes);
    if read.map_err(|error| ReadError::io(&display_name(path), &error))? as u64 > MAX_WHOLE_BYTES {
        let cause = format!("it is larger than {} MiB", MAX_WHOLE_BYTES >> 20);
        return Err(ReadError {
            name: display_name(path),
            cause,
        });
    }
    Ok(bytes)
}

/// The whole text of a file, or of a tape if the name says it is one.
pub fn read_text(path: &Path, decoding: &Decoding) -> Result<String, ReadError> {
    Ok(text_of(path, &read_bytes(path)?, decoding)?.0)
}

/// The text, and the line of the file on which it starts.
fn text_of(path: &Path, bytes: &[u8], decoding: &Decoding) -> Result<(String, u64), ReadError> {
    if tape::is_tape(path) {
        let file = decode_tape(path, Format::of_input(path, bytes), bytes, decoding)?;
        let text = file.text().map_err(|error| tape_error(path, &error))?;
        return Ok((text, file.first_line()));
    }
    let name = display_name(path);
    let text = Decoder::new(&name, decoding).decode_all(bytes);
    Ok((text.map_err(|error| ReadError::decoding(&name, &error))?, 1))
}

/// The rows of the tape in a file.
pub fn read_tape(path: &Path, decoding: &Decoding) -> Result<Vec<u8>, ReadError> {
    tape_rows(path, &read_tape_file(path, decoding)?)
}

/// The text of a file or of a tape, in the telecode that LOWL's run-time reads.
pub fn read_text_as_tape(path: &Path, decoding: &Decoding) -> Result<Vec<u8>, ReadError> {
    let is_txt = Format::named(path) == Some(Format::Text);
    let format = if is_txt { Format::Text } else { Format::Plain };
    tape_rows(path, &TapeFile::Text(format, read_text(path, decoding)?))
}

/// The rows of a tape that this program wrote, whose format and encoding need no guess.
pub fn read_own_tape(path: &Path) -> Result<Vec<u8>, ReadError> {
    let (format, bytes) = (Format::of_output(path), read_bytes(path)?);
    tape_rows(path, &decode_tape(path, format, &bytes, &Decoding::utf8())?)
}

pub fn read_tape_file(path: &Path, decoding: &Decoding) -> Result<TapeFile, ReadError> {
    let bytes = read_bytes(path)?;
    decode_tape(path, Format::of_input(path, &bytes), &bytes, decoding)
}

/// The rows of `file`, which was read from `path`.
pub fn tape_rows(path: &Path, file: &TapeFile) -> Result<Vec<u8>, ReadError> {
    file.rows().map_err(|error| tape_error(path, &error))
}

fn decode_tape(
    path: &Path,
    format: Format,
    bytes: &[u8],
    decoding: &Decoding,
) -> Result<TapeFile, ReadError> {
    let file = TapeFile::decode(format, bytes, &display_name(path), decoding);
    file.map_err(|error| tape_error(path, &error))
}

fn tape_error(path: &Path, error: &TapeError) -> ReadError {
    ReadError {
        name: display_name(path),
        cause: error.to_string(),
    }
}

/// Adds a file to `sources` whole.
pub fn read_source(
    sources: &mut Sources,
    path: &Path,
    decoding: &Decoding,
) -> Result<SourceId, ReadError> {
    add_source(sources, path, &read_bytes(path)?, decoding)
}

/// The same for a file whose bytes have been read.
pub fn add_source(
    sources: &mut Sources,
    path: &Path,
    bytes: &[u8],
    decoding: &Decoding,
) -> Result<SourceId, ReadError> {
    let (text, first_line) = text_of(path, bytes, decoding)?;
    let source = sources.add_lines(&display_name(path), first_line, &text);
    Ok(identify(sources, source, path))
}

/// The same for a file that is read as bytes, so that positions are offsets in the file.
pub fn add_undecoded(sources: &mut Sources, path: &Path, bytes: &[u8]) -> SourceId {
    let source = sources.add_text(&display_name(path), &replace_invalid(bytes));
    identify(sources, source, path)
}

/// Adds a file to `sources`, to be read as it is wanted.
pub fn stream_source(
    sources: &mut Sources,
    path: &Path,
    decoding: &Decoding,
) -> Result<SourceId, ReadError> {
    if tape::is_tape(path) {
        return read_source(sources, path, decoding);
    }
    let source = sources.add_stream(&display_name(path), open(path)?, decoding);
    Ok(identify(sources, source, path))
}

fn identify(sources: &mut Sources, source: SourceId, path: &Path) -> SourceId {
    if let Ok(canonical) = path.canonicalize() {
        let modified = path.metadata().and_then(|it| it.modified());
        sources.set_path(source, canonical, modified.ok());
    }
    source
}

/// Finds the files that a text includes, and remembers every file read.
pub struct Loader {
    /// Searched after the including file's folder and the current one.
    pub folders: Vec<PathBuf>,
    pub sandboxed: bool,
    pub decoding: Decoding,
    pub files_read: IndexSet<PathBuf>,
}

impl Loader {
    pub fn new(decoding: Decoding) -> Self {
        Self {
            folders: Vec::new(),
            sandboxed: false,
            decoding,
            files_read: IndexSet::new(),
        }
    }

    /// Opens a file that the user named.
    pub fn open(&mut self, sources: &mut Sources, path: &Path) -> Result<SourceId, ReadError> {
        let source = stream_source(sources, path, &self.decoding)?;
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
        let error = |cause: &str| ReadError {
            name: name.to_owned(),
            cause: cause.to_owned(),
        };
        if self.sandboxed {
            return Err(error(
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
        let path = found.ok_or_else(|| error("no such file or folder"))?;
        Ok(if path == Path::new("-") {
            "./-".into()
        } else {
            path
        })
    }
}
