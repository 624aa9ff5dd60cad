//! An engine for any of the languages. This is the only place that asks which one it has.

use super::gpm::{
    self, DIALECTS, Description, Dialect, Gpm, Heading, LIBRARIES, Library, MarkKind, Marks,
};
use super::m4::{self, Audience, Invocation, M4};
use super::ml1::{self, Ml1};
use super::sap::Sap;
use crate::engine::{
    Addressable, Engine, Failure, Frame, Host, Limits, Link, Lint, MacroEngine, Observer,
    PointKind, RunState,
};
use crate::source::{SourceId, Sources, shorten};
use delegate::delegate;

#[derive(Clone)]
pub enum Language {
    Gpm(Box<Gpm>),
    M4(Box<M4>),
    Ml1(Box<Ml1>),
    Sap(Box<Sap>),
}

/// The whole command line of a language that finds its own files.
pub type CommandLine = Invocation;

/// A setting that a language does not have.
#[derive(Debug, thiserror::Error)]
pub enum LanguageError {
    #[error("there is no dialect {}; there are {}", shorten(.0, 40), dialect_names())]
    NoSuchDialect(String),
    #[error("there is no library {}; there are {}", shorten(.0, 40), library_names())]
    NoSuchLibrary(String),
    #[error("the libraries need the thimbleby dialect")]
    NoLibraries,
    #[error("only GPM has marks")]
    NoMarks,
    #[error("{0}")]
    BadMarks(String),
    #[error("{0} does not take {1}")]
    NoSuchFlag(&'static str, &'static str),
}

/// A setting that only a command line makes.
#[derive(Clone, Debug)]
pub enum Flag {
    /// `NAME=TEXT`.
    Define(String),
    /// The same, with no marks in the text.
    DefineVerbatim(String),
    /// Every definition of this name, present and future.
    Trace(String),
    TraceAll,
    Outputs {
        streams: usize,
        has_listing: bool,
    },
}

impl Flag {
    fn name(&self) -> &'static str {
        match self {
            Self::Define(_) => "-D",
            Self::DefineVerbatim(_) => "--verbatim",
            Self::Trace(_) | Self::TraceAll => "--trace",
            Self::Outputs { .. } => "-o",
        }
    }
}

/// The languages that are not GPM, each with its summary.
const OTHER_LANGUAGES: [(&str, &str); 3] = [
    ("m4", "GNU m4"),
    ("ml1", "Brown's ML/I"),
    ("sap", "the Elliott 503's REPLACE and MODIFY"),
];

fn dialect_names() -> String {
    let names: Vec<_> = Language::dialects().map(|(name, _)| name).collect();
    names.join(", ")
}

fn library_names() -> String {
    LIBRARIES.each_ref().map(|library| library.name).join(", ")
}

impl Language {
    /// The name and summary of every dialect of every language.
    pub fn dialects() -> impl Iterator<Item = (&'static str, &'static str)> {
        DIALECTS
            .iter()
            .map(|dialect| (dialect.name, dialect.summary))
            .chain(OTHER_LANGUAGES)
    }

    /// Every kind of mistake that some language looks for.
    pub fn lints() -> impl Iterator<Item = &'static Lint> {
        [gpm::LINTS, m4::LINTS, ml1::LINTS]
            .into_iter()
            .flatten()
            .copied()
    }

    pub fn default_dialect(limits: Limits) -> Self {
        Self::Gpm(Gpm::new(Dialect::thimbleby(), limits).into())
    }

    pub fn new(dialect: &str, limits: Limits) -> Result<Self, LanguageError> {
        Ok(match dialect.to_lowercase().as_str() {
            "m4" => Self::M4(M4::new(Default::default(), Audience::Debugger, limits).into()),
            "ml1" => Self::Ml1(Ml1::new(limits).into()),
            "sap" => Self::Sap(Sap::new(limits).into()),
            name => match Dialect::named(name) {
                Some(dialect) => Self::Gpm(Gpm::new(dialect, limits).into()),
                None => return Err(LanguageError::NoSuchDialect(dialect.into())),
            },
        })
    }

    /// An engine that is ready to carry out a command line.
    pub fn of_command_line(line: &CommandLine, limits: Limits) -> Self {
        Self::M4(M4::invoke(line.clone(), Audience::Debugger, limits).into())
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Gpm(_) => "gpm",
            Self::M4(_) => "m4",
            Self::Ml1(_) => "ml1",
            Self::Sap(_) => "sap",
        }
    }

    pub fn dialect(&self) -> &'static str {
        self.gpm().map_or(self.name(), |gpm| gpm.dialect().name)
    }

    /// Changes to another dialect of the same language, and keeps the user's definitions.
    pub fn set_dialect(&mut self, name: &str) {
        if let (Self::Gpm(gpm), Some(dialect)) = (self, Dialect::named(name)) {
            gpm.set_dialect(dialect);
        }
    }

    /// The dialect that `text` names in its heading, if it is a saved chain.
    pub fn dialect_of_saved_chain(text: &str) -> Option<Result<&'static str, String>> {
        if text.starts_with(m4::CHAIN_HEADING) {
            return Some(Ok("m4"));
        }
        Some(Heading::of(text)?.map(|heading| heading.dialect.name))
    }

    /// Like [`start`](MacroEngine::start), but a saved chain is read as its heading says.
    pub fn start_file(&mut self, source: SourceId, text: &str) {
        match (self, Heading::of(text)) {
            (Self::Gpm(gpm), Some(Ok(heading))) => gpm.start_saved_chain(source, text, &heading),
            (Self::Gpm(gpm), _) => gpm.start_files(&[source]),
            (Self::M4(m4), _) if text.starts_with(m4::CHAIN_HEADING) => {
                m4.start_saved_chain(source)
            }
            (language, _) => language.start(source),
        }
    }

    /// Starts the files of a command line, as the language's own command does.
    pub fn start_inputs(&mut self, sources: &[SourceId]) {
        match self {
            Self::Gpm(gpm) => gpm.start_files(sources),
            Self::M4(m4) => m4.start_all(sources),
            Self::Ml1(ml1) => ml1.start_streams(sources),
            Self::Sap(sap) => sources.iter().for_each(|&it| sap.start_program(it)),
        }
    }

    /// Acts on a flag of the language's own command.
    pub fn apply(&mut self, flag: &Flag, sources: &mut Sources) -> Result<(), LanguageError> {
        match (self, flag) {
            (Self::Gpm(gpm), Flag::Define(definition)) => gpm.define_flag(definition, sources),
            (Self::Gpm(gpm), Flag::DefineVerbatim(definition)) => {
                gpm.define_verbatim(definition, sources)
            }
            (Self::Gpm(gpm), Flag::Trace(name)) => gpm.trace_always(name),
            (
                Self::Ml1(ml1),
                &Flag::Outputs {
                    streams,
                    has_listing,
                },
            ) => {
                **ml1 = ml1.clone().with_outputs(streams, has_listing);
            }
            (Self::M4(m4), Flag::Define(definition) | Flag::DefineVerbatim(definition)) => {
                m4.define_flag(definition.as_bytes(), sources);
            }
            (Self::Sap(sap), Flag::TraceAll) => sap.set_tracing(true),
            (language, _) => return Err(LanguageError::NoSuchFlag(language.name(), flag.name())),
        }
        Ok(())
    }

    /// Says where a language that prompts its operator finds the answers.
    pub fn set_typewriter(&mut self, answers: SourceId) {
        if let Self::Sap(sap) = self {
            sap.set_typewriter(answers);
        }
    }

    /// Whether a line that only makes definitions still outputs its white space.
    pub fn outputs_blank_lines(&self) -> bool {
        self.gpm().is_none()
    }

    pub fn marks(&self) -> Option<&Marks> {
        self.gpm().map(Gpm::marks)
    }

    /// The marks with which `file` would be read.
    pub fn marks_of_file(&self, file: &str) -> Option<Marks> {
        self.gpm().map(|gpm| gpm.marks_of_file(file))
    }

    /// A copy that reads text as it would read `file`.
    pub fn for_file(&self, file: &str) -> Self {
        let mut copy = self.clone();
        if let Self::Gpm(gpm) = &mut copy {
            gpm.set_marks(gpm.marks_of_file(file));
        }
        copy
    }

    pub fn set_marks(&mut self, characters: &str) -> Result<(), LanguageError> {
        let Self::Gpm(gpm) = self else {
            return Err(LanguageError::NoMarks);
        };
        let marks = Marks::new(characters, gpm.dialect());
        gpm.set_marks(marks.map_err(|error| LanguageError::BadMarks(error.to_string()))?);
        Ok(())
    }

    pub fn starts_with_call(&self, text: &str) -> bool {
        let mut characters = text.chars();
        let kind = characters
            .next()
            .and_then(|mark| self.marks()?.kind_of(mark));
        kind == Some(MarkKind::Call) && characters.next().is_some_and(|next| !next.is_whitespace())
    }

    /// The library of that name, if this dialect can load it.
    pub fn library(&self, name: &str) -> Result<&'static Library, LanguageError> {
        let library =
            Library::named(name).ok_or_else(|| LanguageError::NoSuchLibrary(name.into()))?;
        match self.gpm() {
            Some(gpm) if gpm.dialect().has_extensions() => Ok(library),
            _ => Err(LanguageError::NoLibraries),
        }
    }

    /// Loads a library that [`library`](Self::library) has given.
    pub fn load(&mut self, library: &'static Library, host: &mut dyn Host) -> Result<(), Failure> {
        match self {
            Self::Gpm(gpm) => gpm.load(library, host),
            _ => Ok(()),
        }
    }

    pub fn has_loaded(&self, library: &Library) -> bool {
        self.gpm().is_some_and(|gpm| gpm.has_loaded(library))
    }

    pub fn describe_builtin(&self, name: &str) -> Option<Description> {
        let (items, prose) = match self {
            Self::M4(m4) => m4.describe_builtin(name),
            _ => self.gpm()?.dialect().describe(name),
        }?;
        Some(Description {
            name: name.into(),
            items: items.into(),
            prose: prose.into(),
            examples: Vec::new(),
        })
    }

    /// How a macro that has a description is called.
    pub fn form_of_call(&self, Description { name, items, .. }: &Description) -> String {
        let items: Vec<_> = items.split_terminator(',').collect();
        match self.marks() {
            Some(marks) => {
                let items: String = items.iter().map(|it| marks.respell(",") + it).collect();
                format!("{}{name}{items}{}", marks.respell("$"), marks.respell(";"))
            }
            None if items.is_empty() => name.clone(),
            None => format!("{name}({})", items.join(", ")),
        }
    }

    /// What a user's file says of its macros.
    pub fn descriptions_in(&self, file: &str) -> Vec<Description> {
        let marks = self.marks_of_file(file);
        marks.map_or(Vec::new(), |marks| Description::all_in(file, &marks))
    }

    /// Starts an example from one of the descriptions in `file`.
    pub fn start_example(&mut self, source: SourceId, file: &str) {
        match self {
            Self::Gpm(gpm) => gpm.start_excerpt(source, file),
            language => language.start(source),
        }
    }

    /// Whether a definition has a trace flag of its own. If not, the debugger does the tracing.
    pub fn has_trace_flags(&self) -> bool {
        self.gpm().is_some()
    }

    pub fn set_traced(&mut self, name: &str, is_traced: bool) {
        if let Self::Gpm(gpm) = self {
            gpm.set_traced(name, is_traced);
        }
    }

    /// Whether the language reads a library tape, as the 503 does for source R.
    pub fn has_reader(&self) -> bool {
        matches!(self, Self::Sap(_))
    }

    /// `None` unless the language chooses its own.
    pub fn exit_status(&self) -> Option<u8> {
        match self {
            Self::M4(m4) => Some(m4.exit_status()),
            _ => None,
        }
    }

    pub fn set_reader(&mut self, tape: SourceId) {
        if let Self::Sap(sap) = self {
            sap.set_reader(tape);
        }
    }

    fn gpm(&self) -> Option<&Gpm> {
        match self {
            Self::Gpm(gpm) => Some(gpm),
            _ => None,
        }
    }
}

impl Engine for Language {
    delegate! {
        to match self {
            Self::Gpm(engine) => engine,
            Self::M4(engine) => engine,
            Self::Ml1(engine) => engine,
            Self::Sap(engine) => engine,
        } {
            fn run<O: Observer>(
                &mut self,
                host: &mut dyn Host,
                observer: &mut O,
            ) -> Result<RunState, Failure>;
            fn depth(&self) -> usize;
            fn frame(&self, level: usize) -> Frame;
            fn frame_with_library(&self, level: usize) -> Frame;
            fn items(&self, level: usize) -> Vec<String>;
            fn is_hidden(&self, level: usize) -> bool;
            fn variable(&self, name: &str) -> Option<String>;
            fn memory_size(&self) -> usize;
            fn shared_size(&self, stores: u64) -> usize;
            fn as_addressable(&mut self) -> Option<&mut dyn Addressable>;
            fn to_internal(&self, text: &str) -> Vec<u8>;
            fn to_external(&self, text: &[u8]) -> String;
        }
    }

    fn fork_to_evaluate(&self, level: Option<usize>, text: SourceId, sources: &Sources) -> Self {
        match self {
            Self::Gpm(engine) => Self::Gpm(engine.fork_to_evaluate(level, text, sources).into()),
            Self::M4(engine) => Self::M4(engine.fork_to_evaluate(level, text, sources).into()),
            Self::Ml1(engine) => Self::Ml1(engine.fork_to_evaluate(level, text, sources).into()),
            Self::Sap(engine) => Self::Sap(engine.fork_to_evaluate(level, text, sources).into()),
        }
    }
}

impl MacroEngine for Language {
    delegate! {
        to match self {
            Self::Gpm(engine) => engine,
            Self::M4(engine) => engine,
            Self::Ml1(engine) => engine,
            Self::Sap(engine) => engine,
        } {
            fn start(&mut self, source: SourceId);
            fn check_point(&self, kind: PointKind, name: &str) -> Result<(), String>;
            fn has_call(&self, line: &str) -> bool;
            fn is_unfinished(&self, text: &str) -> bool;
            fn links(&self, saved: Option<&str>) -> Option<Vec<Link>>;
            fn use_chain(&mut self, name: &str) -> bool;
            fn saved_chains(&self) -> Vec<String>;
            fn chain_source(&self, sources: &Sources) -> Result<String, String>;
        }
    }

    fn fork_at_frame(&self, level: usize) -> Self {
        match self {
            Self::Gpm(engine) => Self::Gpm(engine.fork_at_frame(level).into()),
            Self::M4(engine) => Self::M4(engine.fork_at_frame(level).into()),
            Self::Ml1(engine) => Self::Ml1(engine.fork_at_frame(level).into()),
            Self::Sap(engine) => Self::Sap(engine.fork_at_frame(level).into()),
        }
    }

    fn save_chain(&mut self, name: &str, other: &Self) {
        match (self, other) {
            (Self::Gpm(engine), Self::Gpm(other)) => engine.save_chain(name, other),
            (Self::M4(engine), Self::M4(other)) => engine.save_chain(name, other),
            (Self::Ml1(engine), Self::Ml1(other)) => engine.save_chain(name, other),
            (Self::Sap(engine), Self::Sap(other)) => engine.save_chain(name, other),
            _ => {}
        }
    }
}
