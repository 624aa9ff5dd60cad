//! The macro languages that the prompt can speak.

use super::delegation::delegate_engine;
use super::world::World;
use super::{Options, Refusal};
use crate::engine::{Engine, Failure, Frame, Host, Link, MacroEngine, Observer, RunState};
use crate::languages::gpm::{DIALECTS, Dialect, Gpm, LIBRARIES, Role};
use crate::languages::ml1::Ml1;
use crate::languages::sap::Sap;
use crate::source::{SourceId, Sources};

#[derive(Clone)]
pub enum Language {
    Gpm(Box<Gpm>),
    Ml1(Box<Ml1>),
    Sap(Box<Sap>),
}

/// The languages that are not GPM, each with its summary.
const OTHERS: [(&str, &str); 2] = [
    ("ml1", "Brown's ML/I"),
    ("sap", "the Elliott 503's REPLACE and MODIFY"),
];

macro_rules! whichever {
    ($language:expr, $engine:ident => $body:expr) => {
        match $language {
            Language::Gpm($engine) => $body,
            Language::Ml1($engine) => $body,
            Language::Sap($engine) => $body,
        }
    };
}

impl Language {
    /// All that `:dialect` takes, with their summaries.
    pub fn dialects() -> impl Iterator<Item = (&'static str, &'static str)> {
        DIALECTS
            .iter()
            .map(|dialect| (dialect.name, dialect.summary))
            .chain(OTHERS)
    }

    pub fn first(options: Options, world: &mut World) -> Result<Self, Refusal> {
        let mut language = Self::Gpm(Gpm::new(Dialect::thimbleby(), options.limits).into());
        language.load_prelude(options, world)?;
        Ok(language)
    }

    /// A new engine of the kind that speaks the dialect `name`.
    pub fn speaking(name: &str, options: Options) -> Option<Self> {
        Some(match name {
            "ml1" => Self::Ml1(Ml1::new(options.limits).into()),
            "sap" => Self::Sap(Sap::new(options.limits).into()),
            _ => Self::Gpm(Gpm::new(Dialect::named(name)?, options.limits).into()),
        })
    }

    /// Loads `core`, where it is wanted and can be had.
    pub fn load_prelude(&mut self, options: Options, world: &mut World) -> Result<(), Refusal> {
        match self {
            Self::Gpm(gpm) if options.prelude && gpm.dialect().has_libraries() => gpm
                .load(&LIBRARIES[0], world)
                .map_err(|failure| world.refusal(failure)),
            _ => Ok(()),
        }
    }

    pub fn prompt(&self) -> &'static str {
        match self {
            Self::Gpm(_) => "gpm",
            Self::Ml1(_) => "ml1",
            Self::Sap(_) => "sap",
        }
    }

    pub fn dialect(&self) -> &'static str {
        self.gpm().map_or(self.prompt(), |gpm| gpm.dialect().name)
    }

    pub fn gpm(&self) -> Option<&Gpm> {
        if let Self::Gpm(gpm) = self {
            Some(gpm)
        } else {
            None
        }
    }

    pub fn gpm_mut(&mut self) -> Option<&mut Gpm> {
        if let Self::Gpm(gpm) = self {
            Some(gpm)
        } else {
            None
        }
    }

    pub fn starts_with_call(&self, text: &str) -> bool {
        let mut characters = text.chars();
        let is_call = |mark| {
            self.gpm()
                .is_some_and(|gpm| gpm.marks().role(mark) == Some(Role::Call))
        };
        characters.next().is_some_and(is_call)
            && characters.next().is_some_and(|next| !next.is_whitespace())
    }
}

delegate_engine!(Language, whichever);

impl MacroEngine for Language {
    fn start(&mut self, source: SourceId) {
        whichever!(self, engine => engine.start(source));
    }

    fn fork_at_frame(&self, level: usize) -> Self {
        match self {
            Self::Gpm(engine) => Self::Gpm(engine.fork_at_frame(level).into()),
            Self::Ml1(engine) => Self::Ml1(engine.fork_at_frame(level).into()),
            Self::Sap(engine) => Self::Sap(engine.fork_at_frame(level).into()),
        }
    }

    fn is_unfinished(&self, text: &str) -> bool {
        whichever!(self, engine => engine.is_unfinished(text))
    }

    fn links(&self, saved: Option<&str>) -> Option<Vec<Link>> {
        whichever!(self, engine => engine.links(saved))
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        match (self, other) {
            (Self::Gpm(engine), Self::Gpm(other)) => engine.save_chain(name, other),
            (Self::Ml1(engine), Self::Ml1(other)) => engine.save_chain(name, other),
            (Self::Sap(engine), Self::Sap(other)) => engine.save_chain(name, other),
            _ => {}
        }
    }

    fn use_chain(&mut self, name: &str) -> bool {
        whichever!(self, engine => engine.use_chain(name))
    }

    fn saved_chains(&self) -> Vec<String> {
        whichever!(self, engine => engine.saved_chains())
    }

    fn chain_source(&self, sources: &Sources) -> Result<String, String> {
        whichever!(self, engine => engine.chain_source(sources))
    }
}
