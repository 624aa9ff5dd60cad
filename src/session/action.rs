//! What a command line or a request asks for, as a value that can be done again.

use super::CoreImage;
use crate::elliott::machine::{Level, StoreSize};
use crate::engine::SourceMap;
use crate::languages::{CommandLine, Flag};
use crate::source::SourceId;
use std::path::PathBuf;
use std::rc::Rc;

/// A change to the workspace, or a run.
#[derive(Clone, Debug)]
pub enum Action {
    SetDialect(String),
    SetMarks(String),
    UseLibrary(String),
    UseChain(String),
    SetFlag(Flag),
    SetTraced(String, bool),
    /// Gives the language a library tape.
    SetLibraryTape(PathBuf),
    /// Lets the language read its operator's answers from standard input.
    ConnectTypewriter,
    /// Stands for `--dump`: it loads `unravel`, and says how to expand the file.
    DeferDump(PathBuf),

    ExpandText(SourceId),
    /// A saved chain is read as its heading says.
    ExpandFile(PathBuf),
    /// The files of a language's command line, as one run. `-` is standard input.
    ExpandInputs(Vec<PathBuf>),
    /// A command line that the language carries out by itself, and the files that it names.
    ExpandCommand(Rc<CommandLine>, Vec<PathBuf>),
    /// An expansion, with the 903 as it first saw it.
    Seeing(Rc<CoreImage>, Box<Action>),

    /// These six put a program in a clear store.
    AssembleText(SourceId),
    AssembleFiles(Vec<PathBuf>),
    AssembleOutput,
    /// Output that is not a whole run's, with its map.
    AssembleMapped(SourceId, Rc<SourceMap>),
    TranslateLowl(PathBuf),
    /// SCAN, with a job in the reader if there are files: a program, and then any of its text.
    LoadScan(Vec<PathBuf>),
    /// Assembles a program into the store as it stands.
    AddProgram(PathBuf),
    FitStore(StoreSize),
    SetWord {
        place: String,
        value: String,
    },
    LoadReader(PathBuf),
    /// Puts a text in the reader as the whole of a LOWL program's input.
    LoadInput(PathBuf),
    /// Keeps what has been punched, for a later action to read by this name. No file is written.
    TearOff(PathBuf),

    Boot(PathBuf),
    /// Runs from an address, or from the program's start.
    Jump(Option<String>),
    /// Runs from the trigger of the program last added, unless it has none or has been started.
    Trigger,
    /// Runs on, if the machine is waiting for input and no trigger is.
    Resume,
    Interrupt(Level),
}

impl Action {
    /// The files that it names to be read.
    pub fn files(&self) -> &[PathBuf] {
        match self {
            Self::ExpandInputs(paths)
            | Self::ExpandCommand(_, paths)
            | Self::LoadScan(paths)
            | Self::AssembleFiles(paths) => paths,
            Self::SetLibraryTape(path)
            | Self::DeferDump(path)
            | Self::ExpandFile(path)
            | Self::TranslateLowl(path)
            | Self::AddProgram(path)
            | Self::LoadReader(path)
            | Self::LoadInput(path)
            | Self::Boot(path) => std::slice::from_ref(path),
            Self::Seeing(_, action) => action.files(),
            _ => &[],
        }
    }

    /// Whether it runs the program in the store. A restart leaves that out, to have the program as it was loaded.
    pub(super) fn runs_program(&self) -> bool {
        matches!(
            self,
            Self::Jump(_) | Self::Trigger | Self::Resume | Self::Interrupt(_)
        )
    }

    /// Whether an operator may do it to a machine that is waiting for input.
    pub(super) fn ends_wait(&self) -> bool {
        matches!(
            self,
            Self::Jump(_) | Self::Resume | Self::Interrupt(_) | Self::Boot(_) | Self::AddProgram(_)
        )
    }
}
