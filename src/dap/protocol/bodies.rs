//! The parts of responses and events.

use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// There is only one.
pub const THREAD_ID: u64 = 1;

/// Stands for a level of the stack, or for the text outside all calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FrameId(usize);

impl FrameId {
    /// Some editors take 0 for no frame, so the numbers start at 1.
    pub fn of(level: Option<usize>) -> Self {
        Self(level.map_or(1, |level| level + 2))
    }

    pub fn level(self) -> Option<usize> {
        self.0.checked_sub(2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Category {
    Stdout,
    Stderr,
    /// What the debugger itself says.
    Console,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Source {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<PathBuf>,
    /// 0 for a file, which the editor reads for itself.
    pub source_reference: usize,
}

/// Lines and columns are counted as the editor asked.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Place {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Source>,
    pub line: u64,
    pub column: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_line: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_column: Option<u64>,
}

#[derive(Serialize)]
pub struct StackFrame {
    pub id: FrameId,
    pub name: String,
    #[serde(flatten)]
    pub place: Place,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Scope {
    pub name: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub presentation_hint: Option<&'static str>,
    pub variables_reference: usize,
    pub expensive: bool,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Variable {
    pub name: String,
    pub value: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evaluate_name: Option<String>,
    /// 0 if it has no parts.
    pub variables_reference: usize,
}

#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Breakpoint {
    pub id: usize,
    pub verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Source>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
}

/// The body of a `stopped` event, less its thread.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Stop {
    pub reason: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub hit_breakpoint_ids: Vec<usize>,
}
