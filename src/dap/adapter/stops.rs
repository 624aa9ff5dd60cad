//! Telling the editor where a move has ended.

use super::moves::Move;
use super::{Activity, Adapter};
use crate::dap::protocol::{Category, ExceptionFilter, Stop, THREAD_ID};
use crate::dap::variable_tree::VariableTree;
use crate::engine::Fault;
use crate::repl::Console;
use crate::session::{Ending, Motion, Outcome, StopReason};
use serde_json::json;

impl Adapter {
    pub(super) fn announce(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Paused(reasons) => self.announce_reasons(reasons),
            Outcome::StoppedAtFault(fault) => self.announce_fault(Some(&fault)),
            Outcome::Failed { fault, .. } => self.announce_fault(fault.as_deref()),
            Outcome::AwaitingInput => {
                const PROMPT: &str = "the 903 is waiting for a line; type it at the debug console";
                self.outbox.output_lines(Category::Console, PROMPT);
                self.stop_for("pause", Some("Waiting for input".into()));
            }
            Outcome::Finished(ending) => self.announce_ending(&ending),
        }
    }

    /// With no outcome, the run is still where it was, or has been dropped.
    pub(super) fn announce_console_move(&mut self, outcome: Option<Outcome>) {
        self.activity = Activity::Waiting;
        match outcome {
            Some(outcome) => self.announce(outcome),
            None if self.session().is_ok_and(|it| it.fault().is_some()) => {
                self.stop_for("exception", None);
            }
            None => self.stop_for("step", None),
        }
    }

    pub(super) fn announce_entry(&mut self) {
        self.stop_for("entry", None);
    }

    pub(super) fn announce_pause(&mut self) {
        self.stop_for("pause", None);
    }

    /// With no `status`, it is the job's own.
    pub(super) fn announce_exit(&mut self, status: Option<u8>) {
        let status = status.or_else(|| Some(self.session().ok()?.exit_status()));
        self.outbox.event("exited", json!({"exitCode": status}));
        self.announce_termination();
    }

    pub(super) fn announce_termination(&mut self) {
        self.leave_stop();
        self.outbox.event("terminated", None);
    }

    fn announce_reasons(&mut self, mut reasons: Vec<StopReason>) {
        let is_interrupted = reasons.contains(&StopReason::Interrupted);
        reasons.retain(|reason| match reason {
            StopReason::Interrupted => false,
            StopReason::Fault => self.stops_at(ExceptionFilter::Recovered),
            _ => true,
        });
        match reasons.first() {
            Some(first) => self.stop_at_hits(first, &reasons),
            None if self.activity == Activity::Continuing => {}
            None if is_interrupted => self.activity = Activity::Interrupted,
            None => self.stop_for("step", None),
        }
    }

    fn stop_at_hits(&mut self, first: &StopReason, reasons: &[StopReason]) {
        let Some(console) = self.launch.as_ref().map(|it| &it.console) else {
            return;
        };
        let is_by_name = |number| {
            let entry = console.session().points().get(number);
            entry.is_some_and(|entry| entry.point.name().is_some())
        };
        let reason = match first {
            StopReason::Fault => "exception",
            StopReason::Watch { .. } => "data breakpoint",
            StopReason::Arrived => "step",
            _ if first.point().is_some_and(is_by_name) => "function breakpoint",
            _ => "breakpoint",
        };
        // These say something that the editor cannot show by itself.
        for reason in reasons {
            if let StopReason::Watch { .. } | StopReason::BadCondition(..) = reason {
                let text = console.describe_reason(reason).unwrap_or_default();
                self.outbox.output_lines(Category::Console, &text);
            }
        }
        let points = reasons.iter().filter_map(StopReason::point);
        self.stop(Stop {
            reason,
            hit_breakpoint_ids: points.flat_map(|it| self.breakpoints.ids_of(it)).collect(),
            ..Stop::default()
        });
    }

    fn announce_fault(&mut self, fault: Option<&Fault>) {
        if let (Some(fault), Some(launch)) = (fault, &self.launch) {
            let message = fault.render(launch.console.session().sources(), false);
            self.outbox.output_lines(Category::Stderr, &message);
        }
        match self.is_debugging() {
            true => self.stop(Stop {
                reason: "exception",
                text: fault.map(|it| it.diagnostic.title.clone()),
                ..Stop::default()
            }),
            false => self.announce_exit(None),
        }
    }

    /// A job that has assembled its output goes on into that program.
    fn announce_ending(&mut self, ending: &Ending) {
        let text = Console::describe_ending(ending);
        self.outbox.output_lines(Category::Console, &text);
        if self.is_debugging() && self.session().is_ok_and(|it| it.is_program_waiting()) {
            // A line that has no call may have instructions.
            self.unset_breakpoints();
            self.set_breakpoints_afresh();
            self.announce_breakpoint_changes();
            if self.activity != Activity::Continuing {
                self.make(Move::Forward(Motion::Steps(1)));
            }
        } else if self.stops_at(ExceptionFilter::End) {
            self.stop_for("pause", Some("The run has ended".into()));
        } else {
            self.announce_exit(None);
        }
    }

    pub(super) fn is_debugging(&self) -> bool {
        self.launch
            .as_ref()
            .is_some_and(|it| !it.arguments.no_debug)
    }

    fn stops_at(&self, filter: ExceptionFilter) -> bool {
        self.is_debugging() && self.filters.contains(&filter)
    }

    fn stop_for(&mut self, reason: &'static str, description: Option<String>) {
        self.stop(Stop {
            reason,
            description,
            ..Stop::default()
        });
    }

    fn stop(&mut self, stop: Stop) {
        self.leave_stop();
        let displays = self.evaluate_in_time(|console| console.describe_displays());
        let displays = displays.unwrap_or_else(|error| error.0);
        self.outbox.output_lines(Category::Console, &displays);
        let mut body = json!(stop);
        body["threadId"] = THREAD_ID.into();
        body["allThreadsStopped"] = true.into();
        self.outbox.event("stopped", body);
    }

    /// Forgets all that held only at the last stop.
    fn leave_stop(&mut self) {
        self.activity = Activity::Waiting;
        (self.variables, self.console_frame) = (VariableTree::default(), None);
    }
}
