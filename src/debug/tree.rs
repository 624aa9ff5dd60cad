//! The calls of a run as a tree, to a depth, with repeats folded.
//!
//! One replay chooses the rows. A second stops at each call that has a row, for its items and result.

use super::Debugger;
use crate::engine::{Engine, Event, EventKind, Frame, FrameState, Host, Observer};
use foldhash::HashMap;
use indexmap::IndexMap;
use std::sync::atomic::AtomicBool;

/// How many calls of one name are drawn under one parent. The rest are repeats.
const CALLS_PER_NAME: u64 = 3;

const MAX_ROWS: usize = 2000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CallTree {
    /// Each call comes before those inside it.
    pub rows: Vec<TreeRow>,
    /// The calls that came after the last row for which there was room.
    pub calls_left_out: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeRow {
    pub depth: usize,
    pub content: TreeContent,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeContent {
    Call {
        frame: Box<Frame>,
        has_returned: bool,
        /// The calls inside it that have no rows.
        calls_inside: u64,
    },
    /// Calls in succession whose names have been drawn often enough, with the number of each.
    Repeats {
        names: Vec<(String, u64)>,
        calls_inside: u64,
    },
}

impl<E: Engine> Debugger<E> {
    /// The calls up to `last_step`, in at most `max_depth` layers.
    pub fn tree(
        &self,
        last_step: u64,
        max_depth: usize,
        shows_hidden: bool,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> CallTree {
        let mut outline = Outline {
            max_depth,
            shows_hidden,
            ..Outline::default()
        };
        let mut replay = self.replay(interrupted, host);
        replay.run_to(last_step, &mut outline);
        let rows = outline.rows;
        let mut frames = vec![None; rows.len()];
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by_key(|&index| rows[index].step);
        for index in order {
            let Row { step, level, .. } = rows[index];
            if !rows[index].is_fold() && step.is_some_and(|step| replay.seek(step)) {
                frames[index] = Some(replay.engine().frame(level));
            }
        }
        let engine = replay.engine();
        let rows = rows.into_iter().zip(frames);
        CallTree {
            rows: rows.map(|(row, frame)| row.finish(frame, engine)).collect(),
            calls_left_out: outline.calls_left_out,
        }
    }
}

#[derive(Default)]
struct Row {
    depth: usize,
    level: usize,
    /// The latest step at which its frame was seen. A subroutine's frame has nothing to show.
    step: Option<u64>,
    name: Vec<u8>,
    has_returned: bool,
    calls_inside: u64,
    /// Not empty if the row stands for repeats.
    repeats: IndexMap<Vec<u8>, u64>,
}

impl Row {
    /// A repeat that stands alone is drawn as a call.
    fn is_fold(&self) -> bool {
        self.repeats.values().sum::<u64>() > 1
    }

    fn finish(self, frame: Option<Frame>, engine: &impl Engine) -> TreeRow {
        let content = if self.is_fold() {
            let repeats = self.repeats.iter();
            TreeContent::Repeats {
                names: repeats
                    .map(|(it, &calls)| (engine.to_external(it), calls))
                    .collect(),
                calls_inside: self.calls_inside,
            }
        } else {
            let frame = frame.unwrap_or_else(|| Frame {
                name: engine.to_external(&self.name),
                state: FrameState::Entered,
                ..Frame::default()
            });
            TreeContent::Call {
                frame: frame.into(),
                has_returned: self.has_returned,
                calls_inside: self.calls_inside,
            }
        };
        TreeRow {
            depth: self.depth,
            content,
        }
    }
}

/// A call in progress that has a row.
struct Parent {
    row: usize,
    level: usize,
    /// Whether the calls inside it get rows.
    is_open: bool,
    is_entered: bool,
    calls_by_name: HashMap<Vec<u8>, u64>,
    /// The visible calls that had been entered when its row was made.
    calls_before: u64,
}

#[derive(Default)]
struct Outline {
    max_depth: usize,
    shows_hidden: bool,
    rows: Vec<Row>,
    parents: Vec<Parent>,
    outermost_calls_by_name: HashMap<Vec<u8>, u64>,
    /// How many levels of the stack have been seen. A call is seen before its entry if its items make calls.
    levels_seen: usize,
    step: u64,
    calls: u64,
    calls_left_out: u64,
}

impl Outline {
    fn enter(&mut self, event: &impl Event) {
        let level = event.level();
        // A call that ends an input drops its frame, with no return.
        if self
            .parents
            .last()
            .is_some_and(|it| it.level == level && it.is_entered)
        {
            self.leave_from(level, None);
        }
        let is_visible = self.shows_hidden || !event.is_hidden();
        for unseen in self.levels_seen..=level {
            let is_wanted = match unseen == level {
                true => is_visible,
                false => self.shows_hidden || !event.is_hidden_at(unseen),
            };
            if is_wanted {
                self.add_row(unseen);
            }
        }
        self.levels_seen = level + 1;
        match self.parents.last() {
            Some(parent) if parent.level == level => self.name_row(&event.call_name()),
            Some(parent) if !parent.is_open => {
                self.rows[parent.row].calls_inside += u64::from(is_visible)
            }
            _ => self.calls_left_out += u64::from(is_visible),
        }
        self.calls += u64::from(is_visible);
    }

    /// Starts the row of the call at `level`, if it is to have one.
    fn add_row(&mut self, level: usize) {
        if self.parents.last().is_some_and(|it| !it.is_open) || self.rows.len() >= MAX_ROWS {
            return;
        }
        let depth = self.parents.len();
        self.parents.push(Parent {
            row: self.rows.len(),
            level,
            is_open: depth + 1 < self.max_depth,
            is_entered: false,
            calls_by_name: HashMap::default(),
            calls_before: self.calls,
        });
        self.rows.push(Row {
            depth,
            level,
            step: Some(self.step),
            ..Row::default()
        });
    }

    /// Names the innermost parent, which has just been entered, and folds it if it is a repeat.
    fn name_row(&mut self, name: &[u8]) {
        let (siblings, call) = match &mut self.parents[..] {
            [.., outer, call] => (&mut outer.calls_by_name, call),
            [call] => (&mut self.outermost_calls_by_name, call),
            [] => return,
        };
        call.is_entered = true;
        let count = siblings.entry(name.into()).or_default();
        *count += 1;
        let row = &mut self.rows[call.row];
        (row.name, row.step) = (name.into(), Some(self.step));
        if *count <= CALLS_PER_NAME {
            return;
        }
        let depth = row.depth;
        if let [.., previous] = &self.rows[..call.row]
            && previous.depth == depth
            && !previous.repeats.is_empty()
        {
            call.row -= 1;
        }
        self.rows.truncate(call.row + 1);
        let row = &mut self.rows[call.row];
        *row.repeats.entry(name.into()).or_default() += 1;
        row.calls_inside += self.calls - call.calls_before;
        call.is_open = false;
    }

    /// Ends the calls at `level` and above.
    fn leave_from(&mut self, level: usize, step: Option<u64>) {
        while let Some(call) = self.parents.pop_if(|call| call.level >= level) {
            let row = &mut self.rows[call.row];
            (row.has_returned, row.step) = (true, step.or(row.step));
        }
        self.levels_seen = self.levels_seen.min(level);
    }
}

impl Observer for Outline {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        let level = event.level();
        self.step += 1;
        self.leave_from(level + 1, None);
        match event.kind() {
            EventKind::Enter => self.enter(event),
            EventKind::Return => self.leave_from(level, Some(self.step)),
            EventKind::Instruction if level >= self.levels_seen => {
                self.enter(event);
                if let Some(call) = self.parents.last() {
                    self.rows[call.row].step = None;
                }
            }
            EventKind::Instruction => {}
        }
        false
    }
}
