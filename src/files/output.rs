//! Writing files so that none is ever left half-written.

use crate::source::{escape, io_cause};
use crate::terminal;
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

/// These name streams that are open already, even when a file lies behind one.
const STREAM_NAMES: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];

/// Links may form a cycle.
const MAX_LINKS: usize = 40;

/// Standard output, or a file that appears only when it is [committed](Self::commit).
///
/// Its errors read "cannot write NAME: CAUSE", and keep their kind.
pub struct Output {
    name: String,
    destination: Destination,
    /// The file that it would replace or add to.
    existing: Option<Handle>,
}

enum Destination {
    Standard {
        is_terminal: bool,
        stdout: io::Stdout,
    },
    /// A device or a pipe, which cannot be replaced.
    Direct(File),
    /// The file has no name, so that even a run that is killed leaves nothing behind.
    Temporary { temporary: File, path: PathBuf },
}

impl Output {
    /// With no path, or `-`, this is standard output. It does no buffering of its own.
    pub fn create(path: Option<&Path>) -> io::Result<Self> {
        #[cfg(fuzzing)]
        super::confinement::refuse()?;
        let Some(path) = path.filter(|path| *path != "-") else {
            let destination = Destination::Standard {
                is_terminal: io::stdout().is_terminal(),
                stdout: io::stdout(),
            };
            return Ok(Self {
                name: "standard output".into(),
                destination,
                existing: if_file(Handle::stdout()),
            });
        };
        let name = path.display().to_string();
        let destination = Destination::open(path).map_err(|error| named(&name, &error))?;
        Ok(Self {
            name,
            destination,
            existing: file_at(path),
        })
    }

    /// Refuses to go on if writing would destroy one of `inputs`, or feed it for ever.
    pub fn ensure_not_input<P: AsRef<Path>>(
        &self,
        inputs: impl IntoIterator<Item = P>,
    ) -> io::Result<()> {
        let is_it = |input: P| file_at(input.as_ref()) == self.existing;
        if self.existing.is_some() && inputs.into_iter().any(is_it) {
            return Err(named(&self.name, &io::Error::other("it is also an input")));
        }
        Ok(())
    }

    /// Refuses to go on if this would replace what `other` writes.
    pub fn ensure_distinct_from(&self, other: &Self) -> io::Result<()> {
        let is_same = match (self.path(), other.path()) {
            (None, None) => false,
            (ours, theirs) => {
                ours == theirs || self.existing.is_some() && self.existing == other.existing
            }
        };
        if is_same {
            Err(named(
                &self.name,
                &io::Error::other("it is named for two outputs"),
            ))
        } else {
            Ok(())
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where it will be put, unless it is written as it goes.
    pub fn path(&self) -> Option<&Path> {
        if let Destination::Temporary { path, .. } = &self.destination {
            Some(path)
        } else {
            None
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(
            self.destination,
            Destination::Standard {
                is_terminal: true,
                ..
            }
        )
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        match self.destination {
            Destination::Temporary { temporary, path } => {
                replace(&path, temporary).map_err(|error| named(&self.name, &error))
            }
            _ => Ok(()),
        }
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.destination {
            Destination::Standard { stdout, .. } => stdout,
            Destination::Direct(file)
            | Destination::Temporary {
                temporary: file, ..
            } => file,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self
            .writer()
            .write(bytes)
            .map_err(|error| named(&self.name, &error))?;
        if self.is_terminal() {
            terminal::note_shown(&bytes[..written]);
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer()
            .flush()
            .map_err(|error| named(&self.name, &error))
    }
}

impl Destination {
    fn open(path: &Path) -> io::Result<Self> {
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if STREAM_NAMES.iter().any(|name| path.starts_with(name))
            || path.exists() && !path.is_file()
        {
            return Ok(Self::Direct(File::options().append(true).open(path)?));
        }
        // Renaming would replace even a file that may not be written.
        if path.exists() {
            File::options().write(true).open(path)?;
        }
        let path = resolve_links(path)?;
        Ok(Self::Temporary {
            temporary: tempfile::tempfile_in(folder_of(&path))?,
            path,
        })
    }
}

/// The canonical path of a file that need not exist. It is the file that is replaced, and never a link to it.
fn resolve_links(path: &Path) -> io::Result<PathBuf> {
    let target = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    let path = std::iter::successors(Some(std::path::absolute(path)?), target)
        .take(MAX_LINKS)
        .last()
        .unwrap_or_default();
    Ok(folder_of(&path)
        .canonicalize()?
        .join(path.file_name().unwrap_or_default()))
}

/// Nothing else is opened, since opening a pipe may wait.
fn file_at(path: &Path) -> Option<Handle> {
    if path == "-" {
        if_file(Handle::stdin())
    } else {
        path.is_file().then(|| Handle::from_path(path))?.ok()
    }
}

fn if_file(stream: io::Result<Handle>) -> Option<Handle> {
    stream.ok().filter(|stream| {
        stream
            .as_file()
            .metadata()
            .is_ok_and(|metadata| metadata.is_file())
    })
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn replace(path: &Path, mut temporary: File) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut replacement = builder.tempfile_in(folder_of(path))?;
    temporary.rewind()?;
    io::copy(&mut temporary, replacement.as_file_mut())?;
    if let Ok(existing) = fs::metadata(path) {
        replacement
            .as_file()
            .set_permissions(existing.permissions())?;
    }
    // Otherwise a crash could leave the name on a file whose data never reached the disk.
    replacement.as_file().sync_all()?;
    replacement.persist(path)?;
    Ok(())
}

fn named(name: &str, error: &io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot write {}: {}", escape(name), io_cause(error)),
    )
}
