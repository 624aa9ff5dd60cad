//! The two stacks: calls whose items are being collected, and calls that have been entered.
//!
//! A call's items move from the first to the second when it is entered. That leaves the unfinished item of the
//! enclosing call on top, so a result is written straight to where it belongs. Below all the open calls is the output.

mod call;
mod caller;
mod collecting;
mod copying;
mod entered;
mod frame;
mod input;
mod visibility;

pub use call::Call;
pub use collecting::{Collecting, Discard};
pub use copying::CopyReason;
pub use entered::Entered;
pub use frame::{Body, Frame};
pub use input::{Author, Input, InputKind, Syntax};

use super::chain::LinkId;
use super::environment::Environment;
use super::text::Text;

#[derive(Clone, Default)]
pub struct Stacks {
    pub collecting: Collecting,
    pub entered: Entered,
}

/// Where a level is. Levels number the calls of both stacks together, in the order in which they were opened.
#[derive(Clone, Copy)]
pub enum Place {
    Entered(usize),
    /// An open call, and the entered frame whose text opened it.
    Collecting {
        call: usize,
        opener: usize,
    },
}

impl Stacks {
    /// The number of levels.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.entered.depth() + self.collecting.calls.len()
    }

    /// Their share of the stack limit, plus any output that is still held.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.collecting.size() + self.entered.size()
    }

    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        self.entered.texts().chain([&self.collecting.text])
    }

    /// The calls that the top frame's text has opened and not yet ended.
    pub fn open_calls(&self) -> &[Call] {
        &self.collecting.calls[self.entered.top.calls_outside as usize..]
    }

    #[inline(always)]
    pub fn has_open_call(&self) -> bool {
        self.collecting.calls.len() > self.entered.top.calls_outside as usize
    }

    /// Ends the source that the top frame has read. What an IMPORT gave is dropped.
    pub fn end_input(&mut self) {
        if let Some(InputKind::Import(outer)) = self.entered.inputs().last().map(Input::kind) {
            self.collecting.end_discard(outer);
        }
    }

    pub fn place(&self, level: usize) -> Place {
        // Entered frame `index` has `index - 1` entered calls and `calls_outside` open ones beneath it.
        let height = |index: usize| index + self.entered.frame(index).calls_outside as usize;
        let (mut index, mut beyond) = (0, self.entered.depth() + 1);
        while beyond - index > 1 {
            let middle = index.midpoint(beyond);
            if height(middle) <= level + 1 {
                index = middle
            } else {
                beyond = middle
            }
        }
        if height(index) == level + 1 {
            Place::Entered(index)
        } else {
            Place::Collecting {
                call: level - index,
                opener: index,
            }
        }
    }

    /// Whether the call at `level` is internal to a library.
    pub fn is_hidden(&self, level: usize) -> bool {
        match self.place(level) {
            Place::Entered(index) => self.entered.is_hidden(index),
            Place::Collecting { call, opener } => self
                .entered
                .is_library_call(self.collecting.calls[call], self.entered.frame(opener)),
        }
    }

    /// The newest of the definitions that end with the call at `level`.
    pub fn locals_at(&self, level: usize) -> Option<LinkId> {
        match self.place(level) {
            Place::Entered(index) => self.entered.frame(index).call.locals,
            Place::Collecting { call, .. } => self.collecting.calls[call].locals,
        }
    }

    pub fn is_within_at(&self, level: usize) -> bool {
        matches!(self.place(level), Place::Entered(index) if matches!(self.entered.frame(index).body, Body::Within))
    }

    /// Changes the definitions as if every call but the outermost `depth` returned now.
    pub fn unwind_to(&self, depth: usize, environment: &mut Environment) {
        for level in (depth..self.depth()).rev() {
            if self.is_within_at(level) {
                environment.leave_within();
            }
            let chain = environment.chain_mut();
            let locals: Vec<_> = chain.locals(self.locals_at(level)).collect();
            locals.into_iter().for_each(|id| chain.remove(id));
        }
    }
}
