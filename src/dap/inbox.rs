//! The messages that wait for the adapter, and which of them interrupt its work.

use super::protocol::Message;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

/// The requests that cannot wait for a run to stop by itself.
const URGENT: [&str; 3] = ["pause", "restart", "terminate"];

/// Which messages interrupt the work in progress.
#[derive(Clone, Copy, Default)]
pub enum Interruptions {
    #[default]
    None,
    Urgent,
    /// For work that can be taken up again where it left off.
    All,
}

#[derive(Clone, Default)]
pub struct Inbox {
    shared: Arc<(Mutex<State>, Condvar)>,
    interrupted: Arc<AtomicBool>,
}

#[derive(Default)]
struct State {
    messages: VecDeque<Message>,
    interruptions: Interruptions,
    is_closed: bool,
    is_abandoned: bool,
}

impl State {
    fn should_interrupt(&self) -> bool {
        let mut requests = self.messages.iter().flatten();
        self.is_abandoned
            || match self.interruptions {
                Interruptions::None => false,
                Interruptions::Urgent => requests.any(|it| URGENT.contains(&&*it.command)),
                Interruptions::All => self.is_closed || !self.messages.is_empty(),
            }
    }
}

impl Inbox {
    /// The flag for a session's options.
    pub fn interrupted(&self) -> Arc<AtomicBool> {
        self.interrupted.clone()
    }

    pub fn push(&self, message: Message) {
        self.change(|state| state.messages.push_back(message));
    }

    /// No more messages will come.
    pub fn close(&self) {
        self.change(|state| state.is_closed = true);
    }

    /// Drops the messages, and interrupts all work from now on.
    pub fn abandon(&self) {
        self.change(|state| {
            state.messages.clear();
            state.is_abandoned = true;
        });
    }

    /// Whether [`next`](Self::next) would have to wait.
    pub fn is_idle(&self) -> bool {
        let state = self.lock();
        state.messages.is_empty() && !state.is_closed
    }

    /// `None` once it is closed and empty.
    pub fn next(&self) -> Option<Message> {
        let is_idle = |state: &mut State| state.messages.is_empty() && !state.is_closed;
        let state = self.shared.1.wait_while(self.lock(), is_idle);
        let mut state = state.unwrap_or_else(PoisonError::into_inner);
        state.messages.pop_front()
    }

    pub fn interruptible<T>(&self, by: Interruptions, work: impl FnOnce() -> T) -> T {
        self.allow(by);
        let result = work();
        self.allow(Interruptions::None);
        result
    }

    /// Also interrupts the work once it has taken `limit`, and then gives `None`.
    pub fn with_time_limit<T>(&self, limit: Duration, work: impl FnOnce() -> T) -> Option<T> {
        let ((is_working, has_ended), interrupted) = (mpsc::channel::<()>(), self.interrupted());
        self.interruptible(Interruptions::Urgent, || {
            let timer = thread::Builder::new().spawn(move || {
                let is_late = has_ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout);
                interrupted.fetch_or(is_late, Ordering::Relaxed);
                is_late
            });
            let result = work();
            drop(is_working);
            let is_late = timer.is_ok_and(|timer| timer.join().unwrap_or_default());
            (!is_late).then_some(result)
        })
    }

    fn allow(&self, interruptions: Interruptions) {
        self.change(|state| {
            state.interruptions = interruptions;
            self.interrupted.store(false, Ordering::Relaxed);
        });
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.lock();
        change(&mut state);
        self.interrupted
            .fetch_or(state.should_interrupt(), Ordering::Relaxed);
        self.shared.1.notify_one();
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.shared.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
