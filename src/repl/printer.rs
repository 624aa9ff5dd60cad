//! The REPL's two streams. The commands and the session's listener share them.

use super::error::ReplError;
use super::record::Record;
use super::{style, view};
use crate::engine::Fault;
use crate::files::Output;
use crate::session::{Listener, Notice, Options, Session};
use crate::source::{Sources, escape};
use crate::terminal::{self, Progress};
use std::cell::{RefCell, RefMut};
use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

#[derive(Clone)]
pub struct Printer(Rc<RefCell<Streams>>);

struct Streams {
    output: Output,
    is_mid_line: bool,
    progress: Progress,
    /// Whether it prints only what is [announced](Printer::announce).
    is_quiet: bool,
    record: Record,
}

impl Printer {
    pub fn new() -> io::Result<Self> {
        colored::control::set_override(terminal::output_in_colour());
        Ok(Self(Rc::new(RefCell::new(Streams {
            output: Output::create(None)?,
            is_mid_line: false,
            progress: Progress::default(),
            is_quiet: false,
            record: Record::default(),
        }))))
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
        RefMut::map(self.0.borrow_mut(), |streams| &mut streams.record)
    }

    /// Records a fault, and gives its message.
    pub fn render_fault(&self, fault: &Fault, sources: &Sources) -> String {
        self.record().add_fault(&fault.diagnostic);
        fault.render(sources, style::of_messages())
    }

    /// Prints whole lines, even if it is quiet.
    pub fn announce(&self, text: &str) -> io::Result<()> {
        let was_quiet = std::mem::take(&mut self.0.borrow_mut().is_quiet);
        let result = self.print(text);
        self.0.borrow_mut().is_quiet = was_quiet;
        result
    }

    /// Refuses to go on if standard output is the file `input`.
    pub fn ensure_not_input(&self, input: &Path) -> io::Result<()> {
        self.0.borrow().output.ensure_not_input([input])
    }

    pub fn begin_entry(&self) {
        self.0.borrow_mut().progress = Progress::start("running");
    }

    pub fn end_entry(&self) -> io::Result<()> {
        self.0.borrow_mut().progress.stop();
        self.end_line()
    }

    /// Prints whole lines.
    pub fn print(&self, text: &str) -> io::Result<()> {
        self.end_line()?;
        self.write(&style::fit(text))?;
        self.end_line()
    }

    /// Writes whole lines to standard error, after whatever has been printed.
    pub fn eprint(&self, text: &str) -> io::Result<()> {
        self.end_line()?;
        self.write_message(&style::fit(text))
    }

    fn write(&self, text: &str) -> io::Result<()> {
        let streams = &mut *self.0.borrow_mut();
        if streams.is_quiet {
            return Ok(());
        }
        if !text.is_empty() {
            if streams.output.is_terminal() {
                streams.progress.stop();
            }
            streams.is_mid_line = !text.ends_with('\n');
        }
        streams.output.write_all(text.as_bytes())
    }

    fn write_message(&self, text: &str) -> io::Result<()> {
        let streams = &mut *self.0.borrow_mut();
        if !streams.is_quiet {
            streams.progress.stop();
            streams.output.flush()?;
            terminal::eprint(text);
        }
        Ok(())
    }

    fn end_line(&self) -> io::Result<()> {
        if self.0.borrow().is_mid_line {
            self.write("\n")?;
        }
        self.0.borrow_mut().output.flush()
    }
}

impl Listener for Printer {
    fn output(&mut self, text: &str) -> io::Result<()> {
        self.write(text)
    }

    /// A line of output is broken for a message only where the two share a terminal.
    fn message(&mut self, text: &str) -> io::Result<()> {
        self.record().add_note(text);
        let is_terminal = self.0.borrow().output.is_terminal();
        if is_terminal {
            self.end_line()?;
        }
        self.write_message(text)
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
