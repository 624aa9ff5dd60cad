//! A 903 with SCAN in it. What SCAN wants, and what has gone wrong, is read from its variables.

use crate::elliott::machine::{Machine, Reason, Stop};
use crate::elliott::tape::{self, Format, HALT};
use crate::elliott::word::{Address, Word};
use crate::lowl::Executable;
use foldhash::HashMap;

#[derive(Clone)]
pub struct Processor {
    machine: Machine,
    variables: HashMap<String, Address>,
    /// The value of REPORTS when one was last taken.
    reports_taken: i64,
}

/// What the next line of input is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// A statement or a command.
    Waiting,
    /// The same, after PROG.
    Compiling,
    /// A line of the text.
    Running,
}

pub enum Status {
    Busy,
    Wants(State),
    Stopped(Stop),
}

pub enum Printed {
    Results(String),
    /// What WARN printed.
    Messages(String),
    Report(Report),
}

/// An error or a warning of SCAN's own.
pub struct Report {
    pub title: String,
    pub is_warning: bool,
    /// The number of the statement at fault.
    pub statement: Option<u32>,
    /// How much of the line had been read, for an error that was found in compiling it.
    pub column: Option<usize>,
}

impl Report {
    pub fn is_store_full(&self) -> bool {
        self.title.ends_with("the store is full")
    }
}

impl Processor {
    /// `executable` is SCAN. It is run until it first wants a line.
    pub fn new(executable: &Executable) -> Self {
        let mut machine = executable.machine();
        machine.run(u64::MAX);
        Self {
            machine,
            variables: executable.names().into_iter().collect(),
            reports_taken: 0,
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn into_machine(self) -> Machine {
        self.machine
    }

    /// Gives it a line of ASCII, or a part of one.
    pub fn feed(&mut self, text: &str) {
        self.machine.devices.reader = tape::typed(text).unwrap_or_default().into();
    }

    /// Ends the program or the text that it is reading.
    pub fn end_data(&mut self) {
        self.machine.devices.reader = vec![HALT as u8].into();
    }

    /// While this is set, a line that is no statement is an error.
    pub fn refuse_commands(&mut self, refuses: bool) {
        self.set("FILED", refuses);
    }

    /// Makes a run stop at its next backward jump, or when its data is ended.
    pub fn break_in(&mut self) {
        self.set("BREAK", true);
    }

    /// The number of the statement that was last compiled, or at fault.
    pub fn statement(&self) -> Option<u32> {
        let number = u32::try_from(self.get("STATEMENT")).ok();
        number.filter(|&it| it > 0)
    }

    /// Obeys about `budget` instructions at most. It does not stop within an error's message.
    pub fn run(&mut self, budget: u64) -> (Vec<Printed>, Status) {
        let mut stop = self.machine.run(budget);
        let has_report = self.get("REPORTS") != self.reports_taken;
        if has_report {
            stop = stop.or_else(|| self.machine.run(u64::MAX));
            self.reports_taken = self.get("REPORTS");
        }
        let mut printed = self.take_printed();
        if has_report {
            self.separate_report(&mut printed);
        }
        let status = match stop {
            None => Status::Busy,
            Some(stop) if stop.reason == Reason::EndOfTape => Status::Wants(self.state()),
            Some(stop) => Status::Stopped(stop),
        };
        (printed, status)
    }

    fn take_printed(&mut self) -> Vec<Printed> {
        let runs = self.machine.devices.take_emitted().into_iter();
        runs.map(|(is_punched, rows)| {
            let text = String::from_utf8_lossy(&Format::Plain.write(&rows)).into_owned();
            match is_punched {
                true => Printed::Results(text),
                false => Printed::Messages(text),
            }
        })
        .collect()
    }

    /// The report is the last line printed. While compiling, all that comes before it is the line at fault.
    fn separate_report(&self, printed: &mut Vec<Printed>) {
        let Some(Printed::Messages(mut text)) = printed.pop() else {
            return;
        };
        let line = text.split_off(text.trim_end().rfind('\n').map_or(0, |newline| newline + 1));
        let (kind, title) = line.trim_end().split_once(": ").unwrap_or_default();
        let column = usize::try_from(self.get("COLUMN")).ok();
        printed.extend(column.is_none().then_some(Printed::Messages(text)));
        printed.push(Printed::Report(Report {
            title: title.to_owned(),
            is_warning: kind == "warning",
            statement: self.statement(),
            column,
        }));
    }

    fn state(&self) -> State {
        match self.get("STATE") {
            0 => State::Compiling,
            1 => State::Running,
            _ => State::Waiting,
        }
    }

    fn get(&self, variable: &str) -> i64 {
        let word = self
            .variables
            .get(variable)
            .and_then(|&it| self.machine.read(it));
        word.unwrap_or_default().signed()
    }

    fn set(&mut self, variable: &str, value: bool) {
        let word = Word::new(value.into());
        let place = self.variables.get(variable).map(|&address| (address, word));
        self.machine.load(place).unwrap_or_default();
    }
}
