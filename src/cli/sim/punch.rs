//! The tape in the punch, and the files that it goes to.

use super::print_message;
use crate::cli::Error;
use crate::elliott::machine::REEL;
use crate::elliott::tape::Format;
use crate::files::Output;
use crate::source::{count, escape};
use std::collections::VecDeque;
use std::io::Write;
use std::path::{Path, PathBuf};

/// A file that is to hold one tape.
pub struct PunchFile {
    pub path: PathBuf,
    pub output: Output,
}

impl PunchFile {
    pub fn create(path: &Path) -> Result<Self, Error> {
        Ok(Self {
            path: path.to_owned(),
            output: Output::create(Some(path))?,
        })
    }

    /// Whether `path` names this file, which need not exist yet.
    pub fn is_at(&self, path: &Path) -> bool {
        let canonical = || {
            let path = std::path::absolute(path).ok()?;
            Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
        };
        let Some(own) = self.output.path().filter(|_| path != "-") else {
            return false;
        };
        path == self.path
            || canonical().is_some_and(|canonical| canonical == own)
            || self.output.ensure_not_input([path]).is_err()
    }

    fn name(&self) -> String {
        escape(self.output.name()).into_owned()
    }

    fn write(mut self, rows: &[u8]) -> Result<(), Error> {
        let format = Format::of_output(&self.path);
        self.output.write_all(&format.write(rows))?;
        Ok(self.output.commit()?)
    }
}

#[derive(Default)]
pub struct Punch {
    /// Punched since the last tear-off.
    rows: Vec<u8>,
    /// The files of the `--tear-off` actions that are still to come.
    tear_offs: VecDeque<PunchFile>,
    /// The file of `--punch`.
    last: Option<PunchFile>,
}

impl Punch {
    pub fn new(tear_offs: Vec<PunchFile>, last: Option<PunchFile>) -> Self {
        Self {
            rows: Vec::new(),
            tear_offs: tear_offs.into(),
            last,
        }
    }

    /// Whether the current tape goes to a file. If not, the console prints it.
    pub fn has_file(&self) -> bool {
        !self.tear_offs.is_empty() || self.last.is_some()
    }

    pub fn rows_left(&self) -> usize {
        REEL - self.rows.len()
    }

    pub fn extend(&mut self, rows: &[u8]) {
        self.rows.extend_from_slice(rows);
    }

    /// Writes the current tape to the next tear-off file, and starts a new tape.
    pub fn tear_off(&mut self) -> Result<(), Error> {
        let Some(file) = self.tear_offs.pop_front() else {
            return Ok(());
        };
        let (name, rows) = (file.name(), std::mem::take(&mut self.rows));
        // If this fails the run ends, and the files of the later tapes must stay as they are.
        file.write(&rows).inspect_err(|_| *self = Self::default())?;
        if rows.is_empty() {
            print_message(&format!("warning: nothing was punched, so {name} is empty"));
        }
        Ok(())
    }

    /// Writes the current tape to its file, however the run ended. The files of later tapes stay as they are.
    pub fn finish(mut self) -> Result<(), Error> {
        match self.tear_offs.pop_front() {
            None => self.last.map_or(Ok(()), |file| file.write(&self.rows)),
            Some(_) if self.rows.is_empty() => Ok(()),
            Some(file) => {
                let (name, rows) = (file.name(), count(self.rows.len(), "row"));
                file.write(&self.rows)?;
                print_message(&format!(
                    "note: {name} has the {rows} punched before the run failed"
                ));
                Ok(())
            }
        }
    }
}
