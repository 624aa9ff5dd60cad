//! A recorded run as the tables that the page reads. `page/run.js` has the same types.
//!
//! The tables refer to one another by index, and offsets count UTF-16 code units.

use super::column::{Column, Table};
use super::omissions;
use super::places::{File, Places};
use super::utf16::Utf16Offsets;
use crate::session::{MessageKind, OriginKind, RecordedRun, StepKind};
use crate::source::{Diagnostic, Sources, Span};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Data<'a> {
    command: &'a str,
    version: &'static str,
    is_stopped: bool,
    pub left_out: Vec<String>,
    /// The characters to which items and results are cut, if any is.
    text_limit: Option<usize>,
    files: Vec<File>,
    output: &'a str,
    texts: Vec<&'a str>,
    words: Vec<Word>,
    messages: Vec<Message>,
    /// The message at which the page opens.
    fault: Option<usize>,
    pub tables: BTreeMap<&'static str, Table>,
}

#[derive(Serialize)]
struct Word {
    address: String,
    octal: String,
    meaning: String,
    label: String,
    output: [usize; 2],
}

#[derive(Serialize)]
struct Message {
    kind: &'static str,
    title: String,
    text: String,
    step: usize,
    place: Option<usize>,
    output: Option<[usize; 2]>,
}

impl<'a> Data<'a> {
    pub fn new(run: &'a RecordedRun, sources: &Sources, command: &'a str) -> Self {
        let recording = &run.recording;
        let mut builder = Builder {
            run,
            sources,
            places: Places::default(),
            output: Utf16Offsets::new(&recording.output),
        };
        let (mut calls, pieces) = (builder.calls(), builder.pieces());
        let (words, messages) = (builder.words(), builder.messages());
        let (places, max_bytes) = (builder.places, run.budget.source_bytes);
        let (files, places) = places.finish(sources, run.main_source, max_bytes);
        let (flame, node_of_call) = flame(run);
        calls.insert("flame", node_of_call);
        let items = recording.calls.iter().flat_map(|call| &call.items);
        Self {
            command,
            version: env!("CARGO_PKG_VERSION"),
            is_stopped: run.last_step.is_some(),
            left_out: omissions::left_out(run, &files),
            text_limit: recording.omissions.text_chars,
            files,
            output: &recording.output,
            texts: recording.texts.iter().collect(),
            words,
            messages,
            fault: fault(run),
            tables: BTreeMap::from([
                ("calls", calls),
                (
                    "items",
                    [("text", Column::of(items, |&it| Some(it)))].into(),
                ),
                ("steps", steps(run)),
                ("pieces", pieces),
                ("carriers", carriers(run)),
                ("flame", flame),
                ("places", places),
            ]),
        }
    }
}

/// Makes the parts that refer to the source or the output.
struct Builder<'a> {
    run: &'a RecordedRun,
    sources: &'a Sources,
    places: Places,
    output: Utf16Offsets,
}

impl Builder<'_> {
    fn calls(&mut self) -> Table {
        let (calls, places) = (&self.run.recording.calls, &mut self.places);
        let called_at = Column::of(calls, |it| places.index(it.called_at));
        let defined_at = Column::of(calls, |it| places.index(it.defined_at.map(Span::at)));
        Table::from([
            ("parent", Column::of(calls, |it| it.parent)),
            ("level", Column::of(calls, |it| Some(it.level))),
            ("gap", Column::of(calls, |it| Some(it.frames_left_out))),
            ("name", Column::of(calls, |it| Some(it.name))),
            ("firstItem", Column::starts(calls, |it| it.items.len())),
            (
                "isCut",
                Column::of(calls, |it| Some(it.may_have_more_items)),
            ),
            ("details", Column::of(calls, |it| it.details)),
            ("result", Column::of(calls, |it| it.result)),
            ("calledAt", called_at),
            ("definedAt", defined_at),
            ("entry", Column::of(calls, |it| it.entry)),
            ("exit", Column::of(calls, |it| it.exit)),
            ("firstStep", Column::of(calls, |it| Some(it.first_step))),
            ("steps", Column::of(calls, |it| Some(it.steps))),
            ("leftOut", Column::of(calls, |it| Some(it.calls_left_out))),
        ])
    }

    fn pieces(&mut self) -> Table {
        let (pieces, origins) = (&self.run.recording.pieces, &self.run.origins);
        let mut end = 0;
        let lens = [0].into_iter().chain(pieces.iter().map(|it| it.len));
        let start = Column::of(lens, |len| {
            end += len;
            Some(self.output.of(end))
        });
        let kind = Column::of(origins, |origin| {
            origin.map(|(kind, _)| match kind {
                OriginKind::Written => 0,
                OriginKind::Computed | OriginKind::Instruction => 1,
                OriginKind::Library => 2,
            })
        });
        let place = Column::of(origins, |it| self.places.index(it.map(|it| it.1)));
        Table::from([
            ("start", start),
            ("kind", kind),
            ("place", place),
            ("carrier", Column::of(pieces, |it| it.carrier)),
            ("call", Column::of(pieces, |it| it.call)),
            ("step", Column::of(pieces, |it| Some(it.step))),
        ])
    }

    fn words(&self) -> Vec<Word> {
        let words = self.run.words.iter().map(|it| Word {
            address: it.address.to_string(),
            octal: it.word.to_string(),
            meaning: match it.is_instruction {
                true => it.word.instruction().to_string(),
                false => format!("{:+}", it.word.signed()),
            },
            label: it.label.clone().unwrap_or_default(),
            output: [it.output.start, it.output.end].map(|it| self.output.of(it)),
        });
        words.collect()
    }

    fn messages(&mut self) -> Vec<Message> {
        let (recording, sources) = (&self.run.recording, self.sources);
        let mut messages = Vec::new();
        for message in &recording.messages {
            let step = recording.step_at(message.step);
            messages.push(match &message.kind {
                MessageKind::Note(text) => Message {
                    kind: "note",
                    title: String::new(),
                    text: text.clone(),
                    step,
                    place: None,
                    output: None,
                },
                MessageKind::Recovered(fault) => {
                    self.message(&fault.diagnostic, fault.render(sources, false), step)
                }
                MessageKind::Fatal(fault) => Message {
                    kind: "fatal",
                    ..self.message(&fault.diagnostic, fault.render(sources, false), step)
                },
            });
        }
        for message in &self.run.assembly_messages {
            let (bytes, text) = (&message.output, message.diagnostic.render(sources, false));
            let output = bytes.as_ref().map(|it| [it.start, it.end]);
            messages.push(Message {
                output: output.map(|ends| ends.map(|it| self.output.of(it))),
                ..self.message(&message.diagnostic, text, recording.steps.len() - 1)
            });
        }
        messages
    }

    fn message(&mut self, diagnostic: &Diagnostic, text: String, step: usize) -> Message {
        let place = diagnostic.places.first().map(|&(span, _)| span);
        Message {
            kind: match diagnostic.is_warning {
                true => "warning",
                false => "error",
            },
            title: diagnostic.title.clone(),
            text,
            step,
            place: self.places.index(place),
            output: None,
        }
    }
}

/// The fault that ended the run, or else the first that it recovered from, or else the assembler's first error.
fn fault(run: &RecordedRun) -> Option<usize> {
    let kinds = || run.recording.messages.iter().map(|it| &it.kind);
    let mut assembly = run.assembly_messages.iter();
    (kinds().position(|it| matches!(it, MessageKind::Fatal(_))))
        .or_else(|| kinds().position(|it| matches!(it, MessageKind::Recovered(_))))
        .or_else(|| Some(kinds().len() + assembly.position(|it| !it.diagnostic.is_warning)?))
}

fn steps(run: &RecordedRun) -> Table {
    let steps = &run.recording.steps;
    let kind = Column::of(steps, |step| {
        Some(match step.kind {
            StepKind::Start => 0,
            StepKind::Enter => 1,
            StepKind::Return => 2,
            StepKind::End => 3,
        })
    });
    Table::from([
        ("number", Column::of(steps, |it| Some(it.number))),
        ("kind", kind),
        ("call", Column::of(steps, |it| it.call)),
    ])
}

fn carriers(run: &RecordedRun) -> Table {
    let all = &run.recording.carriers;
    Table::from([
        ("previous", Column::of(all, |it| it.previous)),
        ("call", Column::of(all, |it| it.call)),
        ("isInside", Column::of(all, |it| Some(it.is_inside))),
        ("name", Column::of(all, |it| it.words.map(|it| it.0))),
        ("how", Column::of(all, |it| it.words.map(|it| it.1))),
    ])
}

/// The nodes, and the node of each call.
fn flame(run: &RecordedRun) -> (Table, Column) {
    let graph = run.recording.flame_graph();
    let nodes = &graph.nodes;
    let table = Table::from([
        ("parent", Column::of(nodes, |it| it.parent)),
        ("calls", Column::of(nodes, |it| Some(it.calls))),
        ("steps", Column::of(nodes, |it| Some(it.steps))),
        ("longestCall", Column::of(nodes, |it| Some(it.longest_call))),
    ]);
    (table, Column::of(graph.node_of_call, Some))
}
