//! Reads the actions' files and checks the command line, before the machine starts.

use super::actions::Action;
use super::programs::Programs;
use super::punch::PunchFile;
use crate::cli::Error;
use crate::elliott::machine::{Feed, Level, StoreSize};
use crate::elliott::sir::Program;
use crate::files::{self, Output};
use crate::source::{Decoding, escape};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// An action that is ready to be carried out.
pub enum Step {
    Store(StoreSize),
    Load(Input<Rc<Program>>),
    Boot(Input<Feed>),
    Reader(Input<Feed>),
    Jump(String),
    Interrupt(Level),
    TearOff,
}

pub enum Input<T> {
    Read(T),
    /// A file that an earlier `--tear-off` writes, so it cannot be read yet.
    TornOff(PathBuf),
}

#[derive(Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    pub programs: Programs,
    /// One for each [`Step::TearOff`].
    pub tear_offs: Vec<PunchFile>,
    /// The files that have been read, which no output may replace.
    pub inputs: Vec<PathBuf>,
    store: StoreSize,
}

impl Plan {
    pub fn new(actions: &[Action], decoding: &Decoding) -> Result<Self, Error> {
        let mut plan = Self::default();
        // The keyboard may be redirected from a file.
        plan.inputs.push("-".into());
        for action in actions {
            let step = plan.step(action, decoding)?;
            plan.steps.push(step);
        }
        if !plan.starts_machine() {
            return Err(Error::Usage(
                "nothing starts the machine: give --jump, --boot, or a program with a `<`".into(),
            ));
        }
        // The operator loads them again, each at its own step.
        plan.programs.loaded.clear();
        Ok(plan)
    }

    /// Fails if a tear-off file or one of `others` would replace an input or another output.
    pub fn check_outputs<'a>(
        &'a self,
        others: impl Iterator<Item = &'a Output>,
    ) -> Result<(), Error> {
        let teleprinter = Output::create(None)?;
        let mut checked = vec![&teleprinter];
        for output in self.tear_offs.iter().map(|tape| &tape.output).chain(others) {
            output.ensure_not_input(&self.inputs)?;
            for earlier in &checked {
                output.ensure_distinct_from(earlier)?;
            }
            checked.push(output);
        }
        Ok(())
    }

    fn step(&mut self, action: &Action, decoding: &Decoding) -> Result<Step, Error> {
        Ok(match action {
            Action::Store(size) => {
                self.store = *size;
                Step::Store(*size)
            }
            Action::Load(path) => Step::Load(self.input(path, |plan| {
                let program = plan.programs.assemble(path, plan.store, decoding)?;
                plan.programs.loaded.push(program.clone());
                Ok(program)
            })?),
            Action::Boot(path) => Step::Boot(self.tape(path, decoding)?),
            Action::Reader(path) => Step::Reader(self.tape(path, decoding)?),
            Action::Jump(address) => {
                // The labels of a program that has yet to be punched are not known.
                let is_unread = |step| matches!(step, &Step::Load(Input::TornOff(_)));
                if !self.steps.iter().any(is_unread) {
                    self.programs.address(address)?;
                }
                Step::Jump(address.clone())
            }
            Action::Interrupt(level) => Step::Interrupt(*level),
            Action::TearOff(path) if !self.starts_machine() => {
                return Err(Error::Usage(format!(
                    "--tear-off {} must come after the --jump, --boot or --load that punches the tape",
                    escape(&path.to_string_lossy())
                )));
            }
            Action::TearOff(path) => {
                self.tear_offs.push(PunchFile::create(path)?);
                Step::TearOff
            }
        })
    }

    fn tape(&mut self, path: &Path, decoding: &Decoding) -> Result<Input<Feed>, Error> {
        self.input(path, |_| Ok(files::read_tape(path, decoding)?.into()))
    }

    fn input<T>(
        &mut self,
        path: &Path,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<Input<T>, Error> {
        if let Some(tape) = self.tear_offs.iter().find(|tape| tape.is_at(path)) {
            return Ok(Input::TornOff(tape.path.clone()));
        }
        self.inputs.push(path.to_owned());
        read(self).map(Input::Read)
    }

    fn starts_machine(&self) -> bool {
        self.steps.iter().any(|step| match step {
            Step::Load(Input::Read(program)) => program.entry.is_some(),
            step => matches!(step, Step::Boot(_) | Step::Jump(_)),
        })
    }
}
