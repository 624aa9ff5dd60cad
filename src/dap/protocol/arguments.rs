//! The arguments of requests. Editors add fields of their own, so unknown ones are passed over.

use super::Source;
use serde::Deserialize;
use serde_json::Value;
use std::path::PathBuf;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct InitializeArguments {
    pub lines_start_at1: Option<bool>,
    pub columns_start_at1: Option<bool>,
    pub path_format: Option<String>,
    #[serde(default)]
    pub supports_invalidated_event: bool,
}

#[derive(Clone, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct LaunchArguments {
    pub program: Option<String>,
    pub command: Option<Words>,
    pub cwd: Option<PathBuf>,
    #[serde(default)]
    pub stop_on_entry: bool,
    #[serde(default)]
    pub show_prelude: bool,
    #[serde(default)]
    pub no_debug: bool,
    /// Other adapters take these two. They are read only to be refused.
    #[serde(default)]
    pub args: Vec<Value>,
    #[serde(default)]
    pub env: serde_json::Map<String, Value>,
}

#[derive(Clone, PartialEq, Deserialize)]
#[serde(
    untagged,
    expecting = "`command` must be a list of strings, or one string"
)]
pub enum Words {
    List(Vec<String>),
    /// To be split as a shell would.
    Line(String),
}

#[derive(Deserialize)]
pub struct RestartArguments {
    pub arguments: Option<LaunchArguments>,
}

#[derive(Deserialize)]
pub struct SetBreakpointsArguments {
    pub source: Source,
    pub breakpoints: Option<Vec<RequestedBreakpoint>>,
    /// The older form of `breakpoints`.
    #[serde(default)]
    pub lines: Vec<u64>,
}

/// For function and data breakpoints.
#[derive(Deserialize)]
pub struct BreakpointList {
    pub breakpoints: Vec<RequestedBreakpoint>,
}

#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RequestedBreakpoint {
    #[serde(default)]
    pub line: u64,
    #[serde(default, alias = "dataId")]
    pub name: String,
    pub access_type: Option<String>,
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}

#[derive(Deserialize)]
pub struct SetExceptionBreakpointsArguments {
    pub filters: Vec<ExceptionFilter>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ExceptionFilter {
    /// A fault that the language recovers from.
    Recovered,
    End,
    /// An editor may keep the filters of another adapter.
    #[serde(other)]
    Unknown,
}

/// Names a variable, to be watched or set.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct VariableArguments {
    pub variables_reference: Option<usize>,
    pub name: String,
    #[serde(default)]
    pub value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StackTraceArguments {
    #[serde(default)]
    pub start_frame: usize,
    /// 0 for all.
    #[serde(default)]
    pub levels: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ScopesArguments {
    pub frame_id: super::FrameId,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct VariablesArguments {
    pub variables_reference: usize,
    #[serde(default)]
    pub start: usize,
    /// 0 for all.
    #[serde(default)]
    pub count: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SourceArguments {
    pub source: Option<Source>,
    #[serde(default)]
    pub source_reference: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct EvaluateArguments {
    pub expression: String,
    pub frame_id: Option<super::FrameId>,
    pub context: Option<String>,
}
