//! Finding the tests under some paths.

use super::examples::looks_like_example;
use crate::files;
use crate::repl::ReplError;
use crate::source::{Decoding, ReadError, escape};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

pub enum TestFile {
    Script(PathBuf),
    Library(PathBuf),
}

/// In order, and each once. A path with no test under it is an error.
pub fn test_files(paths: &[PathBuf], decoding: &Decoding) -> Result<Vec<TestFile>, ReplError> {
    let mut found = IndexMap::new();
    for root in paths {
        let mut has_test = false;
        for path in files_under(root)? {
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            let may_be_library = extension == "gpm" || path == *root;
            let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
            let file = match extension == "repl" {
                true => TestFile::Script(path),
                false if may_be_library && may_have_examples(&path, decoding) => {
                    TestFile::Library(path)
                }
                false => continue,
            };
            found.entry(identity).or_insert(file);
            has_test = true;
        }
        if !has_test {
            return Err(ReplError::Usage(format!(
                "there is no test in {}: no .repl script, and no `## >` example",
                escape(&root.to_string_lossy())
            )));
        }
    }
    Ok(found.into_values().collect())
}

/// Hidden files and folders are left out, and links to folders are not followed.
fn files_under(root: &Path) -> Result<Vec<PathBuf>, ReadError> {
    let is_wanted =
        |it: &DirEntry| it.depth() == 0 || !it.file_name().as_encoded_bytes().starts_with(b".");
    let mut files = Vec::new();
    for entry in WalkDir::new(root)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_wanted)
    {
        let entry = entry.map_err(|error| {
            let name = error.path().unwrap_or(root).display().to_string();
            let cause = error.into_io_error();
            ReadError::io(&name, &cause.unwrap_or(std::io::ErrorKind::Other.into()))
        })?;
        let path = entry.path();
        if !path.is_dir() {
            let is_here = root == Path::new(".");
            files.push(
                path.strip_prefix(".")
                    .ok()
                    .filter(|_| is_here)
                    .unwrap_or(path)
                    .to_owned(),
            );
        }
    }
    Ok(files)
}

/// A file that cannot be read is kept, so that its test fails.
fn may_have_examples(path: &Path, decoding: &Decoding) -> bool {
    files::read_text(path, decoding).map_or(true, |text| text.lines().any(looks_like_example))
}
