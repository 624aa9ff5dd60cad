//! A fuzzer's text may name any file, so a build for fuzzing reads only the tours, and changes nothing.

use std::io;
use std::path::Path;

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts");

pub fn ensure_readable(path: &Path) -> io::Result<()> {
    let folder = Path::new(FOLDER).canonicalize()?;
    match path.canonicalize()?.starts_with(folder) {
        true => Ok(()),
        false => refuse(),
    }
}

pub fn refuse() -> io::Result<()> {
    Err(io::ErrorKind::PermissionDenied.into())
}
