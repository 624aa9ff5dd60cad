//! Whatever the debugger is running.

use super::delegation::delegate_engine;
use super::elliott::Elliott;
use super::language::Language;
use crate::engine::{Engine, Failure, Frame, Host, Observer, RunState};

#[derive(Clone)]
pub enum Target {
    Macros(Language),
    Machine(Box<Elliott>),
}

macro_rules! whichever {
    ($target:expr, $engine:ident => $body:expr) => {
        match $target {
            Target::Macros($engine) => $body,
            Target::Machine($engine) => $body,
        }
    };
}

delegate_engine!(Target, whichever);
