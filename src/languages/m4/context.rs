//! What a run is connected to between two steps.

use crate::engine::{Change, CopyKind, Host, Observer, TextCopy, Warning};
use crate::source::Position;

/// Only the steps go to the observer directly. So one copy of the scanner serves every observer.
pub struct Context<'a> {
    pub host: &'a mut dyn Host,
    pub watcher: &'a mut dyn Watcher,
    pub sees_steps: bool,
    pub tracks_text: bool,
    pub checks: bool,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub fn new<O: Observer>(host: &'a mut dyn Host, observer: &'a mut O) -> Self {
        Self {
            host,
            watcher: observer,
            sees_steps: O::SEES_STEPS,
            tracks_text: O::TRACKS_TEXT,
            checks: O::CHECKS,
        }
    }
}

/// The rest of an [`Observer`].
pub trait Watcher {
    fn changed(&mut self, name: &[u8], change: Change);
    fn copied(
        &mut self,
        origin: Position,
        len: usize,
        kind: CopyKind,
        by: &dyn Fn() -> TextCopy,
    ) -> Position;
    fn output(&mut self, len: usize, origin: Option<Position>);
    fn warned(&mut self, warning: Warning);
}

impl<O: Observer> Watcher for O {
    fn changed(&mut self, name: &[u8], change: Change) {
        self.on_change(name, change);
    }

    fn copied(
        &mut self,
        origin: Position,
        len: usize,
        kind: CopyKind,
        by: &dyn Fn() -> TextCopy,
    ) -> Position {
        self.on_copy(origin, len, kind, by)
    }

    fn output(&mut self, len: usize, origin: Option<Position>) {
        self.on_output(len, origin);
    }

    fn warned(&mut self, warning: Warning) {
        self.on_warning(warning);
    }
}
