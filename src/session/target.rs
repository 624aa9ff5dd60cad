//! What the debugger is running.

use super::Elliott;
use crate::engine::{Addressable, CodeOrigin, Engine, Failure, Frame, Host, Observer, RunState};
use crate::languages::Language;
use crate::source::{SourceId, Sources};
use delegate::delegate;

#[derive(Clone)]
pub enum Target {
    Macros(Language),
    Machine(Box<Elliott>),
}

impl Target {
    pub fn language(&self) -> Option<&Language> {
        match self {
            Self::Macros(language) => Some(language),
            Self::Machine(_) => None,
        }
    }

    pub fn machine(&self) -> Option<&Elliott> {
        match self {
            Self::Macros(_) => None,
            Self::Machine(elliott) => Some(elliott),
        }
    }
}

impl Engine for Target {
    delegate! {
        to match self {
            Self::Macros(engine) => engine,
            Self::Machine(engine) => engine,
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
            fn instructions_from(&self, origin: CodeOrigin) -> Vec<Vec<u8>>;
        }
    }

    fn fork_to_evaluate(&self, level: Option<usize>, text: SourceId, sources: &Sources) -> Self {
        match self {
            Self::Macros(engine) => Self::Macros(engine.fork_to_evaluate(level, text, sources)),
            Self::Machine(engine) => {
                Self::Machine(engine.fork_to_evaluate(level, text, sources).into())
            }
        }
    }
}
