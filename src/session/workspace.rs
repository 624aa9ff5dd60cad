//! Everything that a request can change and `undo` can restore.

use super::Elliott;
use super::target::Target;
use crate::languages::Language;
use std::collections::VecDeque;

const MAX_UNDO: usize = 100;

/// A copy is cheap.
#[derive(Clone)]
pub struct Workspace {
    pub language: Language,
    pub elliott: Elliott,
    /// The other languages that have been used, each as it was left.
    inactive: Vec<Language>,
}

impl Workspace {
    pub fn new(language: Language, elliott: Elliott) -> Self {
        Self {
            language,
            elliott,
            inactive: Vec::new(),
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
