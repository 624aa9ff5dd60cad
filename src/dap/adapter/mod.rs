//! Takes the editor's requests in turn. Each area of them has a file here.

mod breakpoints;
mod evaluation;
mod launch;
mod moves;
mod stack;
mod stops;

use super::JobParser;
use super::breakpoint_table::BreakpointTable;
use super::editor_screen::EditorScreen;
use super::inbox::Inbox;
use super::outbox::Outbox;
use super::positions::Positions;
use super::protocol::{Body, ExceptionFilter, FrameId, Request, RequestError};
use super::variable_tree::VariableTree;
use crate::repl::{Console, ReplError};
use crate::session::{self, Motion, Outcome, Rewind, Session};
use crate::source::shorten;
use launch::Launch;
use moves::Move;

type Result<T = Body> = std::result::Result<T, RequestError>;

/// What the adapter does when no request is waiting.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Waiting,
    /// It runs on. Any request interrupts that, so that a breakpoint can be set during a run.
    Continuing,
    /// A move has been cut short, and the editor has yet to be told.
    Interrupted,
}

/// What a request leaves to be done after its response.
enum Sequel {
    Initialized,
    /// Start the run, if the editor is ready for that.
    Start,
    Move(Move),
    Pause,
    /// A line at the console has moved the run, or dropped it.
    Moved(Option<Outcome>),
    Terminate,
}

pub struct Adapter {
    inbox: Inbox,
    outbox: Outbox,
    screen: EditorScreen,
    parse_job: JobParser,
    positions: Positions,
    can_invalidate: bool,
    breakpoints: BreakpointTable,
    filters: Vec<ExceptionFilter>,
    /// Whether the editor has sent its first breakpoints.
    is_configured: bool,
    launch: Option<Launch>,
    activity: Activity,
    sequel: Option<Sequel>,
    variables: VariableTree,
    /// The frame in which the console last acted at this stop.
    console_frame: Option<FrameId>,
}

impl Adapter {
    pub fn new(inbox: Inbox, outbox: Outbox, parse_job: JobParser) -> Self {
        Self {
            screen: EditorScreen::new(outbox.clone()),
            inbox,
            outbox,
            parse_job,
            positions: Positions::default(),
            can_invalidate: false,
            breakpoints: BreakpointTable::default(),
            filters: vec![ExceptionFilter::Recovered],
            is_configured: false,
            launch: None,
            activity: Activity::Waiting,
            sequel: None,
            variables: VariableTree::default(),
            console_frame: None,
        }
    }

    /// Returns when the inbox is closed and empty.
    pub fn run(&mut self) {
        loop {
            match self.activity {
                Activity::Continuing if self.inbox.is_idle() => self.make(Move::CONTINUE),
                Activity::Interrupted if self.inbox.is_idle() => self.announce_pause(),
                _ => match self.inbox.next() {
                    Some(Ok(request)) => self.serve(&request),
                    Some(Err(malformed)) => {
                        let error = RequestError(malformed.cause);
                        self.outbox.respond(&malformed.request, Err(error));
                    }
                    None => return,
                },
            }
        }
    }

    fn serve(&mut self, request: &Request) {
        let result = self.answer(request);
        self.outbox.respond(request, result);
        self.announce_breakpoint_changes();
        match self.sequel.take() {
            Some(Sequel::Initialized) => self.outbox.event("initialized", None),
            Some(Sequel::Start) => self.start_if_ready(),
            Some(Sequel::Move(kind)) => self.make(kind),
            Some(Sequel::Pause) if self.activity != Activity::Waiting => self.announce_pause(),
            Some(Sequel::Moved(outcome)) => self.announce_console_move(outcome),
            Some(Sequel::Terminate) => self.announce_termination(),
            Some(Sequel::Pause) | None => {}
        }
    }

    fn answer(&mut self, request: &Request) -> Result {
        match &*request.command {
            "initialize" => self.initialize(&request.arguments()?),
            "launch" => self.launch(request.arguments()?),
            "configurationDone" => self.finish_configuration(),
            "restart" => self.restart(request.arguments()?),
            "terminate" => self.then(Sequel::Terminate),

            "setBreakpoints" => self.set_line_breakpoints(request.arguments()?),
            "setFunctionBreakpoints" => self.set_function_breakpoints(request.arguments()?),
            "dataBreakpointInfo" => self.data_breakpoint_info(&request.arguments()?),
            "setDataBreakpoints" => self.set_data_breakpoints(request.arguments()?),
            "setExceptionBreakpoints" => self.set_filters(request.arguments()?),

            "continue" => self.accept_move(Move::CONTINUE),
            "stepIn" => self.accept_move(Move::Forward(Motion::Steps(1))),
            "next" => self.accept_move(Move::Forward(Motion::Over)),
            "stepOut" => self.accept_move(Move::Forward(Motion::Out)),
            "stepBack" => self.accept_move(Move::Back(Rewind::Steps(1))),
            "reverseContinue" => self.accept_move(Move::Back(Rewind::ToLastHit)),
            "pause" => self.then(Sequel::Pause),

            "threads" => Ok(stack::threads()),
            "stackTrace" => self.stack_trace(&request.arguments()?),
            "exceptionInfo" => self.exception_info(),
            "scopes" => self.scopes(&request.arguments()?),
            "variables" => self.variables(&request.arguments()?),
            "source" => self.source(&request.arguments()?),
            "loadedSources" => self.loaded_sources(),

            "evaluate" => self.evaluate(&request.arguments()?),
            "setVariable" => self.set_variable(&request.arguments()?),

            "attach" => Err("there is no process to attach to; use `launch`".into()),
            other => Err(RequestError(format!(
                "the request `{}` is not supported",
                shorten(other, 40)
            ))),
        }
    }

    /// Answers with no body.
    fn then(&mut self, sequel: Sequel) -> Result {
        self.sequel = Some(sequel);
        Ok(None)
    }

    fn console(&mut self) -> Result<&mut Console> {
        Ok(&mut Launch::of(&mut self.launch)?.console)
    }

    fn session(&mut self) -> Result<&mut Session> {
        Ok(self.console()?.session_mut())
    }

    /// Makes a request of the session, and puts any error into words.
    fn ask<T>(&mut self, request: impl FnOnce(&mut Session) -> session::Result<T>) -> Result<T> {
        let console = self.console()?;
        Ok(request(console.session_mut()).map_err(|error| console.explain(error))?)
    }
}

impl From<ReplError> for RequestError {
    fn from(error: ReplError) -> Self {
        match error {
            ReplError::Fault(message) | ReplError::Usage(message) => message.trim_end().into(),
            ReplError::ClosedPipe => "the reader of the output has gone".into(),
        }
    }
}
