//! Choosing the language, its marks and its libraries.

use crate::languages::Language;
use crate::languages::gpm::Library;
use crate::session::run::Run;
use crate::session::{Action, Ending, Outcome, Result, Session};

impl Session {
    /// The workspace's engine, which no stopped run has changed.
    pub fn language(&self) -> &Language {
        &self.workspace().language
    }

    /// The engine whose chain is in force: the stopped run's, if the user is debugging one.
    pub fn language_in_force(&self) -> &Language {
        let stopped = self.attached_run().and_then(Run::language);
        stopped.unwrap_or(self.language())
    }

    /// An idle engine with the chain that [`expand`](Self::expand) would use now.
    pub fn selected_language(&self) -> Language {
        let fork = self
            .attached_run()
            .and_then(|run| run.fork(self.shows_hidden()));
        fork.unwrap_or_else(|| self.language().clone())
    }

    pub fn set_dialect(&mut self, name: &str) -> Result<()> {
        self.change(Action::SetDialect(name.into()))
    }

    pub fn set_marks(&mut self, characters: &str) -> Result<()> {
        self.change(Action::SetMarks(characters.into()))
    }

    /// The 903's run has no chain of its own, so a library may be loaded at its stops.
    pub fn use_library(&mut self, name: &str) -> Result<()> {
        let action = Action::UseLibrary(name.into());
        if !self.is_machine_stopped() {
            return self.change(action);
        }
        self.amend(|session| session.perform(&action))?;
        self.repeat_at_restart(&action);
        Ok(())
    }

    /// A stop of the 903 is where `unravel` is wanted, so a line that loads it there does so for good.
    pub(super) fn keep_unravel(&mut self, outcome: Outcome) -> Result<Outcome> {
        let library = Library::unravel();
        let of_line = self.latest_run().and_then(Run::language);
        let is_new = !self.reads_machine() && of_line.is_some_and(|it| it.has_loaded(library));
        if is_new
            && self.is_machine_stopped()
            && matches!(outcome, Outcome::Finished(Ending::Evaluated { .. }))
        {
            self.use_library(library.name)?;
            return Ok(Outcome::Finished(Ending::Evaluated { is_blank: false }));
        }
        Ok(outcome)
    }

    /// Whether the library that reads the 903 is in use.
    pub(in crate::session) fn reads_machine(&self) -> bool {
        self.language().has_loaded(Library::unravel())
    }
}
