use super::*;
use crate::debug::recording::{MessageKind, StepKind};
use crate::engine::{Limits, TextCopy};
use crate::session::{Listener, Notice, Options};
use crate::source::{Location, Sources};
use rstest::rstest;
use std::collections::BTreeSet;
use std::io;

struct Deaf;

impl Listener for Deaf {
    fn output(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn message(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn notice(&mut self, _: Notice, _: &Sources) -> io::Result<()> {
        Ok(())
    }
}

/// A session that has expanded `text`, in at most 100,000 steps.
fn expanded(dialect: &str, text: &str) -> Session {
    let options = Options {
        setup: vec![Action::SetDialect(dialect.into())],
        limits: Limits {
            steps: 100_000,
            ..Limits::default()
        },
        ..Options::default()
    };
    let mut session = Session::new(options, Deaf).unwrap();
    let start = Location {
        name: "text",
        line: 1,
        column: 1,
    };
    let source = session.add_source(start, text);
    session.expand(source).unwrap();
    session
}

fn record(dialect: &str, text: &str, budget: Budget) -> Recording {
    expanded(dialect, text).record(budget).unwrap().recording
}

fn text(recording: &Recording, index: u32) -> &str {
    recording.texts.iter().nth(index as usize).unwrap()
}

/// Each call's name, after a dot for each call that it stands under.
fn outline(recording: &Recording) -> String {
    let calls = recording.calls.iter().map(|call| {
        let dots = ".".repeat(recording.outwards(call.parent).count());
        dots + text(recording, call.name)
    });
    calls.collect::<Vec<_>>().join(" ")
}

/// Who carried a piece, and how, in order.
fn carriers(recording: &Recording, piece: &OutputPiece) -> Vec<(String, String)> {
    let get = |index: Option<u32>| Some(&recording.carriers[index? as usize]);
    let backwards = std::iter::successors(get(piece.carrier), |it| get(it.previous));
    let spell = |(name, how)| (text(recording, name).into(), text(recording, how).into());
    let mut all: Vec<_> = backwards.filter_map(|it| it.words).map(spell).collect();
    all.reverse();
    all.dedup();
    all
}

const TREE: &str = "$DEF,C,c;$DEF,B,<$C;$C;>;$DEF,A,<$B;$B;>;$A;$A;";

#[rstest]
#[case("thimbleby", "$DEF,F,<(?1é)>;$DEF,G,<$F,?1?1;\n>;a$G,b;$G,$F,😀;;")]
#[case(
    "m4",
    "define(`f', `[$1]')divert(1)f(é)\ndivert`'f(f(x))\nm4wrap(`f(w)')"
)]
#[case(
    "ml1",
    "MCSKIP MT,<>\nMCINS %.\nMCDEF F WITHS ( ) AS <[%A1.]>\nF(a) F(F(b))\n"
)]
#[case("sap", "replace F <x; 30 x : 04 x>;\nF(7)\nF(a)\n")]
fn every_character_has_the_history_that_why_gives_it(#[case] dialect: &str, #[case] source: &str) {
    let mut session = expanded(dialect, source);
    let run = session.record(Budget::default()).unwrap();
    let recording = &run.recording;
    assert_eq!(recording.output, session.last_output());
    assert!(recording.messages.is_empty() && !recording.carriers.is_empty());
    let (mut start, mut line, mut column) = (0, 1, 1);
    for (piece, origin) in recording.pieces.iter().zip(&run.origins) {
        for (within, character) in recording.output[start..][..piece.len].char_indices() {
            let why = session.why(line, Some(column)).unwrap();
            let here = |(kind, span): (_, Span)| match kind {
                OriginKind::Written => (kind, Span::at(span.start.advance(within))),
                _ => (kind, Span::at(span.start)),
            };
            assert_eq!(origin.map(here), why.source, "{line}:{column}");
            let words = |copy: TextCopy| (copy.name, copy.how);
            let mut copies: Vec<_> = why.copies.into_iter().map(words).collect();
            copies.dedup();
            assert_eq!(carriers(recording, piece), copies, "{line}:{column}");
            (line, column) = match character {
                '\n' => (line + 1, 1),
                _ => (line, column + 1),
            };
        }
        start += piece.len;
    }
    assert_eq!(start, recording.output.len());
}

#[test]
fn a_call_in_an_item_stands_under_the_call_whose_item_it_is() {
    let source = "$DEF,F,<(?1)>;$F,$F,x;;";
    let recording = record("thimbleby", source, Budget::default());
    assert_eq!(outline(&recording), "DEF F .F");
    let outer = &recording.calls[1];
    assert_eq!(text(&recording, outer.items[0]), "(x)");
    assert_eq!(text(&recording, outer.result.unwrap()), "((x))");
    assert_eq!((outer.first_step, outer.entry), (3, Some(5)));
    assert_eq!((outer.exit, outer.steps), (Some(6), 4));
}

#[test]
fn a_tail_call_that_takes_the_place_of_others_is_recorded_once() {
    let source = "define(`loop', `ifelse($1, 0, , `loop(decr($1))')')loop(9)";
    let recording = record("m4", source, Budget::default());
    assert_eq!(recording.calls.len(), 1 + 10 + 10 + 9);
    assert!(recording.calls.iter().all(|call| call.entry.is_some()));
    let few = Budget {
        calls: 5,
        ..Budget::default()
    };
    let recording = record("m4", source, few);
    assert_eq!(recording.calls.len() as u64 + recording.omissions.calls, 30);
}

#[test]
fn computed_text_leads_to_the_call_that_made_it() {
    let source = "define(`f', `[$1]')f(eval(1+2))";
    let run = expanded("m4", source).record(Budget::default()).unwrap();
    let (kind, span) = run.origins[1].unwrap();
    assert_eq!(kind, OriginKind::Computed);
    assert_eq!(&source[bytes(span)], "eval(1+2)");
    let first = &carriers(&run.recording, &run.recording.pieces[1])[0];
    assert_eq!(*first, ("eval".into(), "made it".into()));
}

#[test]
fn the_prelude_is_seen_only_if_it_is_asked_for() {
    let source = "$USE,sir;$PROGRAM,<$NEWLINE;>;";
    let mut session = expanded("thimbleby", source);
    let run = session.record(Budget::default()).unwrap();
    assert_eq!(
        outline(&run.recording),
        "USE PROGRAM .quoted text ..NEWLINE"
    );
    let mut calls: Vec<_> = run.origins.iter().map(|it| it.unwrap()).collect();
    assert!(calls.iter().all(|it| it.0 == OriginKind::Library));
    calls.dedup();
    let calls: Vec<_> = calls.iter().map(|it| &source[bytes(it.1)]).collect();
    assert_eq!(calls, [&source[9..], "$NEWLINE;", &source[9..]]);
    session.set_shows_hidden(true);
    let run = session.record(Budget::default()).unwrap();
    assert!(run.recording.calls.len() > 100);
}

#[test]
fn a_call_does_not_carry_what_the_prelude_made_for_another() {
    let source = "$USE,sir;$ARRAY,A,9;$VAR,B;$PROGRAM,;";
    let recording = record("thimbleby", source, Budget::default());
    let name = |call: Option<u32>| text(&recording, recording.calls[call.unwrap() as usize].name);
    let is_array_text = |piece: &&OutputPiece| {
        piece.written_at.is_some_and(|it| it.is_pinned()) && name(piece.maker) == "ARRAY"
    };
    let pieces = recording.pieces.iter().filter(is_array_text);
    let last = pieces.map(|it| name(recording.carriers[it.carrier.unwrap() as usize].call));
    assert_eq!(Vec::from_iter(BTreeSet::from_iter(last)), ["ARRAY"]);
}

#[rstest]
#[case(17, 3, "DEF DEF DEF A .B ..C ..C .B ..C ..C A .B ..C ..C .B ..C ..C")]
#[case(10, 2, "DEF DEF DEF A .B ..C .B A .B .B")]
#[case(5, 1, "DEF DEF DEF A A")]
#[case(2, 0, "DEF DEF")]
fn the_budget_keeps_whole_layers(#[case] calls: usize, #[case] depth: usize, #[case] kept: &str) {
    let budget = Budget {
        calls,
        ..Budget::default()
    };
    let recording = record("thimbleby", TREE, budget);
    assert_eq!(outline(&recording), kept);
    assert_eq!(recording.omissions.whole_depth, depth);
    assert_eq!(recording.omissions.calls, 17 - calls as u64);
    assert_eq!(recording.output, "cccccccc");
    assert!(recording.pieces.iter().all(|it| it.written_at.is_some()));
}

#[test]
fn the_innermost_calls_at_a_fault_are_kept_however_deep() {
    let budget = Budget {
        calls: 4,
        calls_at_fault: 2,
        ..Budget::default()
    };
    let recording = record("thimbleby", "$DEF,F,<$F;.>;$F;", budget);
    assert_eq!(outline(&recording), "DEF F .F ..F ...F ....F");
    let [.., deep, deepest] = &recording.calls[..] else {
        panic!("too few calls");
    };
    assert_eq!(deep.frames_left_out, deep.level - 3);
    let end = recording.steps.last().unwrap();
    assert_eq!((end.kind, end.call), (StepKind::End, Some(5)));
    assert!(deepest.level > 90_000 && deepest.frames_left_out == 0);
    assert!(matches!(recording.messages[0].kind, MessageKind::Fatal(_)));
    assert_eq!(recording.messages[0].step, end.number);
}

#[test]
fn every_other_budget_counts_what_it_leaves_out() {
    let source = "define(`f', `é $1 errprint($1)')f(a,b,c,d,e,z)f(g)f(h)";
    let with = |change: fn(&mut Budget)| {
        let mut budget = Budget::default();
        change(&mut budget);
        record("m4", source, budget)
    };
    let whole = with(|_| {});
    assert_eq!(whole.omissions.output_bytes + whole.omissions.items, 0);
    let cut = with(|it| it.output_bytes = 6);
    assert_eq!(cut.output, whole.output[..5]);
    assert_eq!(cut.omissions.output_bytes, whole.output.len() - 5);
    let cut = with(|it| it.pieces = 1);
    assert_eq!((&*cut.output, cut.pieces.len()), ("é ", 1));
    assert_eq!(with(|it| it.items = 0).omissions.items, 2);
    assert!(with(|it| it.text_bytes = 8).omissions.texts > 0);
    assert_eq!(with(|it| it.copies = 1).omissions.copies_after, Some(3));
    let cut = with(|it| it.messages = 1);
    assert_eq!(cut.messages.len(), 1);
    assert_eq!(cut.omissions.messages, whole.messages.len() - 1);
}

#[test]
fn the_flame_graph_merges_calls_with_the_same_stack() {
    let graph = record("thimbleby", TREE, Budget::default()).flame_graph();
    let nodes = graph.nodes.iter().map(|it| (it.parent, it.calls, it.steps));
    assert_eq!(
        nodes.collect::<Vec<_>>(),
        [
            (None, 3, 6),
            (None, 2, 28),
            (Some(1), 4, 24),
            (Some(2), 8, 16)
        ]
    );
}
