//! Passes what the commands and the session say to a screen, and keeps a record for the expectations.

use super::error::ReplError;
use super::record::Record;
use super::screen::{Screen, TextKind};
use super::standard_streams::StandardStreams;
use super::{style, view};
use crate::engine::Fault;
use crate::session::{Listener, Notice, Options, Outcome, Session};
use crate::source::{Sources, escape};
use std::cell::{RefCell, RefMut};
use std::io;
use std::path::Path;
use std::rc::Rc;

#[derive(Clone)]
pub struct Printer(Rc<RefCell<Shared>>);

struct Shared {
    screen: Box<dyn Screen>,
    /// Whether it prints only what is [announced](Printer::announce).
    is_quiet: bool,
    record: Record,
    /// For a console's front end to show.
    outcome: Option<Outcome>,
}

impl Printer {
    /// One that prints to standard output and standard error.
    pub fn new() -> io::Result<Self> {
        Ok(Self::to(StandardStreams::new()?))
    }

    pub fn to(screen: impl Screen + 'static) -> Self {
        Self(Rc::new(RefCell::new(Shared {
            screen: Box::new(screen),
            is_quiet: false,
            record: Record::default(),
            outcome: None,
        })))
    }

    pub fn quiet(self, is_quiet: bool) -> Self {
        self.0.borrow_mut().is_quiet = is_quiet;
        self
    }

    /// A session that this printer listens to.
    pub fn start_session(&self, options: Options) -> Result<Session, ReplError> {
        Session::new(options, self.clone())
            .map_err(|error| ReplError::from_session(error, &Sources::default()))
    }

    pub fn record(&self) -> RefMut<'_, Record> {
        RefMut::map(self.0.borrow_mut(), |shared| &mut shared.record)
    }

    pub fn keep_outcome(&self, outcome: Outcome) {
        self.0.borrow_mut().outcome = Some(outcome);
    }

    pub fn take_outcome(&self) -> Option<Outcome> {
        self.0.borrow_mut().outcome.take()
    }

    /// Records a fault, and gives its message.
    pub fn render_fault(&self, fault: &Fault, sources: &Sources) -> String {
        self.record().add_fault(&fault.diagnostic);
        fault.render(sources, style::of_messages())
    }

    /// Prints whole lines, even if it is quiet.
    pub fn announce(&self, text: &str) -> io::Result<()> {
        self.0.borrow_mut().screen.show(TextKind::Reply, text)
    }

    /// Refuses to go on if what is printed would go to the file `input`.
    pub fn ensure_not_input(&self, input: &Path) -> io::Result<()> {
        self.0.borrow().screen.ensure_not_input(input)
    }

    pub fn begin_entry(&self) {
        self.0.borrow_mut().screen.begin_entry();
    }

    pub fn end_entry(&self) -> io::Result<()> {
        self.0.borrow_mut().screen.end_entry()
    }

    /// Prints whole lines.
    pub fn print(&self, text: &str) -> io::Result<()> {
        self.show(TextKind::Reply, text)
    }

    /// Prints whole lines of a fault or a warning.
    pub fn eprint(&self, text: &str) -> io::Result<()> {
        self.show(TextKind::Diagnostic, text)
    }

    fn show(&self, kind: TextKind, text: &str) -> io::Result<()> {
        let shared = &mut *self.0.borrow_mut();
        match shared.is_quiet {
            true => Ok(()),
            false => shared.screen.show(kind, text),
        }
    }
}

impl Listener for Printer {
    fn output(&mut self, text: &str) -> io::Result<()> {
        self.show(TextKind::Output, text)
    }

    fn message(&mut self, text: &str) -> io::Result<()> {
        self.record().add_note(text);
        self.show(TextKind::Note, text)
    }

    fn notice(&mut self, notice: Notice, sources: &Sources) -> io::Result<()> {
        match notice {
            Notice::Fault(fault) => self.eprint(&self.render_fault(&fault, sources)),
            Notice::Warning(warning) => {
                self.record().warnings += 1;
                self.eprint(&warning.render(sources, style::of_messages()))
            }
            Notice::WarningsOmitted {
                lint,
                source,
                count,
            } => {
                self.record().warnings += count;
                let file = escape(source.map_or("the run", |it| sources.name(it)));
                self.eprint(&format!("note: {file} has {count} more of [{lint}]\n"))
            }
            Notice::Finished(ending) => self.print(&view::ending(&ending)),
            Notice::Assembled(program) => self.print(&view::program_summary(program)),
            Notice::PointMoved {
                number,
                point,
                from,
            } => self.print(&format!("{number}: {point}  ({})", view::moved_from(from))),
            Notice::PointCannotFire(number, cause) => {
                self.eprint(&format!("warning: point {number} cannot be hit: {cause}\n"))
            }
            Notice::DialectChanged(name) => {
                self.print(&format!("the dialect is now {name}, as the chain's was"))
            }
        }
    }
}
