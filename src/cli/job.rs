//! A language's command line, as the tools take it.

use crate::session::{Action, Options};

/// What a command line asks for, less the files that it would write.
pub struct Job {
    pub options: Options,
    pub actions: Vec<Action>,
}

impl Job {
    /// Whether standard input is one of its files.
    pub fn reads_standard_input(&self) -> bool {
        let mut files = self.actions.iter().flat_map(Action::files);
        files.any(|path| path == "-")
    }

    /// For a tool that needs standard input for itself.
    pub fn disconnect_typewriter(&mut self) {
        self.actions
            .retain(|it| !matches!(it, Action::ConnectTypewriter));
    }
}
