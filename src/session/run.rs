//! One run under the debugger, with the frame that the user has selected in it.

use super::host::SessionHost;
use super::target::Target;
use super::{Action, CoreImage, Elliott, Ending, StopReason};
use crate::debug::{Debugger, Hit, LookAhead, Points, Status};
use crate::engine::{Engine, Failure, Fault, Frame, MacroEngine};
use crate::languages::Language;
use crate::source::{SourceId, shorten};
use std::io;
use std::rc::Rc;

/// How a run stands to the workspace.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// It is at a stop, and the workspace is as the run found it.
    Stopped,
    /// It has finished, and the workspace is as the run left it.
    Committed,
    /// It was aborted, or the workspace has changed since. Only its output is still of use.
    Stale,
}

pub struct Run {
    pub debugger: Debugger<Target>,
    /// The action that asked for it.
    pub action: Action,
    /// The actions of its job that come after it.
    pub rest: Vec<Action>,
    pub phase: Phase,
    /// Whether the user is debugging it. If not, it is dropped when they go on to something else.
    pub is_attached: bool,
    /// The frame that the user chose, in place of the innermost.
    pub selected: Option<usize>,
    /// Whether it has still to be checked for likely mistakes, once it ends.
    pub needs_check: bool,
    /// What lies ahead of this stop, with the source that was newest when that was found.
    pub look_ahead: Option<(Option<SourceId>, Rc<LookAhead<Target>>)>,
    /// The 903 as it stood when this expansion began.
    pub core: Option<Rc<CoreImage>>,
    /// How much of the output the listener has had.
    sent: usize,
    /// Whether output that is only white space is kept from the listener.
    hides_blank_output: bool,
}

impl Run {
    pub fn new(target: Target, action: Action) -> Self {
        Self {
            debugger: Debugger::new(target),
            needs_check: matches!(action, Action::ExpandText(_) | Action::ExpandFile(_)),
            action,
            rest: Vec::new(),
            phase: Phase::Stopped,
            is_attached: false,
            selected: None,
            look_ahead: None,
            core: None,
            sent: 0,
            hides_blank_output: false,
        }
    }

    pub fn attached(mut self) -> Self {
        self.is_attached = true;
        self
    }

    pub fn seeing(mut self, core: Option<Rc<CoreImage>>) -> Self {
        self.core = core;
        self
    }

    /// Its action, for a restart. That leaves the 903 as it was loaded, so the macros' view of it is kept.
    pub fn action_to_repeat(&self) -> Action {
        match self.core.clone() {
            Some(core) => Action::Seeing(core, self.action.clone().into()),
            None => self.action.clone(),
        }
    }

    pub fn followed_by(mut self, rest: &[Action]) -> Self {
        self.rest = rest.to_vec();
        self
    }

    pub fn assembles_output(&self) -> bool {
        matches!(self.rest[..], [Action::AssembleOutput])
    }

    /// Whether the machine is waiting for input, and its job has an action that ends the wait.
    pub fn can_leave_wait(&self) -> bool {
        self.machine().is_some_and(Elliott::awaits_input) && self.rest.iter().any(Action::ends_wait)
    }

    /// Whether the 903 has stopped at a fault, which the user has not begun to debug.
    pub fn is_failed_program(&self) -> bool {
        self.machine().is_some() && self.phase == Phase::Stopped && !self.is_attached
    }

    pub fn hiding_blank_output(mut self, hides: bool) -> Self {
        self.hides_blank_output = hides;
        self
    }

    pub fn target(&self) -> &Target {
        self.debugger.engine()
    }

    pub fn language(&self) -> Option<&Language> {
        self.target().language()
    }

    pub fn machine(&self) -> Option<&Elliott> {
        self.target().machine()
    }

    pub fn fault(&self) -> Option<&Fault> {
        match self.debugger.status() {
            Status::Faulted(fault) => Some(fault),
            _ => None,
        }
    }

    /// The fault, with or without the libraries' frames in its trace back.
    pub fn shown_fault(&self, shows_hidden: bool) -> Option<Box<Fault>> {
        let fault = self.fault()?;
        Some(Box::new(match shows_hidden {
            true => fault.with_library_frames(self.target()),
            false => fault.clone(),
        }))
    }

    /// Whether it stopped after a fault that the language recovered from.
    pub fn has_reported(&self) -> bool {
        self.debugger.hits().contains(&Hit::Reported)
    }

    /// The levels below `end` whose frames the user sees, innermost first.
    pub fn visible_levels(&self, end: usize, shows_hidden: bool) -> impl Iterator<Item = usize> {
        let is_visible = move |&level: &usize| shows_hidden || !self.target().is_hidden(level);
        (0..end).rev().filter(is_visible)
    }

    pub fn frame(&self, level: usize, shows_hidden: bool) -> Frame {
        self.target().shown_frame(level, shows_hidden)
    }

    /// The level of the selected frame, if there is any frame.
    pub fn level(&self, shows_hidden: bool) -> Option<usize> {
        let depth = self.target().depth();
        self.selected
            .or_else(|| self.visible_levels(depth, shows_hidden).next())
            .or(depth.checked_sub(1))
    }

    /// An idle engine with the chain that is in force in the selected frame.
    pub fn fork(&self, shows_hidden: bool) -> Option<Language> {
        let language = self.language()?;
        Some(match self.level(shows_hidden) {
            Some(level) => language.fork_at_frame(level),
            None => language.clone(),
        })
    }

    /// Moves or edits the run. The output of macros may be held back until [`flush`](Self::flush).
    pub fn drive<T>(
        &mut self,
        holds_output: bool,
        host: &mut SessionHost,
        action: impl FnOnce(&mut Debugger<Target>, &mut SessionHost) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        self.look_ahead = None;
        host.core = self.core.clone();
        let is_held = holds_output || self.hides_blank_output;
        host.is_streaming = self.machine().is_some() || !is_held;
        let result = action(&mut self.debugger, host);
        if host.is_streaming {
            self.sent = self.debugger.output().len();
        }
        result
    }

    /// Sends the listener the output that has been held back.
    pub fn flush(&mut self, host: &mut SessionHost) -> io::Result<()> {
        let unsent = self.debugger.output().get(self.sent..).unwrap_or_default();
        if !(self.hides_blank_output && unsent.trim().is_empty()) {
            host.send_output(unsent)?;
        }
        self.sent += unsent.len();
        Ok(())
    }

    pub fn stop_reasons(&self, points: &Points) -> Vec<StopReason> {
        let reason = |hit: &Hit| match *hit {
            Hit::Interrupted => StopReason::Interrupted,
            Hit::Reported => StopReason::Fault,
            Hit::Break(Points::UNLISTED) => StopReason::Arrived,
            Hit::Break(number) => StopReason::Breakpoint {
                number,
                hits: self.debugger.hit_count(number),
            },
            Hit::BadCondition(number, ref fault) => StopReason::BadCondition(number, fault.clone()),
            Hit::Watch(number, change) => {
                let name = points.get(number).and_then(|entry| entry.point.name());
                let name = name.unwrap_or_default();
                StopReason::Watch {
                    number,
                    name: name.to_owned(),
                    change,
                    value: self.value_of(name),
                }
            }
        };
        self.debugger.hits().iter().map(reason).collect()
    }

    fn value_of(&self, name: &str) -> Option<String> {
        let links = self.language().and_then(|language| language.links(None));
        match links.iter().flatten().find(|link| link.name == name) {
            Some(link) => Some(format!("<{}>", shorten(&link.text, 60))),
            None => self.target().variable(name),
        }
    }

    /// How a finished run ended.
    pub fn ending(&self) -> Ending {
        match self.machine() {
            Some(elliott) => elliott.ending(),
            None => Ending::Expanded {
                steps: self.debugger.step() - 1,
                was_debugged: self.is_attached,
            },
        }
    }
}
