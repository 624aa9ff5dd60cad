//! Values, the console's lines, and setting a word of the 903.

use super::launch::Launch;
use super::stack::STALE_REFERENCE;
use super::{Activity, Adapter, Result, Sequel};
use crate::dap::inbox::Interruptions;
use crate::dap::protocol::{
    Category, EvaluateArguments, FrameId, RequestError, THREAD_ID, VariableArguments,
};
use crate::dap::variable_tree::Node;
use crate::repl::Console;
use crate::session::SessionState;
use serde_json::json;
use std::time::Duration;

/// An editor has no way to pause an evaluation.
const TIME_LIMIT: Duration = Duration::from_secs(5);

impl Adapter {
    pub(super) fn evaluate(&mut self, arguments: &EvaluateArguments) -> Result {
        let (text, frame) = (&*arguments.expression, arguments.frame_id);
        let level = frame.and_then(FrameId::level);
        let is_typing = self.session()?.state() == SessionState::AwaitingInput;
        let result = match arguments.context.as_deref() {
            Some("hover") => {
                let meaning = self.evaluate_in_time(|it| it.session_mut().meaning_at(level, text));
                meaning?.ok_or("that is plain text")?
            }
            Some("repl") | None if is_typing || Console::is_command(text) => {
                self.obey(text, frame, is_typing && !Console::is_command(text))?
            }
            _ => self.evaluate_in_time(|console| {
                let session = console.session_mut();
                let source = session.add_expression(text);
                let value = session.value_at(level, source);
                value.map_err(|error| console.explain(error))
            })??,
        };
        Ok(Some(json!({"result": result, "variablesReference": 0})))
    }

    pub(super) fn evaluate_in_time<T>(
        &mut self,
        work: impl FnOnce(&mut Console) -> T,
    ) -> Result<T> {
        let console = &mut Launch::of(&mut self.launch)?.console;
        let result = self.inbox.with_time_limit(TIME_LIMIT, || work(console));
        result.ok_or_else(|| {
            let seconds = TIME_LIMIT.as_secs();
            RequestError(format!("a value was given up after {seconds} seconds"))
        })
    }

    pub(super) fn set_variable(&mut self, variable: &VariableArguments) -> Result {
        let (Some(node @ (Node::Registers | Node::Words)), place) = self.name_of(variable)? else {
            return Err("only the 903's registers and words can be set".into());
        };
        // The editor offers the old value to be edited, and that ends in its octal form.
        let value = variable.value.split("  &").next().unwrap_or_default();
        let step = self.session()?.state();
        self.ask(|session| session.set_word(&place, value.trim()))?;
        let session = self.session()?;
        let value = node.find(&variable.name, session).map(|it| it.value);
        // A change at a fault is made a step earlier.
        if place == "S" || session.state() != step {
            self.sequel = Some(Sequel::Moved(None));
        }
        Ok(Some(json!({"value": value})))
    }

    /// The list that a variable is in, if one is given, and what the session calls the variable.
    pub(super) fn name_of(
        &mut self,
        variable: &VariableArguments,
    ) -> Result<(Option<Node>, String)> {
        let Some(reference) = variable.variables_reference.filter(|&it| it > 0) else {
            return Ok((None, variable.name.clone()));
        };
        let node = self.variables.node(reference).ok_or(STALE_REFERENCE)?;
        let session = Launch::of(&mut self.launch)?.console.session();
        let name = match node {
            Node::Definitions(_, name) => Some(name.clone()),
            _ => node
                .find(&variable.name, session)
                .and_then(|it| it.evaluate_name),
        };
        Ok((Some(node.clone()), name.unwrap_or(variable.name.clone())))
    }

    /// Gives the replies to a line at the console.
    fn obey(&mut self, line: &str, frame: Option<FrameId>, is_typing: bool) -> Result<String> {
        // `:up` lasts until the editor shows another frame.
        if std::mem::replace(&mut self.console_frame, frame) != frame
            && let Some(level) = frame.and_then(FrameId::level)
        {
            self.ask(|session| session.select_frame(Some(level)))?;
        }
        // An editor offers to pause only a run that it knows to be moving.
        let may_move = is_typing || Console::is_stepping(line);
        if may_move && self.activity == Activity::Waiting {
            self.outbox
                .event("continued", json!({"threadId": THREAD_ID}));
        }
        let console = &mut Launch::of(&mut self.launch)?.console;
        let before = console.session().state();
        let obey = || {
            self.inbox
                .interruptible(Interruptions::Urgent, || console.obey(line))
        };
        let (result, replies) = self.screen.collect_replies(obey);
        let outcome = console.take_outcome();
        if console.has_quit() {
            self.sequel = Some(Sequel::Terminate);
        } else if may_move || outcome.is_some() || console.session().state() != before {
            self.sequel = Some(Sequel::Moved(outcome));
        } else if self.can_invalidate {
            self.outbox
                .event("invalidated", json!({"areas": ["variables"]}));
        }
        result.inspect_err(|_| self.outbox.output(Category::Console, &replies))?;
        Ok(replies.trim_end_matches('\n').into())
    }
}
