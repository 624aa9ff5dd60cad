//! Loading, running and operating the 903.

use crate::debug::Goal;
use crate::elliott::machine::{Feed, Plotter};
use crate::elliott::word::Address;
use crate::elliott::{sir, tape};
use crate::engine::SourceMap;
use crate::lowl::Executable;
use crate::session::elliott::{LoadedProgram, ProgramSource};
use crate::session::run::Run;
use crate::session::state::EditEffect;
use crate::session::target::Target;
use crate::session::{Elliott, Notice, Outcome, Result, Session, SessionError};
use crate::source::{Diagnostic, SourceId};
use std::path::Path;

/// A program that has just been loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProgramSummary {
    pub words: usize,
    pub start: Address,
}

impl Session {
    pub fn is_machine_stopped(&self) -> bool {
        self.stopped_run().and_then(Run::machine).is_some()
    }

    /// Assembles SIR into a clear store.
    pub fn assemble_text(&mut self, source: SourceId) -> Result<ProgramSummary> {
        self.assemble(source, ProgramSource::Sir)
    }

    pub fn assemble_file(&mut self, path: &Path) -> Result<ProgramSummary> {
        let source = self.host().read_source(path)?;
        self.assemble_text(source)
    }

    /// Assembles the last output, and keeps the way back from each word to the macros.
    pub fn assemble_output(&mut self) -> Result<ProgramSummary> {
        let mut map = SourceMap::default();
        let source = self.replay_latest(|debugger, interrupted, host| {
            debugger.replay(&mut map, interrupted, host);
            Ok(host.sources.add_text("<output>", debugger.output()))
        })?;
        self.assemble(source, ProgramSource::Macros(map))
    }

    /// Translates a LOWL program into a clear store.
    pub fn load_lowl(&mut self, path: &Path) -> Result<ProgramSummary> {
        let store = self.machine().machine().store_size();
        let source = self.host().read_source(path)?;
        let executable = Executable::build(&mut self.host().sources, source, store);
        let executable = executable.map_err(SessionError::Program)?;
        self.warn(executable.sir.warnings.clone())?;
        let program = executable.program.clone();
        let source = ProgramSource::Lowl(executable.into());
        self.install(LoadedProgram::new(program, source))
    }

    /// Runs from an address, or from the program's start.
    pub fn run_program(&mut self, address: Option<&str>) -> Result<Outcome> {
        // An operator who gives an address at a stop means to go on with the store as it stands.
        if address.is_some() && self.is_machine_stopped() {
            let stopped = self.machine().clone();
            stopped.entry_point(address)?;
            self.change_workspace().elliott = stopped;
        }
        let run = self.run_of_program(address)?;
        self.start(run, Goal::End)
    }

    /// Reads a binary tape under the initial instructions.
    pub fn boot(&mut self, tape: &Path) -> Result<Outcome> {
        let mut elliott = self.machine().clone();
        elliott.boot(self.read_tape(tape)?.into());
        self.start(Run::new(Target::Machine(elliott.into())), Goal::End)
    }

    /// Puts a tape in the language's reader if it has one, else in the 903's. A run that was
    /// waiting for a tape goes on.
    pub fn load_reader(&mut self, tape: &Path) -> Result<Option<Outcome>> {
        if self.language().has_reader() {
            self.change_language(|language, session| {
                language.set_reader(session.host().read_source(tape)?);
                Ok(())
            })?;
            return Ok(None);
        }
        let tape = Feed::from(self.read_tape(tape)?);
        let was_waiting = self.machine().awaits_tape();
        self.change_machine(move |elliott| elliott.load_reader(tape.clone()))?;
        was_waiting.then(|| self.forward(Goal::End)).transpose()
    }

    /// Gives a line to the machine that is waiting for one, and goes on.
    pub fn type_line(&mut self, line: &str) -> Result<Outcome> {
        if !self.is_machine_stopped() {
            return Err(SessionError::NotStopped);
        }
        let line = format!("{line}\n");
        if self.machine().awaits_tape() {
            let rows = Feed::from(tape::typed(&line).map_err(SessionError::BadValue)?);
            self.change_machine(move |elliott| elliott.extend_input(rows.clone()))?;
        } else {
            let keys = Feed::from(tape::keys(&line).map_err(SessionError::BadValue)?);
            self.change_machine(move |elliott| elliott.press(keys.clone()))?;
        }
        self.forward(Goal::End)
    }

    /// Sets a register, a word of the store, or the size of the `STORE`.
    pub fn set_word(&mut self, place: &str, value: &str) -> Result<()> {
        if place.eq_ignore_ascii_case("store") && value.ends_with(['K', 'k']) {
            let size = value.parse();
            let size = size.map_err(|cause: &str| SessionError::BadValue(cause.into()))?;
            return self.change_machine(move |elliott| elliott.fit_store(size));
        }
        let (place, value) = (self.machine().place(place)?, self.machine().word(value)?);
        self.change_machine(move |elliott| elliott.set(place, value))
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

    pub(super) fn run_of_program(&self, address: Option<&str>) -> Result<Run> {
        let mut elliott = self.workspace().elliott.clone();
        elliott.jump(elliott.entry_point(address)?);
        Ok(Run::new(Target::Machine(elliott.into())))
    }

    /// Tells a LOWL program that is waiting for a line that there are no more.
    pub(super) fn end_awaited_input(&mut self) -> Result<()> {
        if self.machine().awaits_tape() && self.machine().awaits_typing() {
            self.change_machine(Elliott::end_input)?;
        }
        Ok(())
    }

    fn assemble(&mut self, sir: SourceId, source: ProgramSource) -> Result<ProgramSummary> {
        let trace = |messages: Vec<Diagnostic>| -> Vec<Diagnostic> {
            messages.into_iter().map(|it| source.trace(it)).collect()
        };
        let program = sir::assemble(self.sources(), &[sir]);
        let program = program.map_err(|errors| SessionError::Program(trace(errors)))?;
        self.warn(trace(program.warnings.clone()))?;
        self.install(LoadedProgram::new(program, source))
    }

    fn warn(&mut self, warnings: Vec<Diagnostic>) -> Result<()> {
        for warning in warnings {
            self.host().notify(Notice::Warning(warning))?;
        }
        Ok(())
    }

    fn install(&mut self, loaded: LoadedProgram) -> Result<ProgramSummary> {
        let summary = ProgramSummary {
            words: loaded.program.words().count(),
            start: loaded.program.start().ok_or(SessionError::EmptyProgram)?,
        };
        self.change_workspace().elliott.install(loaded);
        Ok(summary)
    }

    /// Changes the machine, in its run if that has stopped.
    fn change_machine(&mut self, change: impl Fn(&mut Elliott) + 'static) -> Result<()> {
        if !self.is_machine_stopped() {
            self.ensure_not_stopped()?;
            change(&mut self.change_workspace().elliott);
            return Ok(());
        }
        self.edit(EditEffect::MayChangeOutput, move |target| {
            if let Target::Machine(elliott) = target {
                change(elliott);
            }
        })
    }
}
