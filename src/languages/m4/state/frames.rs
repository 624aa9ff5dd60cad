//! The calls in progress. A call lasts from its name until its result has been read.

use super::{Definition, Details, Location, Splice};
use crate::source::Span;
use std::rc::Rc;

/// What a frame counts against the stack limit.
const FRAME_BYTES: usize = 64;

/// A run of tail calls that never repeats a macro is folded all the same at this length.
const MAX_TAIL_CALLS: usize = 64;

/// A lazy stack keeps its tail callers until it is this deep.
const MAX_LAZY_TAIL_DEPTH: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Collecting,
    /// Its closing bracket was in the result of a call in its arguments, so it was entered above that call.
    Moved,
    /// Its result is the input above the frame's floor.
    Reading,
}

#[derive(Clone)]
pub struct CallFrame {
    pub definition: Rc<Definition>,
    pub location: Location,
    pub stage: Stage,
    pub floor: usize,
}

/// A call, as a message points to it.
#[derive(Clone)]
pub struct CallSite {
    pub definition: Rc<Definition>,
    pub called_at: Option<Span>,
}

impl CallFrame {
    /// Whether nothing of it is left above `height`.
    #[inline(always)]
    fn has_been_read(&self, height: usize) -> bool {
        match self.stage {
            Stage::Collecting => false,
            Stage::Moved => true,
            Stage::Reading => self.floor >= height,
        }
    }
}

#[derive(Clone, Default)]
pub struct Frames {
    frames: Vec<CallFrame>,
    /// The top frame is done once the input is lower than this.
    done_below: usize,
    pub details: Details,
    is_lazy: bool,
}

impl std::ops::Deref for Frames {
    type Target = [CallFrame];

    #[inline(always)]
    fn deref(&self) -> &[CallFrame] {
        &self.frames
    }
}

impl Frames {
    /// Where no one counts the steps, there need be no returns: a lazy stack drops the frames
    /// that have been read only when another call comes.
    pub fn new(is_lazy: bool) -> Self {
        Self {
            is_lazy,
            ..Self::default()
        }
    }

    #[inline(always)]
    pub fn is_lazy(&self) -> bool {
        self.is_lazy
    }

    /// Drops the top frames of a lazy stack that have nothing above `height`.
    #[inline(always)]
    pub fn drop_read(&mut self, height: usize) {
        while self
            .frames
            .last()
            .is_some_and(|top| top.has_been_read(height))
        {
            self.frames.pop();
        }
    }

    #[inline(always)]
    pub fn pop_lazily(&mut self) {
        self.frames.pop();
    }

    /// Pushes a frame that has been entered. Its tail callers stay for a trace back, unless the stack is deep.
    #[inline(always)]
    pub fn push_lazily(&mut self, frame: CallFrame) {
        while self.frames.len() > MAX_LAZY_TAIL_DEPTH && self.top().has_been_read(frame.floor) {
            self.frames.pop();
        }
        self.frames.push(frame);
    }

    #[inline(always)]
    pub fn done_below(&self) -> usize {
        self.done_below
    }

    /// The bytes that count against the stack limit.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.frames.len() * FRAME_BYTES
    }

    pub fn memory_size(&self) -> usize {
        self.bytes() + self.details.memory_size()
    }

    /// There must be one.
    #[inline(always)]
    pub fn top(&self) -> &CallFrame {
        &self.frames[self.frames.len() - 1]
    }

    #[inline(always)]
    pub fn called_at(&self, level: usize) -> Option<Span> {
        self.details.get(level)?.called_at
    }

    /// Where the top frame was called.
    #[inline(always)]
    pub fn last_call(&self) -> Option<Span> {
        self.details.top()?.called_at
    }

    pub fn site(&self, level: usize) -> Option<CallSite> {
        Some(CallSite {
            definition: self.frames.get(level)?.definition.clone(),
            called_at: self.called_at(level),
        })
    }

    #[inline(always)]
    pub fn push(&mut self, frame: CallFrame) {
        self.frames.push(frame);
        self.done_below = 0;
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        self.drop_top();
        while let Some(top) = self.frames.last() {
            match top.stage {
                Stage::Collecting => break,
                Stage::Moved => self.drop_top(),
                Stage::Reading => {
                    self.done_below = top.floor + 1;
                    return;
                }
            }
        }
        self.done_below = 0;
    }

    #[inline(always)]
    fn drop_top(&mut self) {
        self.frames.pop();
        self.details.pop();
    }

    /// Puts the frame at `level` on top, with its result to go on `floor`.
    #[inline(always)]
    pub fn enter(&mut self, level: usize, floor: usize) {
        if self.is_lazy {
            self.drop_read(floor);
        }
        if level + 1 < self.frames.len() {
            self.move_to_top(level);
        }
        if let Some(top) = self.frames.last_mut() {
            (top.stage, top.floor) = (Stage::Reading, floor);
        }
        if self.is_lazy {
            if self.frames.len() > MAX_LAZY_TAIL_DEPTH
                && let Some(top) = self.frames.pop()
            {
                self.push_lazily(top);
            }
            return;
        }
        self.done_below = floor + 1;
        // A loop has a macro in it, or else makes a long run.
        let reach = match self.top().definition.builtin() {
            Some(_) => MAX_TAIL_CALLS,
            None => 2,
        };
        let caller = self
            .frames
            .len()
            .checked_sub(reach + 1)
            .map(|it| &self.frames[it]);
        if caller.is_some_and(|frame| frame.has_been_read(floor)) {
            self.fold_tail_calls();
        }
    }

    #[cold]
    fn move_to_top(&mut self, level: usize) {
        let frame = self.frames[level].clone();
        self.frames[level].stage = Stage::Moved;
        self.frames.push(frame);
        if let Some(&detail) = self.details.get(level) {
            self.details.push(detail);
        }
    }

    /// A loop keeps its first turn and its latest: a third call of one macro takes the place of the second.
    #[inline(never)]
    fn fold_tail_calls(&mut self) {
        let Some((top, callers)) = self.frames.split_last() else {
            return;
        };
        let run = callers
            .iter()
            .rev()
            .take_while(|it| it.has_been_read(top.floor));
        let len = run.clone().take(MAX_TAIL_CALLS).count();
        if len < 2 {
            return;
        }
        let is_same = |frame: &CallFrame| Rc::ptr_eq(&frame.definition, &top.definition);
        let mut turns = run.take(len).zip(1..).filter(|(frame, _)| is_same(frame));
        match (turns.next(), turns.next()) {
            (Some((_, count)), Some(_)) if top.definition.builtin().is_none() => self.fold(count),
            _ if len == MAX_TAIL_CALLS => self.fold(len / 2),
            _ => {}
        }
    }

    /// Drops so many frames from beneath the top one.
    fn fold(&mut self, count: usize) {
        let Some(top) = self.frames.pop() else {
            return;
        };
        let mut detail = self.details.pop();
        for _ in 0..count {
            if let (Some(detail), Some(dropped)) = (&mut detail, self.details.top()) {
                detail.folded += dropped.folded + 1;
            }
            self.drop_top();
        }
        self.frames.push(top);
        if let Some(detail) = detail {
            self.details.push(detail);
        }
    }

    pub fn adjust(&mut self, splice: Splice) {
        let frames = self.frames.iter_mut().rev();
        for frame in frames.filter(|frame| frame.stage == Stage::Reading) {
            if !splice.adjust(&mut frame.floor) {
                break;
            }
        }
        if self.done_below > 0 {
            self.done_below = self.top().floor + 1;
        }
    }
}
