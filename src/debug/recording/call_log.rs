//! The stack of a run as its steps show it, and a record of the selected calls.
//!
//! A call in an item stands under the call whose item it is in, as it does on the stack.

use super::selection::{CallKey, Selection};
use super::texts::Texts;
use crate::engine::{Engine, Event, EventKind, Frame, FrameState, MAX_ITEMS_SHOWN};
use crate::source::{Position, Span};

/// How far down the stack the call that makes a copy is sought.
const MAX_SEARCH_DEPTH: usize = 64;

/// Its texts are indices of [`Texts`].
#[derive(Clone, Debug, Default)]
pub struct RecordedCall {
    /// The nearest recorded call that it stands under.
    pub parent: Option<u32>,
    /// The frames between it and that call which are neither hidden nor recorded.
    pub frames_left_out: usize,
    pub level: usize,
    pub name: u32,
    pub items: Box<[u32]>,
    pub may_have_more_items: bool,
    /// What else its frame says, a line each.
    pub details: Option<u32>,
    pub result: Option<u32>,
    pub called_at: Option<Span>,
    pub defined_at: Option<Position>,
    /// The recorded steps of its entry and its return. A fault or a tail call may leave it without either.
    pub entry: Option<u32>,
    pub exit: Option<u32>,
    /// The first recorded step, and all the run's steps, for which it was on the stack.
    pub first_step: u32,
    pub steps: u64,
    /// The calls that are not recorded, and would have it as their parent.
    pub calls_left_out: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct RecordedStep {
    /// As the debugger counts.
    pub number: u64,
    pub kind: StepKind,
    /// The innermost recorded call.
    pub call: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    Start,
    Enter,
    Return,
    /// The run has finished, failed, or gone as far as was asked.
    End,
}

/// A frame, as a copy of text is put down to it.
#[derive(Clone, Copy, Default)]
pub struct Owner {
    /// Its own record, or else that of the nearest call beneath it that has one.
    pub call: Option<u32>,
    pub is_recorded: bool,
    pub is_hidden: bool,
}

struct OpenCall {
    owner: Owner,
    first_seen: u64,
    /// The calls that are not hidden, up to and with this one.
    depth: usize,
    /// Those of them that are above the nearest recorded one.
    frames_left_out: usize,
    is_entered: bool,
    /// As the engine gave it at the entry.
    called_at: Option<Span>,
    /// What it had of its name while it was collecting, in internal form.
    name_so_far: Box<[u8]>,
}

#[derive(Default)]
pub struct CallLog {
    shows_hidden: bool,
    pub selection: Selection,
    /// By level.
    stack: Vec<OpenCall>,
    pub step: u64,
    pub calls: Vec<RecordedCall>,
    pub steps: Vec<RecordedStep>,
    pub calls_by_depth: Vec<u64>,
    /// The recorded calls whose frames have something new to show.
    unread: Vec<u32>,
}

impl CallLog {
    pub fn new(selection: Selection, shows_hidden: bool) -> Self {
        let mut log = Self {
            shows_hidden,
            selection,
            ..Self::default()
        };
        log.add_step(StepKind::Start);
        log
    }

    /// `true` if the run must pause for [`read_frames`](Self::read_frames).
    pub fn see(&mut self, event: &impl Event) -> bool {
        let level = event.level();
        match event.kind() {
            EventKind::Enter => self.enter(event),
            EventKind::Return => {
                self.close_from(level + 1);
                self.step += 1;
                if let Some(call) = self.stack.get(level).and_then(OpenCall::record) {
                    self.calls[call as usize].exit = Some(self.add_step(StepKind::Return));
                    self.unread.push(call);
                }
                self.close_from(level);
            }
            EventKind::Instruction => self.step += 1,
        }
        !self.unread.is_empty()
    }

    fn enter(&mut self, event: &impl Event) {
        let (level, is_hidden) = (event.level(), !self.shows_hidden && event.is_hidden());
        let was_collecting = self.stack.last().is_some_and(|top| {
            !top.is_entered
                && top.owner.is_hidden == is_hidden
                && event.name().starts_with(&top.name_so_far)
        });
        // A tail call, or one that ends an input, drops frames with no returns.
        match was_collecting {
            true => self.lower_top_to(level),
            false => self.close_from(level),
        }
        self.step += 1;
        for unseen in self.stack.len()..=level {
            self.open(match unseen == level {
                true => is_hidden,
                false => !self.shows_hidden && event.is_hidden_at(unseen),
            });
        }
        let top = &mut self.stack[level];
        (top.is_entered, top.called_at) = (true, event.called_at());
        if let Some(call) = top.record() {
            self.calls[call as usize].entry = Some(self.add_step(StepKind::Enter));
            if self.unread.last() != Some(&call) {
                self.unread.push(call);
            }
        }
    }

    /// The call that has been collecting on top takes the place of the frames from `level` up.
    fn lower_top_to(&mut self, level: usize) {
        let is_higher = self.stack.len() > level + 1;
        let Some(mut top) = self.stack.pop_if(|_| is_higher) else {
            return;
        };
        let Some(call) = top.record() else {
            // It is counted again when it is opened, at a depth that may be recorded.
            if !top.owner.is_hidden {
                self.calls_by_depth[top.depth - 1] -= 1;
                if let Some(parent) = top.owner.call {
                    self.calls[parent as usize].calls_left_out -= 1;
                }
            }
            return self.close_from(level);
        };
        self.close_before(level, top.first_seen);
        let (depth, frames_left_out) = self.depths();
        let (parent, call) = (self.top().call, &mut self.calls[call as usize]);
        (call.parent, call.level, call.frames_left_out) = (parent, level, frames_left_out);
        top.depth = depth + 1;
        self.stack.push(top);
    }

    /// The top frame's `depth` and `frames_left_out`.
    fn depths(&self) -> (usize, usize) {
        let top = self.stack.last();
        top.map_or((0, 0), |it| (it.depth, it.frames_left_out))
    }

    fn open(&mut self, is_hidden: bool) {
        let (level, parent) = (self.stack.len(), self.top().call);
        let (depth, mut frames_left_out) = self.depths();
        let is_recorded = !is_hidden && self.selection.admits(depth, (self.step, level));
        let mut call = parent;
        if is_recorded {
            call = Some(self.calls.len() as u32);
            self.unread.extend(call);
            self.calls.push(RecordedCall {
                parent,
                frames_left_out: std::mem::take(&mut frames_left_out),
                level,
                first_step: self.steps.len() as u32,
                ..RecordedCall::default()
            });
        } else if !is_hidden {
            frames_left_out += 1;
            if let Some(parent) = parent {
                self.calls[parent as usize].calls_left_out += 1;
            }
        }
        if !is_hidden {
            if depth == self.calls_by_depth.len() {
                self.calls_by_depth.push(0);
            }
            self.calls_by_depth[depth] += 1;
        }
        self.stack.push(OpenCall {
            owner: Owner {
                call,
                is_recorded,
                is_hidden,
            },
            first_seen: self.step,
            depth: depth + usize::from(!is_hidden),
            frames_left_out,
            is_entered: false,
            called_at: None,
            name_so_far: Box::default(),
        });
    }

    fn close_from(&mut self, level: usize) {
        self.close_before(level, self.step + 1);
    }

    /// Ends the calls at `level` and above, which have no part in `step`.
    fn close_before(&mut self, level: usize, step: u64) {
        for open in self.stack.drain(level.min(self.stack.len())..) {
            if let Some(call) = open.record() {
                self.calls[call as usize].steps = step - open.first_seen;
            }
        }
    }

    fn add_step(&mut self, kind: StepKind) -> u32 {
        self.steps.push(RecordedStep {
            number: self.step,
            kind,
            call: self.top().call,
        });
        self.steps.len() as u32 - 1
    }

    /// Takes in the stack that the run has been left with, which may have frames that no step showed.
    pub fn see_end(&mut self, engine: &impl Engine, step: u64) {
        self.close_from(engine.depth());
        let collecting = self.stack.iter().filter(|it| !it.is_entered);
        self.unread.extend(collecting.filter_map(OpenCall::record));
        // A run that is only paused has no step after its last, and its top frame may have returned.
        if step > self.step {
            self.step = step;
            for unseen in self.stack.len()..engine.depth() {
                self.open(!self.shows_hidden && engine.is_hidden(unseen));
            }
        }
        self.add_step(StepKind::End);
    }

    /// Counts the calls still in progress as if they returned now.
    pub fn close_all(&mut self) {
        self.close_from(0);
    }

    /// Completes the records from the paused `engine`. `real` gives the place that a span stands for.
    pub fn read_frames(
        &mut self,
        engine: &impl Engine,
        texts: &mut Texts,
        real: impl Fn(Span) -> Span,
    ) {
        for index in self.unread.drain(..) {
            let call = &mut self.calls[index as usize];
            let frame = engine.shown_frame(call.level, self.shows_hidden);
            match (frame.state.clone(), self.stack.get_mut(call.level)) {
                (FrameState::Gave(result), _) => call.result = Some(texts.add_result(result)),
                _ if call.exit.is_some() => {}
                (state, open) => {
                    if let (FrameState::Collecting, Some(open)) = (state, open) {
                        open.name_so_far = engine.to_internal(&frame.name).into();
                    }
                    call.describe(frame, texts, &real);
                }
            }
        }
    }

    pub fn top(&self) -> Owner {
        self.stack.last().map(|it| it.owner).unwrap_or_default()
    }

    /// The frame of the call that the engine places at `called_at`, or else the top one.
    pub fn owner_at(&self, called_at: Option<Span>) -> Owner {
        let mut nearest = self.stack.iter().rev().take(MAX_SEARCH_DEPTH);
        let found = nearest.find(|it| called_at.is_some() && it.called_at == called_at);
        found.map_or_else(|| self.top(), |it| it.owner)
    }

    /// The calls in progress that are not hidden, innermost first.
    pub fn open_calls(&self) -> impl Iterator<Item = CallKey> {
        let inwards = self.stack.iter().enumerate();
        let visible = inwards.filter(|(_, call)| !call.owner.is_hidden);
        visible.rev().map(|(level, call)| (call.first_seen, level))
    }
}

impl OpenCall {
    fn record(&self) -> Option<u32> {
        self.owner.call.filter(|_| self.owner.is_recorded)
    }
}

impl RecordedCall {
    fn describe(&mut self, frame: Frame, texts: &mut Texts, real: impl Fn(Span) -> Span) {
        let folding = frame.folding();
        let details: Vec<_> = frame.details.into_iter().chain(folding).collect();
        self.details = (!details.is_empty()).then(|| texts.add(details.join("\n")));
        self.name = texts.add(frame.name);
        let given = frame.items.len();
        self.items = texts.add_items(frame.items);
        self.may_have_more_items = self.items.len() < given || given >= MAX_ITEMS_SHOWN;
        self.called_at = frame.called_at.map(&real);
        self.defined_at = frame.defined_at.map(|it| real(Span::at(it)).start);
    }
}
