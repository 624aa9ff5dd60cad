//! What the user's libraries say of their macros, and running the examples.

use crate::engine::Link;
use crate::languages::gpm::{Description, Example};
use crate::session::run::Run;
use crate::session::target::Target;
use crate::session::{Action, Outcome, Result, Session};
use crate::source::{Location, Position, SourceId};
use foldhash::HashMap;
use std::path::Path;

/// The descriptions in every text that has been read, by source and name. What was typed has no source.
pub struct Descriptions(HashMap<(Option<SourceId>, String), Description>);

impl Descriptions {
    /// What is said of a definition in its own file, or else at the prompt.
    pub fn of(&self, link: &Link) -> Option<&Description> {
        let sources = [link.defined_at.map(Position::source), None];
        sources
            .into_iter()
            .find_map(|source| self.0.get(&(source, link.name.clone())))
    }
}

impl Session {
    pub fn descriptions(&self) -> Descriptions {
        let sources = self.sources();
        let of_source = |source| {
            let file = sources.path(source).map(|_| source);
            let descriptions = self.language().descriptions_in(&sources.text(source));
            descriptions
                .into_iter()
                .map(move |it| ((file, it.name.clone()), it))
        };
        Descriptions(sources.ids().flat_map(of_source).collect())
    }

    /// Reads a file without expanding it.
    pub fn read_file(&mut self, path: &Path) -> Result<SourceId> {
        Ok(self.host().preview(path)?)
    }

    /// Expands an example from `file`, and keeps none of its definitions.
    pub fn run_example(&mut self, example: &Example, file: SourceId) -> Result<Outcome> {
        let sources = self.sources();
        let (name, text) = (sources.name(file).to_owned(), sources.text(file));
        let place = sources.locate(Position::new(file, example.at as u64));
        let (line, column) = place.map_or((1, 1), |it| (it.line, it.column));
        let start = Location {
            name: &name,
            line,
            column,
        };
        let (source, mut language) = (
            self.add_source(start, &example.call),
            self.language().clone(),
        );
        language.start_example(source, &text);
        let run = Run::new(Target::Macros(language), Action::ExpandText(source));
        self.evaluate(run.seeing(self.machine().core_image()))
    }
}
