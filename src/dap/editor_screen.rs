//! The editor's debug console, as the REPL's screen.

use super::outbox::{Outbox, as_lines};
use super::protocol::Category;
use crate::repl::{Screen, TextKind};
use std::cell::RefCell;
use std::io;
use std::rc::Rc;

#[derive(Clone)]
pub struct EditorScreen {
    outbox: Outbox,
    /// The replies so far, while they are being collected.
    replies: Rc<RefCell<Option<String>>>,
}

impl EditorScreen {
    pub fn new(outbox: Outbox) -> Self {
        Self {
            outbox,
            replies: Rc::default(),
        }
    }

    /// Gives the replies that `work` makes, which are then not sent as events.
    pub fn collect_replies<T>(&self, work: impl FnOnce() -> T) -> (T, String) {
        self.replies.replace(Some(String::new()));
        (work(), self.replies.take().unwrap_or_default())
    }
}

impl Screen for EditorScreen {
    fn show(&mut self, kind: TextKind, text: &str) -> io::Result<()> {
        match (kind, &mut *self.replies.borrow_mut()) {
            (TextKind::Output, _) => self.outbox.output(Category::Stdout, text),
            (TextKind::Note, _) => self.outbox.output(Category::Stderr, text),
            (TextKind::Diagnostic, _) => self.outbox.output_lines(Category::Stderr, text),
            (TextKind::Reply, Some(replies)) => *replies += &as_lines(text),
            (TextKind::Reply, None) => self.outbox.output_lines(Category::Console, text),
        }
        Ok(())
    }
}
