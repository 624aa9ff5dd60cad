//! Reading lines with editing, completion and history.

use super::LineReader;
use super::helper::LineHelper;
use crate::session::Session;
use etcetera::BaseStrategy;
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

const HISTORY_LENGTH: usize = 1000;

/// It works without its history file, so errors on that are ignored.
pub struct LineEditor {
    editor: Editor<LineHelper, FileHistory>,
    history_file: Option<PathBuf>,
}

impl LineEditor {
    pub fn new() -> rustyline::Result<Self> {
        let config = Config::builder()
            .behavior(
                match io::stdin().is_terminal() && io::stdout().is_terminal() {
                    true => Behavior::Stdio,
                    false => Behavior::PreferTerm,
                },
            )
            // The helper leaves out colour where it is not wanted, but still hints.
            .color_mode(ColorMode::Enabled)
            .completion_type(CompletionType::List)
            .max_history_size(HISTORY_LENGTH)?;
        let (mut editor, history_file) = (Editor::with_config(config.build())?, history_file());
        if let Some(file) = &history_file {
            let _ = editor.load_history(file);
        }
        Ok(Self {
            editor,
            history_file,
        })
    }
}

impl LineReader for LineEditor {
    fn read(&mut self, prompt: &str, session: &Session) -> rustyline::Result<String> {
        self.editor.set_helper(Some(LineHelper::new(session)));
        self.editor.readline(prompt)
    }

    fn add_to_history(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry);
        if let Some(file) = &self.history_file {
            let _ = self.editor.append_history(file);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let folders = etcetera::base_strategy::Xdg::new().ok()?;
    let folder = folders.state_dir()?.join("gpm903");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
