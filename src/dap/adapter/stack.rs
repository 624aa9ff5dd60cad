//! The requests that look at a stop.

use super::launch::Launch;
use super::{Adapter, Result};
use crate::dap::positions::Positions;
use crate::dap::protocol::{
    Body, FrameId, ScopesArguments, SourceArguments, StackFrame, StackTraceArguments, THREAD_ID,
    VariablesArguments,
};
use crate::engine::{Frame, FrameState};
use crate::session::{self, Session};
use crate::source::shorten;
use serde_json::json;

/// An editor asks again for the rest of a deeper stack.
const MAX_FRAMES: usize = 1000;

pub const STALE_REFERENCE: &str = "that variable is not one of this stop's";

pub fn threads() -> Body {
    Some(json!({"threads": [{"id": THREAD_ID, "name": "run"}]}))
}

impl Adapter {
    /// With no call in progress there is one frame all the same, to hold the chain.
    pub(super) fn stack_trace(&mut self, arguments: &StackTraceArguments) -> Result {
        let session = Launch::of(&mut self.launch)?.console.session_mut();
        let levels = session.stack().map(|it| it.levels).unwrap_or_default();
        let levels: Vec<_> = match levels.is_empty() {
            true => vec![None],
            false => levels.into_iter().map(Some).collect(),
        };
        let count = match arguments.levels {
            1..MAX_FRAMES => arguments.levels,
            _ => MAX_FRAMES,
        };
        let wanted = levels.iter().skip(arguments.start_frame).take(count);
        let frames = wanted.map(|&it| stack_frame(it, it == levels[0], session, &self.positions));
        let frames: session::Result<Vec<_>> = frames.collect();
        let frames = self.ask(|_| frames)?;
        Ok(Some(
            json!({"stackFrames": frames, "totalFrames": levels.len()}),
        ))
    }

    pub(super) fn exception_info(&mut self) -> Result {
        let session = self.session()?;
        let fault = session.fault().or(session.recovered_fault());
        let fault = fault.ok_or("the run is not at a fault")?;
        let diagnostic = &fault.diagnostic;
        let labels = diagnostic.places.iter().map(|(_, label)| label);
        let lines = labels.chain(&diagnostic.notes).chain(&diagnostic.help);
        let lines: Vec<_> = lines.filter(|it| !it.is_empty()).cloned().collect();
        Ok(Some(json!({
            "exceptionId": diagnostic.title,
            "description": lines.join("\n"),
            "breakMode": "always",
            "details": {"message": fault.render(session.sources(), false)},
        })))
    }

    pub(super) fn scopes(&mut self, arguments: &ScopesArguments) -> Result {
        let level = arguments.frame_id.level();
        self.ask(|session| level.map(|it| session.frame(it)).transpose())?;
        let session = Launch::of(&mut self.launch)?.console.session();
        let scopes = self.variables.scopes(level, session);
        Ok(Some(json!({"scopes": scopes})))
    }

    pub(super) fn variables(&mut self, arguments: &VariablesArguments) -> Result {
        let session = Launch::of(&mut self.launch)?.console.session();
        let (reference, range) = (
            arguments.variables_reference,
            (arguments.start, arguments.count),
        );
        let variables = self.variables.variables(reference, range, session);
        let variables = variables.ok_or(STALE_REFERENCE)?;
        Ok(Some(json!({"variables": self.ask(|_| variables)?})))
    }

    pub(super) fn source(&mut self, arguments: &SourceArguments) -> Result {
        let sources = self.session()?.sources();
        let inner = arguments.source.iter().map(|it| it.source_reference);
        let mut references = inner.chain([arguments.source_reference]);
        let source = references.find_map(|it| Positions::referred_to(it, sources));
        let source = source.ok_or("no source has that reference")?;
        // A line typed at the console is numbered as the console's.
        let first_line = sources.lines(source).next().map_or(1, |it| it.number);
        let content = "\n".repeat(first_line as usize - 1) + &sources.text(source);
        Ok(Some(json!({"content": content})))
    }

    /// The files that have been read, and the prelude's libraries.
    pub(super) fn loaded_sources(&mut self) -> Result {
        let sources = Launch::of(&mut self.launch)?.console.session().sources();
        let ids = sources.ids();
        let ids = ids.filter(|&id| sources.path(id).is_some() || sources.is_built_in(id));
        let latest: indexmap::IndexMap<_, _> = ids.map(|id| (sources.file(id), id)).collect();
        let loaded = latest
            .values()
            .map(|&id| self.positions.source(id, sources));
        Ok(Some(json!({"sources": loaded.collect::<Vec<_>>()})))
    }
}

/// At a fault, the innermost frame is shown at the text that the message points to.
fn stack_frame(
    level: Option<usize>,
    is_innermost: bool,
    session: &Session,
    positions: &Positions,
) -> session::Result<StackFrame> {
    let (name, span) = match level {
        Some(level) => (name(&session.frame(level)?), session.place_of_frame(level)?),
        None if session.has_stopped_run() => ("(outside all calls)".into(), None),
        None => ("(the end)".into(), None),
    };
    let at_fault = session.fault().filter(|_| is_innermost);
    let at_fault = at_fault.and_then(|fault| Some(fault.diagnostic.places.first()?.0));
    let place = at_fault.or(span);
    let place = place.and_then(|span| positions.place(span, session.sources()));
    Ok(StackFrame {
        id: FrameId::of(level),
        name,
        place: place.unwrap_or_default(),
    })
}

fn name(frame: &Frame) -> String {
    let state = match &frame.state {
        FrameState::Collecting => Some("collecting".into()),
        FrameState::Entered => None,
        FrameState::Gave(result) if result.is_empty() => Some("gave nothing".into()),
        FrameState::Gave(result) => Some(format!("gave {}", shorten(result, 40))),
    };
    let facts: Vec<String> = state.into_iter().chain(frame.folding()).collect();
    match facts.is_empty() {
        true => frame.summary(),
        false => format!("{}  ({})", frame.summary(), facts.join(", ")),
    }
}
