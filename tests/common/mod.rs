//! Runs the binary in a scratch folder.

// Each test file uses its own part of this.
#![allow(dead_code)]

use libtest_mimic::{Arguments, Trial};
use std::path::{Path, PathBuf};

pub const BINARY: &str = env!("CARGO_BIN_EXE_gpm903");

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A test for each file in `folder` that has the extension. There must be some.
pub fn trials_of(folder: &Path, extension: &str, check: fn(&Path)) -> Vec<Trial> {
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|it| it == extension))
        .collect();
    assert!(!paths.is_empty(), "{}", folder.display());
    paths.sort();
    let trial = |path: PathBuf| {
        let name = path.strip_prefix(project()).unwrap().display().to_string();
        Trial::test(name, move || {
            check(&path);
            Ok(())
        })
    };
    paths.into_iter().map(trial).collect()
}

pub fn run_trials(trials: Vec<Trial>) {
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// The text that a pseudo-terminal's reader has given a byte at a time.
pub fn from_terminal(bytes: &str) -> String {
    String::from_utf8(bytes.chars().map(|it| it as u8).collect()).unwrap()
}

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A copy of `scripts/` and `prelude/`.
    pub fn with_shipped_files() -> Self {
        Self::copy_of("", &["scripts", "prelude"])
    }

    /// A copy of some of the things in the project's folder `root`.
    pub fn copy_of(root: &str, names: &[&str]) -> Self {
        let (folder, root) = (Self::empty(), project().join(root));
        let mut names: Vec<_> = names.iter().map(PathBuf::from).collect();
        while let Some(name) = names.pop() {
            match root.join(&name).read_dir() {
                Ok(entries) => {
                    names.extend(entries.map(|entry| name.join(entry.unwrap().file_name())))
                }
                Err(_) => folder.write(
                    name.to_str().unwrap(),
                    std::fs::read(root.join(&name)).unwrap(),
                ),
            }
        }
        folder
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut command = assert_cmd::Command::new(BINARY);
        let output = command
            .current_dir(self.0.path())
            .args(arguments)
            .env_remove("COLUMNS")
            .write_stdin(input.as_ref())
            .output()
            .unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: output.status.code().unwrap(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// The standard error of a run that must have ended with `status`.
    #[track_caller]
    pub fn message(self, status: i32) -> String {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self.stderr
    }
}
