//! Works the machine as a list of actions says.

use super::{Action, Console};
use crate::cli::{Error, asm};
use crate::elliott::machine::{Feed, Level, Machine, Reason, Stop, StoreSize};
use crate::elliott::sir::{self, Program};
use crate::elliott::word::Address;
use crate::files;
use crate::source::{Sources, escape};

/// An action whose file has been read and whose address is known.
#[derive(Clone)]
enum Job {
    Fit(StoreSize),
    /// An index into the programs.
    Load(usize),
    Boot(Feed),
    Reader(Feed),
    Jump(Address),
    Interrupt(Level),
}

#[derive(Default)]
pub struct Operator {
    pub machine: Machine,
    sources: Sources,
    programs: Vec<Program>,
    jobs: Vec<Job>,
}

impl Operator {
    /// Finds every mistake that can be found before the machine starts.
    pub fn prepare(actions: &[Action]) -> Result<Self, Error> {
        let (mut operator, mut size, mut trigger) = (Self::default(), StoreSize::default(), None);
        for action in actions {
            // A trigger waits for its tape, and gives way to a jump.
            match action {
                Action::Store(_) | Action::Reader(_) => {}
                Action::Jump(_) => trigger = None,
                _ => operator.jobs.extend(trigger.take().map(Job::Jump)),
            }
            let job = operator.plan(action, size)?;
            match job {
                Job::Fit(fitted) => size = fitted,
                Job::Load(program) => trigger = operator.programs[program].entry,
                _ => {}
            }
            operator.jobs.push(job);
        }
        operator.jobs.extend(trigger.map(Job::Jump));
        if !operator
            .jobs
            .iter()
            .any(|job| matches!(job, Job::Boot(_) | Job::Jump(_)))
        {
            return Err(Error::Usage(
                "nothing starts the machine: give --jump, --boot, or a program with a `<`".into(),
            ));
        }
        Ok(operator)
    }

    fn plan(&mut self, action: &Action, size: StoreSize) -> Result<Job, Error> {
        Ok(match action {
            Action::Store(size) => Job::Fit(*size),
            Action::Boot(path) => Job::Boot(files::read_tape(path)?.into()),
            Action::Reader(path) => Job::Reader(files::read_tape(path)?.into()),
            Action::Interrupt(level) => Job::Interrupt(*level),
            Action::Jump(text) => {
                let found = self
                    .programs
                    .iter()
                    .rev()
                    .find_map(|program| program.address(text).ok());
                Job::Jump(
                    found
                        .map_or_else(|| Program::default().address(text), Ok)
                        .map_err(Error::Usage)?,
                )
            }
            Action::Load(path) => {
                let source = files::read_source(&mut self.sources, path)?;
                let program =
                    asm::reported(sir::assemble(&self.sources, &[source]), &self.sources)?;
                if let Some((last, _)) = program
                    .image()
                    .next_back()
                    .filter(|(last, _)| last.index() >= size.words())
                {
                    let (name, needed) =
                        (escape(self.sources.name(source)), StoreSize::holding(last));
                    return Err(Error::Fault(format!(
                        "error: {name} reaches word {last}, outside the store of {size}; put --store {needed} first\n"
                    )));
                }
                self.programs.push(program);
                Job::Load(self.programs.len() - 1)
            }
        })
    }

    /// Gives the last dynamic stop.
    pub fn work(&mut self, console: &mut Console) -> Result<Option<Stop>, Error> {
        let mut last = None;
        for job in std::mem::take(&mut self.jobs) {
            let held = last.filter(|stop: &Stop| stop.reason == Reason::EndOfTape);
            if let Some(stop) = held.filter(|_| !matches!(job, Job::Reader(_))) {
                return Err(self.fault(stop));
            }
            if self.starts(job) || held.is_some() {
                let stop = console.run(&mut self.machine)?;
                if !matches!(stop.reason, Reason::DynamicStop | Reason::EndOfTape) {
                    return Err(self.fault(stop));
                }
                last = Some(stop);
            }
        }
        match last {
            Some(stop) if stop.reason == Reason::EndOfTape => Err(self.fault(stop)),
            _ => Ok(last),
        }
    }

    /// Does a job, and tells whether it sets the machine going.
    fn starts(&mut self, job: Job) -> bool {
        let starts = matches!(job, Job::Boot(_) | Job::Jump(_) | Job::Interrupt(_));
        match job {
            Job::Fit(size) => self.machine.fit_store(size),
            Job::Load(program) => self
                .machine
                .load(self.programs[program].image())
                .unwrap_or_default(),
            Job::Boot(tape) => self.machine.boot(tape),
            Job::Reader(tape) => self.machine.devices.reader = tape,
            Job::Jump(address) => self.machine.jump(address),
            Job::Interrupt(level) => self.machine.interrupt(level),
        }
        starts
    }

    /// Points at the instruction's source, if it is still as it was assembled.
    fn fault(&self, stop: Stop) -> Error {
        let mut cells = self
            .programs
            .iter()
            .rev()
            .filter_map(|program| program.cells.get(&stop.at));
        let cell = cells.find(|cell| Some(cell.word.instruction()) == stop.instruction);
        let help = match stop.reason {
            _ if stop.at == Address::INITIAL_INSTRUCTIONS.start => {
                Some("the program ran on to the end of the store; `8 ;+0` would stop it".into())
            }
            Reason::EndOfTape if Address::INITIAL_INSTRUCTIONS.contains(&stop.at) => {
                Some("the initial instructions were reading: the tape is cut short, or is not a binary tape".into())
            }
            Reason::EndOfTape => Some("a further --reader would let it go on".into()),
            Reason::OutsideStore(address, _) => Some(format!("--store {} has that word", StoreSize::holding(address))),
            _ => None,
        };
        asm::fault(
            &[stop.diagnostic(cell.map(|cell| cell.span)).help(help)],
            &self.sources,
        )
    }
}
