//! The command line that a `configure.ac` stands for.

use crate::cli::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Autoconf's library as source, which gives the debugger more to show than its frozen form.
const LIBRARY: [&str; 3] = [
    "m4sugar/m4sugar.m4",
    "m4sugar/m4sh.m4",
    "autoconf/autoconf.m4",
];

/// The words that must come before `file`.
pub fn words_before(file: &Path) -> Result<Vec<OsString>, Error> {
    let folder = library_folder().ok_or_else(|| {
        Error::Usage("cannot find Autoconf's library; install autoconf, or set AC_MACRODIR to the folder that holds m4sugar".into())
    })?;
    let mut words = vec!["-I".into(), folder.into()];
    if let Some(project) = file.parent().filter(|it| *it != Path::new("")) {
        words.extend(["-I".into(), project.into()]);
    }
    words.extend(LIBRARY.map(OsString::from));
    words.extend(
        Some(file.with_file_name("aclocal.m4"))
            .filter(|it| it.exists())
            .map(OsString::from),
    );
    Ok(words)
}

/// The one that the environment names, or else that of the `autoconf` on the path.
fn library_folder() -> Option<PathBuf> {
    if let Some(folder) = std::env::var_os("AC_MACRODIR") {
        return Some(folder.into()).filter(|it: &PathBuf| it.join(LIBRARY[0]).exists());
    }
    let path = std::env::var_os("PATH")?;
    let programs =
        std::env::split_paths(&path).filter_map(|it| it.join("autoconf").canonicalize().ok());
    let mut folders = programs.filter_map(|it| Some(it.parent()?.parent()?.join("share/autoconf")));
    folders.find(|it| it.join(LIBRARY[0]).exists())
}
