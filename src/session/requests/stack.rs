//! Looking at a stopped run.

use crate::engine::{Engine, Fault, Frame, FrameState, Scan};
use crate::session::run::Run;
use crate::session::{InstructionView, Result, Session, SessionError};
use crate::source::Span;

/// How far out the caller whose text is being scanned is sought.
const MAX_CALLERS_SEARCHED: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stack {
    /// The frames that the user sees, innermost first.
    pub levels: Vec<usize>,
    pub selected: Option<usize>,
    /// How many frames are left out because they are internal to a library.
    pub hidden: usize,
}

/// The selected frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StopView {
    Call(Box<CallView>),
    Instruction(InstructionView),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallView {
    pub level: usize,
    pub frame: Frame,
    /// The text that matters here: the frame's own while it is being scanned, else any caller's.
    pub scan: Option<(ScanOwner, Scan)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ScanOwner {
    Frame,
    /// The macro of this name.
    Caller(String),
}

/// A way through the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards the callers.
    Up,
    Down,
}

impl Session {
    /// Whether a run is at a stop, even one that the user has not yet looked into.
    pub fn has_stopped_run(&self) -> bool {
        self.stopped_run().is_some()
    }

    pub fn is_expansion_stopped(&self) -> bool {
        self.stopped_run().and_then(Run::language).is_some()
    }

    /// The fault, or the wait for input, at which the run is stopped.
    pub fn fault(&self) -> Option<&Fault> {
        self.stopped_run()?.fault()
    }

    /// The fault that the language has just recovered from, if the run is stopped for one.
    pub fn recovered_fault(&self) -> Option<&Fault> {
        self.stopped_run()?.debugger.recovered_fault()
    }

    /// Asking for the stack of a run that has failed starts debugging it.
    pub fn stack(&mut self) -> Result<Stack> {
        let shows_hidden = self.shows_hidden();
        let run = self.attach_stopped()?;
        let (depth, selected) = (run.target().depth(), run.level(shows_hidden));
        let mut levels: Vec<usize> = run.visible_levels(depth, shows_hidden).collect();
        if let Some(selected) = selected
            && let Err(index) = levels.binary_search_by(|level| selected.cmp(level))
        {
            levels.insert(index, selected);
        }
        Ok(Stack {
            hidden: depth - levels.len(),
            levels,
            selected,
        })
    }

    /// A frame of the stopped run, with an excerpt of each item.
    pub fn frame(&self, level: usize) -> Result<Frame> {
        Ok(self
            .run_with_frame(level)?
            .frame(level, self.shows_hidden()))
    }

    /// The source text that a frame has reached: its call, or on the 903 its instruction.
    pub fn place_of_frame(&self, level: usize) -> Result<Option<Span>> {
        let run = self.run_with_frame(level)?;
        Ok(match run.machine() {
            Some(elliott) => elliott.view(level, self.sources()).place,
            None => run.frame(level, self.shows_hidden()).called_at,
        })
    }

    /// Every item of a frame, whole.
    pub fn items(&self, level: usize) -> Result<Vec<String>> {
        Ok(self.run_with_frame(level)?.target().items(level))
    }

    /// Selects the frame that later requests act in, and gives its level. With no level, the
    /// selection stays.
    pub fn select_frame(&mut self, level: Option<usize>) -> Result<Option<usize>> {
        let shows_hidden = self.shows_hidden();
        self.attach_stopped()?;
        if let Some(level) = level {
            self.run_with_frame(level)?;
            self.attach()?.selected = Some(level);
        }
        Ok(self.attach()?.level(shows_hidden))
    }

    /// Selects a frame so many visible ones away, or the last there is. `false` if there is none.
    pub fn move_selection(&mut self, direction: Direction, frames: usize) -> Result<bool> {
        let Stack {
            levels, selected, ..
        } = self.stack()?;
        let Some(from) = levels.iter().position(|&level| Some(level) == selected) else {
            return Ok(false);
        };
        let to = match direction {
            Direction::Up => from.saturating_add(frames).min(levels.len() - 1),
            Direction::Down => from.saturating_sub(frames),
        };
        self.select_frame(Some(levels[to]))?;
        Ok(to != from)
    }

    /// `None` if no call is in progress.
    pub fn stop_view(&self) -> Option<StopView> {
        let run = self.stopped_run()?;
        let level = run.level(self.shows_hidden())?;
        if let Some(elliott) = run.machine() {
            return Some(StopView::Instruction(elliott.view(level, self.sources())));
        }
        let frame = run.frame(level, self.shows_hidden());
        let scan = self.scan_at(run, level, &frame);
        Some(StopView::Call(Box::new(CallView { level, frame, scan })))
    }

    /// The output of the stopped run, up to its step.
    pub fn output_so_far(&self) -> &str {
        self.stopped_run().map_or("", |run| run.debugger.output())
    }

    pub(super) fn run_with_frame(&self, level: usize) -> Result<&Run> {
        let run = self.stopped_run().ok_or(SessionError::NotStopped)?;
        match run.target().depth() {
            depth if level < depth => Ok(run),
            depth => Err(SessionError::NoSuchFrame { level, depth }),
        }
    }

    fn scan_at(&self, run: &Run, level: usize, frame: &Frame) -> Option<(ScanOwner, Scan)> {
        if frame.state == FrameState::Entered
            && let Some(scan) = self.visible_scan(frame)
        {
            return Some((ScanOwner::Frame, scan));
        }
        let caller = (level.saturating_sub(MAX_CALLERS_SEARCHED)..level)
            .rev()
            .map(|level| run.frame(level, self.shows_hidden()))
            .find(|caller| caller.scan.is_some())
            .filter(|_| frame.state != FrameState::Collecting);
        let scan = self.visible_scan(caller.as_ref()?)?;
        Some((ScanOwner::Caller(caller?.name), scan))
    }

    /// The text that a frame is scanning, unless it is a hidden library's.
    fn visible_scan(&self, frame: &Frame) -> Option<Scan> {
        let is_shown = self.shows_hidden() || !frame.hidden;
        frame.scan.clone().filter(|_| is_shown)
    }
}
