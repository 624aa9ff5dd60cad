//! Loading, running and operating the 903.

use crate::debug::Goal;
use crate::elliott::machine::{Feed, Plotter};
use crate::session::run::Run;
use crate::session::state::EditEffect;
use crate::session::target::Target;
use crate::session::{Action, Elliott, Outcome, ProgramSummary, Result, Session, SessionError};
use crate::source::SourceId;
use std::path::{Path, PathBuf};

impl Session {
    pub fn is_machine_stopped(&self) -> bool {
        self.stopped_run().and_then(Run::machine).is_some()
    }

    /// Whether the run is the 903's, be it at a stop or over.
    pub fn is_machine_in_view(&self) -> bool {
        self.current_run().and_then(Run::machine).is_some()
    }

    /// Assembles SIR into a clear store.
    pub fn assemble_text(&mut self, source: SourceId) -> Result<ProgramSummary> {
        self.load_program(Action::AssembleText(source))
    }

    pub fn assemble_file(&mut self, path: &Path) -> Result<ProgramSummary> {
        self.load_program(Action::AssembleFiles(vec![path.into()]))
    }

    /// Assembles the last output, and keeps the way back from each word to the macros.
    pub fn assemble_output(&mut self) -> Result<ProgramSummary> {
        // Only a whole run can be made again by a restart.
        let action = match self.is_last_output_whole() {
            true => Action::AssembleOutput,
            false => {
                let (sir, map) = self.map_last_output()?;
                Action::AssembleMapped(sir, map)
            }
        };
        self.load_program(action)
    }

    /// Translates a LOWL program into a clear store.
    pub fn load_lowl(&mut self, path: &Path) -> Result<ProgramSummary> {
        self.load_program(Action::TranslateLowl(path.into()))
    }

    /// Loads SCAN into a clear store, and puts a program and its text in the reader.
    pub fn load_scan(&mut self, files: Vec<PathBuf>) -> Result<ProgramSummary> {
        self.load_program(Action::LoadScan(files))
    }

    /// Runs from an address, or from the program's start.
    pub fn run_program(&mut self, address: Option<&str>) -> Result<Outcome> {
        // An operator who gives an address at a stop means to go on with the store as it stands.
        if address.is_some() && self.is_machine_stopped() {
            let stopped = self.machine().clone();
            stopped.entry_point(address)?;
            self.change_workspace().elliott = stopped;
        }
        let run = self.run_of(&Action::Jump(address.map(String::from)))?;
        self.start(run, Goal::End)
    }

    /// Reads a binary tape under the initial instructions.
    pub fn boot(&mut self, tape: &Path) -> Result<Outcome> {
        let run = self.run_of(&Action::Boot(tape.into()))?;
        self.start(run, Goal::End)
    }

    /// Puts a tape in the language's reader if it has one, else in the 903's. A run that was
    /// waiting for a tape goes on.
    pub fn load_reader(&mut self, tape: &Path) -> Result<Option<Outcome>> {
        if self.language().has_reader() {
            self.change(Action::SetLibraryTape(tape.into()))?;
            return Ok(None);
        }
        if !self.is_machine_stopped() {
            self.change(Action::LoadReader(tape.into()))?;
            return Ok(None);
        }
        let tape = Feed::from(self.read_tape(tape)?);
        let was_waiting = self.machine().awaits_tape();
        self.edit_machine(move |elliott| elliott.load_reader(tape.clone()))?;
        was_waiting.then(|| self.forward(Goal::End)).transpose()
    }

    /// Gives a line to the machine that is waiting for one, and goes on.
    pub fn type_line(&mut self, line: &str) -> Result<Outcome> {
        if !self.is_machine_stopped() {
            return Err(SessionError::NotStopped);
        }
        let typing = self.machine().typing(&format!("{line}\n"))?;
        self.edit_machine(move |elliott| elliott.accept(typing.clone()))?;
        self.forward(Goal::End)
    }

    /// Sets a register, a word of the store, or the size of the `STORE`.
    pub fn set_word(&mut self, place: &str, value: &str) -> Result<()> {
        if place.eq_ignore_ascii_case("store") && value.ends_with(['K', 'k']) {
            let size = value.parse();
            let size = size.map_err(|cause: &str| SessionError::BadValue(cause.into()))?;
            return match self.is_machine_stopped() {
                true => self.edit_machine(move |elliott| elliott.fit_store(size)),
                false => self.change(Action::FitStore(size)),
            };
        }
        if !self.is_machine_stopped() {
            let (place, value) = (place.into(), value.into());
            return self.change(Action::SetWord { place, value });
        }
        let (place, value) = (self.machine().place(place)?, self.machine().word(value)?);
        self.edit_machine(move |elliott| elliott.set(place, value))
    }

    /// Writes what the plotter has drawn since a program was last loaded, as SVG.
    pub fn write_plot(&mut self, path: &Path) -> Result<()> {
        Plotter::check_file_name(path).map_err(SessionError::BadValue)?;
        let plotter = self.machine().plotter();
        if !plotter.has_drawn() {
            return Err(SessionError::NothingPlotted);
        }
        let svg = plotter.svg();
        Ok(self.host().write_file(path, svg.as_bytes())?)
    }

    pub fn read_tape(&mut self, path: &Path) -> Result<Vec<u8>> {
        Ok(self.host().read_tape(path)?)
    }

    /// Tells a LOWL program that is waiting for a line that there are no more.
    pub(super) fn end_awaited_input(&mut self) -> Result<()> {
        let elliott = self.machine();
        if self.is_machine_stopped() && elliott.awaits_tape() && elliott.awaits_typing() {
            self.edit_machine(Elliott::end_input)?;
        }
        Ok(())
    }

    /// A program with errors can be mended and then restarted.
    fn load_program(&mut self, action: Action) -> Result<ProgramSummary> {
        self.set_restart_point(&[action.clone(), Action::Jump(None)], None);
        self.perform(&action)?;
        self.program_summary()
    }

    /// Changes the machine in its stopped run.
    fn edit_machine(&mut self, change: impl Fn(&mut Elliott) + 'static) -> Result<()> {
        self.edit(EditEffect::MayChangeOutput, move |target| {
            if let Target::Machine(elliott) = target {
                change(elliott);
            }
        })
    }
}
