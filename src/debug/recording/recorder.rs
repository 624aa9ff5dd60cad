//! The two replays that make a recording.

use super::call_log::CallLog;
use super::selection::{CallKey, Selection};
use super::text_log::TextLog;
use super::{Budget, Omissions, OutputPiece, Recording, Texts};
use crate::debug::Debugger;
use crate::debug::transcript::Transcript;
use crate::engine::{CopyKind, Engine, Event, EventKind, Host, Observer, TextCopy};
use crate::source::{Position, SourceId};
use foldhash::HashSet;
use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, Ordering};

impl<E: Engine> Debugger<E> {
    /// Records the run up to `last_step`, or as far as it gets.
    pub fn record(
        &self,
        last_step: u64,
        budget: Budget,
        shows_hidden: bool,
        interrupted: &AtomicBool,
        host: &mut dyn Host,
    ) -> Recording {
        let transcript = RefCell::new(Transcript::new(budget.output_bytes, budget.messages));
        let mut survey = Survey {
            calls: CallLog::new(Selection::default(), shows_hidden),
            transcript: &transcript,
            max_spared: budget.calls_at_fault,
            at_first_fault: None,
        };
        let mut replay = self.replay(interrupted, host).writing_to(&transcript);
        replay.run_to(last_step, &mut survey);
        survey.calls.see_end(replay.engine(), replay.step());
        drop(replay);
        let (selection, call_count) = survey.select(budget.calls);

        let sources = host.sources();
        let is_hidden = |&id: &SourceId| !shows_hidden && sources.is_built_in(id);
        let libraries = sources.ids().filter(is_hidden).collect();
        let mut recorder = Recorder {
            calls: CallLog::new(selection, shows_hidden),
            text: TextLog::new(budget, libraries),
            texts: Texts::new(budget, budget.calls.min(call_count as usize)),
        };
        let mut replay = self.replay(interrupted, host);
        while replay.step() < last_step && !replay.has_ended() {
            if interrupted.load(Ordering::Relaxed) {
                break;
            }
            replay.run_to(last_step, &mut recorder);
            recorder.read_frames(replay.engine());
        }
        recorder.calls.see_end(replay.engine(), replay.step());
        recorder.read_frames(replay.engine());
        recorder.finish(transcript.into_inner())
    }
}

/// The first replay, which records no call.
struct Survey<'a> {
    calls: CallLog,
    transcript: &'a RefCell<Transcript>,
    max_spared: usize,
    at_first_fault: Option<HashSet<CallKey>>,
}

impl Survey<'_> {
    fn innermost_calls(&self) -> HashSet<CallKey> {
        self.calls.open_calls().take(self.max_spared).collect()
    }

    /// Also tells how many calls the run made.
    fn select(self, max_calls: usize) -> (Selection, u64) {
        let mut spared = self.innermost_calls();
        spared.extend(self.at_first_fault.into_iter().flatten());
        let counts = &self.calls.calls_by_depth;
        let selection = Selection::new(counts, max_calls, spared);
        (selection, counts.iter().sum())
    }
}

impl Observer for Survey<'_> {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        if self.at_first_fault.is_none() && self.transcript.borrow().has_fault {
            self.at_first_fault = Some(self.innermost_calls());
        }
        self.calls.see(event);
        self.transcript.borrow_mut().step = self.calls.step;
        false
    }
}

struct Recorder {
    calls: CallLog,
    text: TextLog,
    texts: Texts,
}

impl Recorder {
    fn read_frames(&mut self, engine: &impl Engine) {
        let real = |span| self.text.real_span(span);
        self.calls.read_frames(engine, &mut self.texts, real);
    }

    fn finish(mut self, transcript: Transcript) -> Recording {
        self.calls.close_all();
        let copies_after = self.text.full_after;
        let (mut pieces, carriers) = self.text.finish();
        let mut output = String::from_utf8_lossy(&transcript.output).into_owned();
        fit(&mut pieces, &mut output);
        let call_count: u64 = self.calls.calls_by_depth.iter().sum();
        let omissions = Omissions {
            calls: call_count - self.calls.calls.len() as u64,
            whole_depth: self.calls.selection.whole_depth,
            text_chars: self.texts.cut_at(),
            texts: self.texts.omitted,
            items: self.texts.items_omitted,
            output_bytes: transcript.output_len.saturating_sub(output.len()),
            copies_after,
            messages: transcript.messages_left_out,
        };
        Recording {
            calls: self.calls.calls,
            steps: self.calls.steps,
            output,
            pieces,
            carriers,
            texts: self.texts,
            messages: transcript.messages,
            omissions,
        }
    }
}

/// Cuts whichever is the longer, since each has a budget of its own.
fn fit(pieces: &mut Vec<OutputPiece>, output: &mut String) {
    let covered = pieces.iter().map(|it| it.len).sum();
    output.truncate(output.floor_char_boundary(covered));
    let mut left = output.len();
    pieces.retain_mut(|piece| {
        piece.len = piece.len.min(left);
        left -= piece.len;
        piece.len > 0
    });
}

impl Observer for Recorder {
    const TRACKS_TEXT: bool = true;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        let has_unread_frames = self.calls.see(event);
        if has_unread_frames {
            self.text.begin_step();
        }
        let top = self.calls.top();
        if event.kind() == EventKind::Enter
            && top.is_recorded
            && let Some((span, call)) = event.called_at().zip(top.call)
        {
            self.text.note_call(span.start, call);
        }
        has_unread_frames
    }

    fn on_copy(
        &mut self,
        origin: Position,
        len: usize,
        kind: CopyKind,
        by: impl FnOnce() -> TextCopy,
    ) -> Position {
        let (calls, texts) = (&self.calls, &mut self.texts);
        self.text.copy((origin, len), kind, by, calls, texts)
    }

    fn written_at(&self, origin: Position) -> Position {
        self.text.real(origin)
    }

    fn on_output(&mut self, len: usize, origin: Option<Position>) {
        self.text.output(len, origin, &self.calls, &mut self.texts);
    }
}
