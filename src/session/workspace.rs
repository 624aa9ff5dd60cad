//! Everything that a request can change and `undo` can restore.

use super::target::Target;
use super::{Action, Elliott};
use crate::languages::Language;
use std::collections::VecDeque;
use std::rc::Rc;

const MAX_UNDO: usize = 100;

/// A copy is cheap.
#[derive(Clone)]
pub struct Workspace {
    pub language: Language,
    pub elliott: Elliott,
    /// The other languages that have been used, each as it was left.
    inactive: Vec<Language>,
    pub log: ChangeLog,
}

/// How to make a workspace again, from the files as they now are.
#[derive(Clone, Default)]
pub struct ChangeLog {
    /// A workspace that owes nothing to any file. Only its own log lacks one.
    base: Option<Rc<Workspace>>,
    actions: rpds::Vector<Action>,
    has_read_files: bool,
}

impl ChangeLog {
    pub fn base(&self) -> Option<Workspace> {
        let mut base = Workspace::clone(self.base.as_ref()?);
        base.log.base = self.base.clone();
        Some(base)
    }

    pub fn push(&mut self, action: &Action) {
        self.actions.push_back_mut(action.clone());
    }

    pub fn actions(&self) -> impl Iterator<Item = &Action> {
        self.actions.iter()
    }
}

impl Workspace {
    pub fn new(language: Language, elliott: Elliott) -> Self {
        Self {
            language,
            elliott,
            inactive: Vec::new(),
            log: ChangeLog::default(),
        }
    }

    /// The log of what this workspace becomes by `action`.
    pub fn log_with(&self, action: &Action, reads_files: bool) -> ChangeLog {
        // Assembling the output needs the expansion before it.
        let mut log = match self.log.has_read_files || matches!(action, Action::AssembleOutput) {
            true => self.log.clone(),
            false => self.empty_log(),
        };
        log.push(action);
        log.has_read_files |= reads_files;
        log
    }

    /// A log that starts from this workspace.
    pub fn empty_log(&self) -> ChangeLog {
        let base = Self {
            log: ChangeLog::default(),
            ..self.clone()
        };
        ChangeLog {
            base: Some(base.into()),
            ..ChangeLog::default()
        }
    }

    /// Changes to the dialect of `fresh`, with the definitions last made in its language.
    pub fn switch_to(&mut self, fresh: Language) {
        let dialect = fresh.dialect();
        if fresh.name() != self.language.name() {
            let is_wanted = |other: &Language| other.name() == fresh.name();
            let earlier = self.inactive.iter().position(is_wanted);
            let wanted = earlier.map_or(fresh, |index| self.inactive.remove(index));
            self.inactive
                .push(std::mem::replace(&mut self.language, wanted));
        }
        self.language.set_dialect(dialect);
    }

    /// Keeps the results of a run.
    pub fn store(&mut self, target: Target) {
        match target {
            Target::Macros(language) => self.language = language,
            Target::Machine(elliott) => self.elliott = *elliott,
        }
    }
}

/// Earlier workspaces, newest last. The oldest is dropped when it is full.
#[derive(Default)]
pub struct UndoStack(VecDeque<Workspace>);

impl UndoStack {
    pub fn push(&mut self, workspace: Workspace) {
        if self.0.len() == MAX_UNDO {
            self.0.pop_front();
        }
        self.0.push_back(workspace);
    }

    pub fn pop(&mut self) -> Option<Workspace> {
        self.0.pop_back()
    }
}
