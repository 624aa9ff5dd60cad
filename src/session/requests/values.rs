//! The values of text in the selected frame, once or at every stop.

use crate::debug;
use crate::engine::Engine;
use crate::session::target::Target;
use crate::session::{Result, Session, SessionError};
use crate::source::SourceId;

/// Text that is expanded at every stop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DisplayValue {
    pub number: usize,
    pub text: String,
    /// The value, or why there is none here.
    pub value: std::result::Result<String, String>,
}

impl Session {
    /// Expands text in the selected frame, with that frame's items, and keeps no definition.
    /// On the 903 the text is a register, an address, or GPM that may read them.
    pub fn print(&mut self, text: SourceId) -> Result<String> {
        if self.has_stopped_run() {
            self.attach()?;
        }
        let value = self.value_at(None, text)?;
        self.set_printed(value.clone());
        Ok(value)
    }

    /// What a word of source stands for in a frame: a macro's text, or the value of an item, a
    /// variable or a label. `None` if it is only itself.
    pub fn meaning_at(&mut self, level: Option<usize>, word: &str) -> Option<String> {
        let is_label = self.is_machine_stopped() && self.machine().address(word).is_ok();
        let links = self.links_at(level);
        let text_of = |name: &str| Some(links.iter().find(|it| it.name == name)?.text.clone());
        if let Some(text) = text_of(word).filter(|it| !is_label && !it.is_empty()) {
            return Some(text);
        }
        let source = self.add_expression(word);
        // An editor takes the mark that starts a call for a part of the name.
        let unmarked = word.trim_start_matches(|it: char| !it.is_alphanumeric() && it != '_');
        match self.value_at(level, source) {
            Ok(value) if value != word => Some(value),
            _ => text_of(unmarked).filter(|it| !it.is_empty()),
        }
    }

    pub fn add_display(&mut self, text: SourceId) -> DisplayValue {
        let number = self.displays_mut().add(text);
        self.display_value(number, text)
    }

    /// Deletes one display, or all.
    pub fn delete_display(&mut self, number: Option<usize>) -> Result<()> {
        match (self.displays_mut().remove(number), number) {
            (false, Some(number)) => Err(SessionError::NoSuchDisplay(number)),
            _ => Ok(()),
        }
    }

    pub fn display_values(&mut self) -> Vec<DisplayValue> {
        let displays = self.displays_mut().all().to_vec();
        let values = displays.into_iter();
        values
            .map(|(n, text)| self.display_value(n, text))
            .collect()
    }

    fn display_value(&mut self, number: usize, text: SourceId) -> DisplayValue {
        DisplayValue {
            number,
            value: self.value_at(None, text).map_err(|error| error.to_string()),
            text: self.sources().text(text).to_string(),
        }
    }

    /// The value of text in the frame at `level`, or else in the selected one. Nothing is changed.
    pub fn value_at(&mut self, level: Option<usize>, text: SourceId) -> Result<String> {
        let written = self.sources().text(text);
        let stopped = match level {
            Some(level) => Some(self.run_with_frame(level)?),
            None => self.stopped_run(),
        };
        let level = level.or_else(|| stopped?.level(self.shows_hidden()));
        let is_for_macros = self.machine().is_for_macros(&written, self.language());
        let fork = match (stopped, level) {
            (Some(run), _) if run.machine().is_some() && is_for_macros => {
                Target::Macros(self.language().fork_to_evaluate(None, text, self.sources()))
            }
            // `?N` alone is an item in every language, and under any marks.
            (Some(run), Some(level)) if let Some(number) = item_number(&written) => {
                let mut items = run.target().items(level);
                return match items.len() {
                    items if number > items => Err(SessionError::NoSuchItem { number, items }),
                    _ => Ok(items.swap_remove(number - 1)),
                };
            }
            (Some(run), _) => run.target().fork_to_evaluate(level, text, self.sources()),
            (None, _) => {
                let idle = match self.machine().value_of(&written) {
                    Ok(_) if self.machine().has_program() => {
                        Target::Machine(self.machine().clone().into())
                    }
                    _ => Target::Macros(self.language().clone()),
                };
                idle.fork_to_evaluate(None, text, self.sources())
            }
        };
        let core = stopped.and_then(|run| run.core.clone());
        self.host().core = core.or_else(|| self.machine().core_image());
        let interrupted = self.interrupted();
        debug::evaluate(fork, &interrupted, self.host()).map_err(SessionError::Fault)
    }
}

fn item_number(text: &str) -> Option<usize> {
    let digits = text.trim().strip_prefix('?')?;
    digits.parse().ok().filter(|&number| number > 0)
}
