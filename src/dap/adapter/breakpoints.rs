//! The requests that set breakpoints.

use super::launch::Launch;
use super::{Adapter, Result};
use crate::dap::breakpoint_table::Group;
use crate::dap::protocol::{
    BreakpointList, RequestedBreakpoint, SetBreakpointsArguments, SetExceptionBreakpointsArguments,
    VariableArguments,
};
use crate::dap::variable_tree::Node;
use crate::session::Point;
use serde_json::json;

impl Adapter {
    pub(super) fn set_line_breakpoints(&mut self, arguments: SetBreakpointsArguments) -> Result {
        if let Some(path) = &arguments.source.path {
            self.positions.add_alias(path);
        }
        let at_line = |&line| RequestedBreakpoint {
            line,
            ..RequestedBreakpoint::default()
        };
        let of_lines = || arguments.lines.iter().map(at_line).collect();
        let breakpoints = arguments.breakpoints.unwrap_or_else(of_lines);
        self.replace_group(&Group::Lines(arguments.source), breakpoints)
    }

    pub(super) fn set_function_breakpoints(&mut self, list: BreakpointList) -> Result {
        self.replace_group(&Group::Functions, list.breakpoints)
    }

    pub(super) fn set_data_breakpoints(&mut self, list: BreakpointList) -> Result {
        self.replace_group(&Group::Data, list.breakpoints)
    }

    pub(super) fn set_filters(&mut self, arguments: SetExceptionBreakpointsArguments) -> Result {
        self.filters = arguments.filters;
        Ok(None)
    }

    pub(super) fn data_breakpoint_info(&mut self, variable: &VariableArguments) -> Result {
        let checked = match self.name_of(variable)? {
            (Some(Node::Items(_)), _) => Err("an item never changes".into()),
            (_, name) => {
                let checked = self.session()?.check_point(Point::Watch(name.clone()));
                checked.map(|_| name).map_err(|error| error.to_string())
            }
        };
        Ok(Some(match checked {
            Ok(name) => json!({
                "dataId": name,
                "description": variable.name,
                "accessTypes": ["write"],
                "canPersist": true,
            }),
            Err(cause) => json!({"dataId": null, "description": cause}),
        }))
    }

    pub(super) fn unset_breakpoints(&mut self) {
        if let Some(console) = Launch::debugged(&mut self.launch) {
            self.breakpoints.unset_all(console.session_mut());
        }
    }

    /// Looks for each breakpoint's place again, since the files may have changed.
    pub(super) fn set_breakpoints_afresh(&mut self) {
        if let Some(console) = Launch::debugged(&mut self.launch) {
            self.breakpoints.set_all(console, &self.positions);
        }
    }

    pub(super) fn announce_breakpoint_changes(&mut self) {
        let Some(console) = Launch::debugged(&mut self.launch) else {
            return;
        };
        let session = console.session();
        for breakpoint in self.breakpoints.take_changes(session, &self.positions) {
            let body = json!({"reason": "changed", "breakpoint": breakpoint});
            self.outbox.event("breakpoint", body);
        }
    }

    fn replace_group(&mut self, group: &Group, requested: Vec<RequestedBreakpoint>) -> Result {
        let console = Launch::debugged(&mut self.launch);
        let table = &mut self.breakpoints;
        let breakpoints = table.replace(group, requested, console, &self.positions);
        Ok(Some(json!({"breakpoints": breakpoints})))
    }
}
