//! The runs that stored text without its origins, kept so that a replay can find them if they are ever wanted.

use super::search::{Search, Source};
use crate::debug::Debugger;
use crate::engine::{Address, Engine, Holder, Host};
use crate::source::Position;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

const MAX_RUNS: usize = 1000;

/// Each stands at its start, with no other checkpoint and no output. The newest is last.
#[derive(Clone)]
pub struct EarlierRuns<E>(VecDeque<Rc<Debugger<E>>>);

impl<E> Default for EarlierRuns<E> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<E: Engine> EarlierRuns<E> {
    /// Keeps what is needed of a run as far as it has got, if anything is.
    pub fn keep(&mut self, run: &Debugger<E>) {
        if run.last_untracked_text == 0 || self.that_stored(run.last_untracked_text).is_some() {
            return;
        }
        let first_text = run.history.start().last_text;
        self.0
            .retain(|it| it.history.start().last_text != first_text);
        if self.0.len() == MAX_RUNS {
            self.0.pop_front();
        }
        let mut kept = Debugger::with_history(run.history.without_checkpoints());
        kept.journal = run.journal.without_output();
        kept.last_untracked_text = run.last_untracked_text;
        self.0.push_back(kept.into());
    }

    /// Where a byte of a stored text was written. One run may have copied it from the text of another.
    pub(super) fn written_at(
        &self,
        mut address: Address,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> Option<Position> {
        while let Holder::Stored(number) = address.holder {
            let run = self.that_stored(number)?;
            match Search::new(run, interrupted, host).source_of_stored(address)? {
                Source::Written(position) => return Some(position),
                Source::Earlier(earlier) => address = earlier,
            }
        }
        None
    }

    fn that_stored(&self, number: u64) -> Option<&Debugger<E>> {
        let mut runs = self.0.iter().rev().map(Rc::as_ref);
        runs.find(|run| run.history.start().last_text < number && number <= run.last_untracked_text)
    }
}
