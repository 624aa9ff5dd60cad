//! Carrying out an action.

use super::checks::ASSEMBLER;
use crate::elliott::sir;
use crate::engine::{Channel, Host, MacroEngine, SourceMap};
use crate::languages::Language;
use crate::languages::gpm::Library;
use crate::lowl::Executable;
use crate::session::elliott::{LoadedProgram, ProgramSource};
use crate::session::run::Run;
use crate::session::target::Target;
use crate::session::workspace::Workspace;
use crate::session::{Action, Elliott, Notice, ProgramSummary, Result, Session, SessionError};
use crate::source::{Diagnostic, ReadError, SourceId, escape};
use std::path::{Path, PathBuf};
use std::rc::Rc;

impl Session {
    /// Gives the run that the action asks for, not yet started. Any other action changes the
    /// workspace, in a way that `undo` can take back, or not at all if it fails.
    pub(in crate::session) fn perform(&mut self, action: &Action) -> Result<Option<Run>> {
        if let Action::Seeing(core, action) = action {
            return Ok(self
                .perform(action)?
                .map(|run| run.seeing(Some(core.clone()))));
        }
        if let Some(target) = self.target_of(action)? {
            let core = target.language().and_then(|_| self.machine().core_image());
            return Ok(Some(Run::new(target, action.clone()).seeing(core)));
        }
        if !action.runs_program() {
            let mut workspace = self.workspace().clone();
            self.change_language(action, &mut workspace)?;
            self.change_store(action, &mut workspace.elliott)?;
            workspace.log = self
                .workspace()
                .log_with(action, !action.files().is_empty());
            *self.change_workspace() = workspace;
        }
        Ok(None)
    }

    /// The same, for an action that always asks for a run.
    pub(super) fn run_of(&mut self, action: &Action) -> Result<Run> {
        self.perform(action)?.ok_or(SessionError::NotRunning)
    }

    /// The same, for one that may not be done at a stop.
    pub(super) fn change(&mut self, action: Action) -> Result<()> {
        self.ensure_not_stopped()?;
        self.perform(&action).map(drop)
    }

    pub(super) fn program_summary(&self) -> Result<ProgramSummary> {
        let program = self.workspace().elliott.program();
        let program = program.ok_or(SessionError::NoProgram)?;
        Ok(ProgramSummary {
            words: program.words().count(),
            start: program.start().ok_or(SessionError::EmptyProgram)?,
        })
    }

    fn target_of(&mut self, action: &Action) -> Result<Option<Target>> {
        let language = match action {
            Action::ExpandText(source) => self.language().start_at_frame(None, *source),
            Action::ExpandFile(path) => self.language_reading(path)?,
            Action::ExpandInputs(paths) => {
                let mut language = self.language().clone();
                language.start_inputs(&self.read_sources(paths)?);
                language
            }
            Action::ExpandCommand(line, _) => Language::of_command_line(line, self.limits()),
            Action::Boot(tape) => {
                let mut elliott = self.machine().clone();
                elliott.boot(self.read_tape(tape)?.into());
                return Ok(Some(Target::Machine(elliott.into())));
            }
            _ if action.runs_program() => {
                return Ok(self.machine_running(action)?.map(Target::Machine));
            }
            _ => return Ok(None),
        };
        Ok(Some(Target::Macros(language)))
    }

    /// A saved chain brings its own dialect.
    fn language_reading(&mut self, path: &Path) -> Result<Language> {
        let source = self.host().read_source(path)?;
        let text = self.sources().text(source);
        if let Some(dialect) = Language::dialect_of_saved_chain(&text) {
            let name = path.display().to_string();
            let dialect = dialect.map_err(|cause| ReadError { name, cause })?;
            if dialect != self.language().dialect() {
                self.set_dialect(dialect)?;
                self.host().notify(Notice::DialectChanged(dialect))?;
            }
        }
        let mut language = self.language().clone();
        language.start_file(source, &text);
        Ok(language)
    }

    fn machine_running(&self, action: &Action) -> Result<Option<Box<Elliott>>> {
        let mut elliott = self.workspace().elliott.clone();
        match (action, elliott.trigger()) {
            (Action::Jump(address), _) => elliott.jump(elliott.entry_point(address.as_deref())?),
            (Action::Trigger, Some(address)) => elliott.jump(address),
            (Action::Resume, None) if elliott.awaits_input() => elliott.resume(),
            (Action::Interrupt(level), _) => elliott.interrupt(*level),
            _ => return Ok(None),
        }
        Ok(Some(elliott.into()))
    }

    fn change_language(&mut self, action: &Action, workspace: &mut Workspace) -> Result<()> {
        let language = &mut workspace.language;
        match action {
            Action::SetDialect(name) => {
                workspace.switch_to(Language::new(name, self.limits())?);
                self.load_prelude(&mut workspace.language)?;
            }
            Action::SetMarks(characters) => language.set_marks(characters)?,
            Action::UseLibrary(name) => language.load(language.library(name)?, self.host())?,
            Action::DeferDump(path) => {
                self.host().preview(path)?;
                language.load(Library::unravel(), self.host())?;
                let name = path.to_string_lossy();
                let note = format!(
                    "note: a tool writes no dump; at a stop of `debug`, $INCLUDE,{}; expands it\n",
                    escape(&name)
                );
                self.host().write(Channel::Monitor, note.as_bytes())?;
            }
            Action::UseChain(name) if !language.use_chain(name) => {
                return Err(self.no_such_chain(name));
            }
            Action::SetFlag(flag) => language.apply(flag, &mut self.host().sources)?,
            Action::SetTraced(name, is_traced) => language.set_traced(name, *is_traced),
            Action::SetLibraryTape(tape) => language.set_reader(self.host().read_source(tape)?),
            Action::ConnectTypewriter => language.set_typewriter(self.host().typewriter()?),
            _ => {}
        }
        Ok(())
    }

    fn change_store(&mut self, action: &Action, elliott: &mut Elliott) -> Result<()> {
        match action {
            Action::AssembleText(sir) => {
                elliott.install(self.assemble(&[*sir], ProgramSource::Sir)?);
            }
            Action::AssembleFiles(paths) => {
                let sir = self.read_sources(paths)?;
                elliott.install(self.assemble(&sir, ProgramSource::Sir)?);
            }
            Action::AssembleOutput => {
                let (sir, map) = self.map_last_output()?;
                elliott.install(self.assemble(&[sir], ProgramSource::Macros(map))?);
            }
            Action::AssembleMapped(sir, map) => {
                elliott.install(self.assemble(&[*sir], ProgramSource::Macros(map.clone()))?);
            }
            Action::TranslateLowl(path) => elliott.install(self.translate(path)?),
            Action::LoadScan(paths) => self.install_scan(paths, elliott)?,
            Action::AddProgram(path) => {
                let sir = self.host().read_source(path)?;
                elliott.add(self.assemble(&[sir], ProgramSource::Sir)?.program)?;
            }
            Action::FitStore(size) => elliott.fit_store(*size),
            Action::SetWord { place, value } => {
                elliott.set(elliott.place(place)?, elliott.word(value)?);
            }
            Action::LoadReader(tape) => elliott.load_reader(self.read_tape(tape)?.into()),
            Action::LoadInput(path) => {
                elliott.load_input(self.host().read_input(path)?.into(), true);
            }
            Action::TearOff(path) => self.host().keep_tape(path, elliott.tear_off()),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn read_sources(&mut self, paths: &[PathBuf]) -> Result<Vec<SourceId>> {
        let sources = paths.iter().map(|path| Ok(self.host().read_source(path)?));
        sources.collect()
    }

    /// The last output as a source, with the way back from it to the macros.
    pub(super) fn map_last_output(&mut self) -> Result<(SourceId, Rc<SourceMap>)> {
        if self.latest_run().is_some_and(|run| run.machine().is_some()) {
            return Err(SessionError::OutputIsFromMachine);
        }
        self.replay_latest(|debugger, interrupted, host| {
            let map = debugger.map_output(interrupted, host);
            Ok((
                host.sources.add_text("<output>", debugger.output()),
                map.into(),
            ))
        })
    }

    fn assemble(&mut self, sir: &[SourceId], source: ProgramSource) -> Result<LoadedProgram> {
        let trace = |messages: Vec<Diagnostic>| -> Vec<Diagnostic> {
            messages.into_iter().map(|it| source.trace(it)).collect()
        };
        let program = sir::assemble(self.sources(), sir);
        let program = program.map_err(|errors| SessionError::Program(trace(errors)))?;
        self.warn(trace(program.warnings.clone()))?;
        program.start().ok_or(SessionError::EmptyProgram)?;
        Ok(LoadedProgram::new(program, source))
    }

    fn translate(&mut self, path: &Path) -> Result<LoadedProgram> {
        let store = self.machine().machine().store_size();
        let source = self.host().read_source(path)?;
        let executable = Executable::build(self.host(), source, store);
        let executable = executable.map_err(SessionError::Program)?;
        self.warn(executable.sir.warnings.clone())?;
        Ok(executable.into())
    }

    fn warn(&mut self, warnings: Vec<Diagnostic>) -> Result<()> {
        if self.is_allowed(&ASSEMBLER) {
            return Ok(());
        }
        for warning in warnings {
            self.host().notify(Notice::Warning(warning))?;
        }
        Ok(())
    }
}
