//! The way of every piece of text, from where it was written to the output.
//!
//! Each copy gets a synthetic origin, which stands for its carrier. A carrier knows the one before it.

use super::Budget;
use super::call_log::CallLog;
use super::texts::Texts;
use crate::debug::synthetic_origins::SyntheticOrigins;
use crate::engine::{CopyKind, TextCopy};
use crate::source::{Position, SourceId, Span};
use foldhash::HashMap;

/// A call that copied some text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Carrier {
    pub previous: Option<u32>,
    pub call: Option<u32>,
    /// Whether the copy was made by a call inside that one, which is hidden or not recorded.
    /// It then stands for any more such copies that came straight after it.
    pub is_inside: bool,
    /// Who made the copy and how, as indices of [`Texts`]. A hidden call has no such words.
    pub words: Option<(u32, u32)>,
    /// The next recorded step, if the copy put the text aside to be output later.
    deferred_at: Option<u32>,
}

/// A run of output with one history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutputPiece {
    pub len: usize,
    /// Pinned if the text was computed.
    pub written_at: Option<Position>,
    /// The last call to copy it.
    pub carrier: Option<u32>,
    /// The first call to copy it.
    pub maker: Option<u32>,
    /// The innermost call when it came out, or was first put aside, and the next recorded step.
    pub call: Option<u32>,
    pub step: u32,
}

pub struct TextLog {
    budget: Budget,
    /// The sources that the user is not shown.
    libraries: Vec<SourceId>,
    origins: SyntheticOrigins<u32>,
    carriers: Vec<Carrier>,
    /// The carriers since the last recorded step, so that the pieces of one text share theirs.
    recent: HashMap<Carrier, u32>,
    /// The latest recorded call to start at each origin. Text that it computes is pinned there.
    call_starts: HashMap<Position, u32>,
    pieces: Vec<OutputPiece>,
    output_len: usize,
    /// The step after which no copy was followed.
    pub full_after: Option<u64>,
}

impl TextLog {
    pub fn new(budget: Budget, libraries: Vec<SourceId>) -> Self {
        Self {
            budget,
            libraries,
            origins: SyntheticOrigins::default(),
            carriers: Vec::new(),
            recent: HashMap::default(),
            call_starts: HashMap::default(),
            pieces: Vec::new(),
            output_len: 0,
            full_after: None,
        }
    }

    pub fn real(&self, origin: Position) -> Position {
        self.origins.real(origin)
    }

    pub fn real_span(&self, span: Span) -> Span {
        self.origins.real_span(span)
    }

    pub fn begin_step(&mut self) {
        if !self.recent.is_empty() {
            self.recent = HashMap::default();
        }
    }

    pub fn note_call(&mut self, start: Position, call: u32) {
        self.call_starts.insert(start.pinned(), call);
    }

    /// Gives the origin for a copy.
    pub fn copy(
        &mut self,
        (origin, len): (Position, usize),
        kind: CopyKind,
        by: impl FnOnce() -> TextCopy,
        calls: &CallLog,
        texts: &mut Texts,
    ) -> Position {
        if self.origins.len() >= self.budget.copies {
            self.full_after.get_or_insert(calls.step);
            return origin;
        }
        let is_library_text = !self.libraries.is_empty() && self.is_in_library(self.real(origin));
        let previous = match kind {
            // A library's macro looks like a built-in, so its text has no past.
            CopyKind::Expansion if is_library_text => None,
            // A call that reports what it computes is about to be its carrier anyway.
            CopyKind::Expansion if origin.is_pinned() => self.last_carrier(origin),
            _ => self.carrier_of(origin, calls, texts),
        };
        let (top, is_deferral) = (calls.top(), kind == CopyKind::Deferral);
        let stands_for_it = |it: u32| {
            let carrier = self.carriers[it as usize];
            // A library moves what it has made for one call whenever it adds more for another.
            carrier.call == top.call && carrier.is_inside || top.is_hidden && is_library_text
        };
        if !is_deferral && !top.is_recorded && previous.is_some_and(stands_for_it) {
            return origin;
        }
        let copy = by();
        let owner = match top.is_hidden {
            true => top,
            false => calls.owner_at(copy.called_at),
        };
        let carrier = self.add(Carrier {
            previous,
            call: owner.call,
            is_inside: !owner.is_recorded && !is_deferral,
            words: (!owner.is_hidden).then(|| (texts.add(copy.name), texts.add(copy.how))),
            deferred_at: is_deferral.then_some(calls.steps.len() as u32),
        });
        self.origins.add(origin, len, carrier)
    }

    fn is_in_library(&self, position: Position) -> bool {
        self.libraries.contains(&position.source())
    }

    /// All of a library is one place, so that what it writes at one time is one piece.
    fn place_of(&self, origin: Position) -> Position {
        let real = self.real(origin);
        match self.is_in_library(real) {
            true => Position::new(real.source(), 0).pinned(),
            false => real,
        }
    }

    fn last_carrier(&self, origin: Position) -> Option<u32> {
        Some(self.origins.record(origin)?.0.value)
    }

    /// The same, but computed text that has yet to be copied is put down to the call that made it.
    fn carrier_of(&mut self, origin: Position, calls: &CallLog, texts: &mut Texts) -> Option<u32> {
        let maker = origin.is_pinned().then(|| self.call_starts.get(&origin));
        let Some(&call) = maker.flatten() else {
            return self.last_carrier(origin);
        };
        Some(self.add(Carrier {
            previous: None,
            call: Some(call),
            is_inside: false,
            words: Some((calls.calls[call as usize].name, texts.add("made it".into()))),
            deferred_at: None,
        }))
    }

    fn add(&mut self, carrier: Carrier) -> u32 {
        *self.recent.entry(carrier).or_insert_with(|| {
            self.carriers.push(carrier);
            self.carriers.len() as u32 - 1
        })
    }

    pub fn output(
        &mut self,
        len: usize,
        origin: Option<Position>,
        calls: &CallLog,
        texts: &mut Texts,
    ) {
        let is_full =
            self.pieces.len() >= self.budget.pieces || self.output_len >= self.budget.output_bytes;
        if len == 0 || is_full {
            return;
        }
        self.output_len += len;
        let piece = OutputPiece {
            len,
            written_at: origin.map(|it| self.place_of(it)),
            carrier: origin.and_then(|it| self.carrier_of(it, calls, texts)),
            maker: None,
            call: calls.top().call,
            step: calls.steps.len() as u32,
        };
        match self.pieces.last_mut() {
            Some(last) if last.runs_into(&piece) => last.len += len,
            _ => self.pieces.push(piece),
        }
    }

    /// The pieces, and those carriers that lead to one.
    pub fn finish(mut self) -> (Vec<OutputPiece>, Vec<Carrier>) {
        let mut is_used = vec![false; self.carriers.len()];
        for piece in &self.pieces {
            let mut next = piece.carrier;
            while let Some(index) = next.map(|it| it as usize).filter(|&it| !is_used[it]) {
                (is_used[index], next) = (true, self.carriers[index].previous);
            }
        }
        let (mut kept, mut histories) = (Vec::new(), Vec::<History>::new());
        let mut new_index = vec![0; self.carriers.len()];
        let used = self.carriers.iter().enumerate().filter(|it| is_used[it.0]);
        for (index, &carrier) in used {
            let previous = carrier.previous.map(|it| new_index[it as usize]);
            let earlier = previous.map(|it| histories[it as usize]);
            let deferral = carrier.deferred_at.map(|step| (carrier.call, step));
            histories.push(History {
                maker: earlier.map_or(carrier.call, |it| it.maker),
                first_deferral: earlier.and_then(|it| it.first_deferral).or(deferral),
            });
            new_index[index] = kept.len() as u32;
            kept.push(Carrier {
                previous,
                ..carrier
            });
        }
        for piece in &mut self.pieces {
            piece.carrier = piece.carrier.map(|it| new_index[it as usize]);
            if let Some(history) = piece.carrier.map(|it| histories[it as usize]) {
                piece.maker = history.maker;
                (piece.call, piece.step) =
                    history.first_deferral.unwrap_or((piece.call, piece.step));
            }
        }
        (self.pieces, kept)
    }
}

/// What the carriers up to one of them come to.
#[derive(Clone, Copy)]
struct History {
    maker: Option<u32>,
    first_deferral: Option<(Option<u32>, u32)>,
}

impl OutputPiece {
    fn runs_into(&self, next: &Self) -> bool {
        let continued = Self {
            len: next.len,
            written_at: self.written_at.map(|it| it.advance(self.len)),
            ..*self
        };
        continued == *next
    }
}
