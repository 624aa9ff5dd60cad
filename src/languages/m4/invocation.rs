//! What a command line asks of m4. Names and texts are bytes.

use super::{DebugFlags, Regex};
use crate::source::SourceId;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Invocation {
    pub settings: Settings,
    pub operands: Vec<Operand>,
}

impl Invocation {
    /// The files that it names to be read.
    pub fn files(&self) -> impl Iterator<Item = &[u8]> {
        self.operands.iter().filter_map(|operand| match operand {
            Operand::File(name) => Some(&name[..]),
            _ => None,
        })
    }
}

/// What holds from the start of a run to its end.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The name that messages start with.
    pub program: Vec<u8>,
    pub has_prefix: bool,
    pub is_traditional: bool,
    /// Whether a wrong number of arguments goes unreported.
    pub is_quiet: bool,
    pub is_unbuffered: bool,
    pub strictness: Strictness,
    pub search_path: Vec<Vec<u8>>,
    pub max_nesting: Option<usize>,
    pub debug_flags: DebugFlags,
    /// How much of each text a trace shows.
    pub max_traced_len: Option<usize>,
    /// What a definition draws a warning for holding.
    pub suspect_sequence: Option<Rc<Regex>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            program: b"m4".into(),
            has_prefix: false,
            is_traditional: false,
            is_quiet: false,
            is_unbuffered: false,
            strictness: Strictness::default(),
            search_path: Vec::new(),
            max_nesting: None,
            debug_flags: DebugFlags::default(),
            max_traced_len: None,
            suspect_sequence: None,
        }
    }
}

/// What a warning does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strictness {
    #[default]
    Continue,
    /// It sets the exit status.
    Fail,
    /// It ends the run.
    Stop,
}

/// What is done in its turn, among the files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    /// `-` is standard input.
    File(Vec<u8>),
    /// Text from the prompt.
    Source(SourceId),
    /// Puts a frozen state in place of the definitions.
    Reload(Vec<u8>),
    /// `NAME` or `NAME=TEXT`.
    Define(Vec<u8>),
    Undefine(Vec<u8>),
    Trace(Vec<u8>),
    SyncLines,
    /// With no path, it is standard error. A failure is reported under `name`.
    DebugFile {
        path: Option<Vec<u8>>,
        name: Vec<u8>,
    },
    /// Reads what `m4wrap` has saved, until there is no more.
    Unwrap,
    /// Outputs every diversion.
    Undivert,
}
