//! Running a command in a scratch folder, and what that costs.
//!
//! A child's peak memory is never reported below its parent's, so nothing large is ever held here.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use wait4::Wait4;

/// A figure is the median of this many runs, which alternate with the peer's.
pub const ROUNDS: usize = 7;

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    pub bytes: u64,
}

impl Cost {
    /// Waits for a child that must succeed.
    pub fn of(child: Child, started: Instant) -> io::Result<Self> {
        let end = child.wait4()?;
        assert!(end.status.success(), "a job ended with {}", end.status);
        Ok(Self {
            time: started.elapsed(),
            bytes: end.rusage.maxrss,
        })
    }

    pub fn median(costs: Vec<Self>) -> Self {
        Self {
            time: median(costs.iter().map(|cost| cost.time)),
            bytes: median(costs.iter().map(|cost| cost.bytes)),
        }
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{} ms | {} MB",
            self.time.as_millis(),
            self.bytes.div_ceil(1_000_000)
        )
    }
}

pub fn median<T: Ord>(values: impl IntoIterator<Item = T>) -> T {
    let mut values: Vec<T> = values.into_iter().collect();
    values.sort();
    values.swap_remove(values.len() / 2)
}

pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> io::Result<Self> {
        tempfile::tempdir().map(Self)
    }

    pub fn write(
        &self,
        name: &str,
        heading: &str,
        mut lines: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(self.0.path().join(name))?);
        file.write_all(heading.as_bytes())?;
        lines.try_for_each(|line| file.write_all(line.as_bytes()))?;
        file.flush()
    }

    pub fn read(&self, name: &str) -> io::Result<String> {
        std::fs::read_to_string(self.0.path().join(name))
    }

    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .stderr(Stdio::null());
        command
    }

    pub fn gpm903(&self, arguments: &[&str]) -> Command {
        self.command(env!("CARGO_BIN_EXE_gpm903"), arguments)
    }

    /// Runs a command with its output in the file `output`.
    pub fn time(&self, command: &mut Command, output: &str) -> io::Result<Cost> {
        command.stdout(File::create(self.0.path().join(output))?);
        let started = Instant::now();
        Cost::of(command.spawn()?, started)
    }

    pub fn are_equal(&self, one: &str, other: &str) -> io::Result<bool> {
        let bytes = |name| {
            File::open(self.0.path().join(name))
                .map(|file| BufReader::new(file).bytes().map(Result::ok))
        };
        Ok(bytes(one)?.eq(bytes(other)?))
    }
}
