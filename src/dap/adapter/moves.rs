//! Moving the run.

use super::launch::Launch;
use super::{Activity, Adapter, Result, Sequel};
use crate::dap::inbox::Interruptions;
use crate::dap::protocol::{Category, RequestError};
use crate::session::{self, Direction, Motion, Outcome, Rewind, Session, SessionError};
use serde_json::json;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    /// From before the first step.
    Start,
    Forward(Motion),
    Back(Rewind),
}

impl Move {
    pub const CONTINUE: Self = Self::Forward(Motion::Continue(1));

    fn continues(self) -> bool {
        matches!(self, Self::Start | Self::CONTINUE)
    }

    /// `None` if the run can go no further.
    fn make(self, session: &mut Session) -> session::Result<Option<Outcome>> {
        let outcome = match self {
            Self::Start => session.continue_from_start(),
            Self::Forward(motion) => {
                // An editor steps the innermost frame, whichever one it shows.
                if session.has_stopped_run() && !self.continues() {
                    session.move_selection(Direction::Down, usize::MAX)?;
                }
                session.advance(motion)
            }
            Self::Back(rewind) => session.rewind(rewind).map(|(outcome, _)| outcome),
        };
        match outcome {
            Err(
                SessionError::PastFault | SessionError::RunHasFinished | SessionError::NotRunning,
            ) => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

impl Adapter {
    /// The response comes first, and then the move.
    pub(super) fn accept_move(&mut self, kind: Move) -> Result {
        let launch = Launch::of(&mut self.launch)?;
        if !launch.has_started() {
            return Err("the run starts after `configurationDone`".into());
        }
        let is_step = matches!(kind, Move::Forward(_)) && !kind.continues();
        if is_step && launch.console.session().fault().is_some() {
            let cause = SessionError::PastFault;
            return Err(RequestError(format!(
                "{cause}; step back, or continue to end it"
            )));
        }
        self.sequel = Some(Sequel::Move(kind));
        Ok(kind
            .continues()
            .then(|| json!({"allThreadsContinued": true})))
    }

    pub(super) fn make(&mut self, kind: Move) {
        let interruptions;
        (self.activity, interruptions) = match kind.continues() {
            true => (Activity::Continuing, Interruptions::All),
            false => (Activity::Waiting, Interruptions::Urgent),
        };
        match self.interruptibly(interruptions, |session| kind.make(session)) {
            Ok(Some(outcome)) => self.announce(outcome),
            Ok(None) => self.announce_exit(None),
            Err(RequestError(cause)) => {
                self.outbox.output_lines(Category::Stderr, &cause);
                match self.session().is_ok_and(|it| it.has_stopped_run()) {
                    true => self.announce_pause(),
                    false => self.announce_exit(Some(1)),
                }
            }
        }
    }

    pub(super) fn interruptibly<T>(
        &mut self,
        by: Interruptions,
        request: impl FnOnce(&mut Session) -> session::Result<T>,
    ) -> Result<T> {
        let inbox = self.inbox.clone();
        self.ask(|session| inbox.interruptible(by, || request(session)))
    }
}
