//! A whole run as data, for a front end that shows it with no session behind it.

use super::overview::last_step;
use super::{JobEnding, OriginKind};
use crate::debug::recording::{Budget, OutputPiece, Recording};
use crate::debug::{Goal, Status};
use crate::elliott::sir::{CellKind, Program};
use crate::elliott::word::{Address, Word};
use crate::session::{Action, Result, Session, SessionError};
use crate::source::{Diagnostic, SourceId, Span};
use std::ops::Range;

#[cfg(test)]
mod tests;

pub struct RecordedRun {
    pub recording: Recording,
    pub budget: Budget,
    /// For each piece of the output, what [`why`](Session::why) would say of its source.
    pub origins: Vec<Option<(OriginKind, Span)>>,
    /// The step at which the run is stopped, if the recording goes no further.
    pub last_step: Option<u64>,
    /// The last of the files or texts that the run was given.
    pub main_source: Option<SourceId>,
    /// The program that has been assembled from the output.
    pub words: Vec<RecordedWord>,
    /// What the assembler said of the output.
    pub assembly_messages: Vec<AssemblyMessage>,
}

pub struct RecordedWord {
    pub address: Address,
    pub word: Word,
    pub is_instruction: bool,
    pub label: Option<String>,
    /// The bytes of the output that it was assembled from.
    pub output: Range<usize>,
}

pub struct AssemblyMessage {
    pub diagnostic: Diagnostic,
    /// The bytes of the output that it is about.
    pub output: Option<Range<usize>>,
}

impl Session {
    /// Records the latest run: up to its present step, or at its first step to the end.
    pub fn record(&mut self, budget: Budget) -> Result<RecordedRun> {
        let shows_hidden = self.shows_hidden();
        let (recording, last_step) = self.replay_run(|debugger, interrupted, host| {
            let target = debugger.engine();
            target.language().ok_or(SessionError::NotAnExpansion)?;
            let last_step = last_step(debugger);
            let end = last_step.unwrap_or(u64::MAX);
            let recording = debugger.record(end, budget, shows_hidden, interrupted, host);
            Ok((recording, last_step))
        })?;
        let mut run = RecordedRun {
            origins: (recording.pieces.iter())
                .map(|piece| self.origin_of(piece, &recording))
                .collect(),
            recording,
            budget,
            last_step,
            main_source: self.main_source(),
            words: Vec::new(),
            assembly_messages: Vec::new(),
        };
        let program = self.machine().program();
        if let Some(program) = program.filter(|it| self.is_from_output(it)) {
            run.words = words_of(program);
            self.add_assembly_messages(&mut run, &program.warnings);
        }
        Ok(run)
    }

    /// Does a job with no output, and records it. The error is that of a program which could not be assembled.
    pub fn record_job(
        &mut self,
        actions: &[Action],
        budget: Budget,
    ) -> Result<(RecordedRun, Result<JobEnding>)> {
        let (Some(run), rest) = self.first_run(actions)? else {
            return Err(SessionError::NotAnExpansion);
        };
        run.language().ok_or(SessionError::NotAnExpansion)?;
        self.begin(run.attached());
        let fault = self.drive(|debugger, settings, host| {
            loop {
                match debugger.status() {
                    Status::Finished => return Ok(None),
                    Status::Faulted(fault) => return Ok(Some(fault.clone())),
                    _ => debugger.forward(Goal::End, settings, host)?,
                }
            }
        })?;
        let assembly = match fault {
            None => rest.iter().try_for_each(|it| self.perform(it).map(drop)),
            Some(_) => Ok(()),
        };
        let mut run = self.record(budget)?;
        if let Err(error) = &assembly {
            self.add_assembly_messages(&mut run, error.diagnostics());
        }
        Ok((run, assembly.map(|()| self.job_ending(fault))))
    }

    fn origin_of(&self, piece: &OutputPiece, recording: &Recording) -> Option<(OriginKind, Span)> {
        let written_at = piece.written_at?;
        let makers = recording.outwards(piece.maker.or(piece.call));
        let mut calls = makers.filter_map(|call| call.called_at);
        let start = Span::at(written_at);
        if !self.is_visible(start) {
            let user_call = calls.find(|&call| self.is_visible(call));
            return Some((OriginKind::Library, user_call?));
        }
        if written_at.is_pinned() {
            let call = calls.next().filter(|call| call.start == start.start);
            return Some((OriginKind::Computed, call.unwrap_or(start)));
        }
        let len = piece.len as u32;
        Some((OriginKind::Written, Span { len, ..start }))
    }

    fn main_source(&self) -> Option<SourceId> {
        let (action, sources) = (&self.recorded_run()?.action, self.sources());
        if let &Action::ExpandText(source) = action {
            return Some(source);
        }
        let name = action.files().last()?.display().to_string();
        sources.ids().rfind(|&id| sources.name(id) == name)
    }

    /// Whether a source is a copy of all that the run has output.
    fn is_output(&self, source: SourceId) -> bool {
        let output = self.recorded_run().map(|run| run.debugger.output());
        self.sources().path(source).is_none() && output == Some(&self.sources().text(source))
    }

    fn is_from_output(&self, program: &Program) -> bool {
        let first = program.cells.values().next();
        first.is_some_and(|cell| self.is_output(cell.span.start.source()))
    }

    fn add_assembly_messages(&self, run: &mut RecordedRun, diagnostics: &[Diagnostic]) {
        let kept = &diagnostics[..diagnostics.len().min(run.budget.messages)];
        run.recording.omissions.messages += diagnostics.len() - kept.len();
        run.assembly_messages.extend(kept.iter().map(|diagnostic| {
            let mut spans = diagnostic.places.iter().map(|&(span, _)| span);
            AssemblyMessage {
                output: spans
                    .find(|it| self.is_output(it.start.source()))
                    .map(bytes),
                diagnostic: diagnostic.clone(),
            }
        }));
    }
}

fn words_of(program: &Program) -> Vec<RecordedWord> {
    let mut labels = program.labels();
    let cells = program.cells.iter();
    let assembled = cells.filter(|(_, cell)| cell.kind != CellKind::Cleared);
    let words = assembled.map(|(&address, cell)| RecordedWord {
        address,
        word: cell.word,
        is_instruction: cell.kind == CellKind::Instruction,
        label: labels.remove(&address),
        output: bytes(cell.span),
    });
    words.collect()
}

fn bytes(span: Span) -> Range<usize> {
    span.start.offset() as usize..span.end_offset() as usize
}
