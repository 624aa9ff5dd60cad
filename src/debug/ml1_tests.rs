//! The laws of stepping, and of saved chains, on ML/I.

use super::laws::{self, Move, moves, ready, seeded};
use super::{Debugger, Goal};
use crate::engine::{Engine, Limits, Link, MacroEngine, MemoryHost, Unobserved};
use crate::languages::ml1::Ml1;
use proptest::prelude::*;
use proptest::sample::select;
use rstest::rstest;

const PREAMBLE: &str = "MCSKIP MT,<>\nMCINS %.\n";

fn fresh() -> Ml1 {
    Ml1::new(Limits {
        stack: 1 << 16,
        steps: 400,
    })
}

/// Well-formed programs over a few macros, most of which run for a while and many of which have errors.
fn programs() -> impl Strategy<Value = String> {
    let leaves = [
        "x",
        "é",
        "1",
        " ",
        "",
        " A ",
        "%A1.",
        "$A1.",
        "%WB1.",
        "%D1.",
        "%T2+P1.",
        "%C1.",
        "%S19.",
        "%L1.",
        " MCNODEF ",
        " MCGO L1\n",
        " MCGO L0 IF P1 GR 2\n",
        " MCSET P1=P1+1\n",
        " MCSET S1=1\n",
        " MCSET S21=1-S21\n",
    ];
    let structure = || select(&["A", "B WITH ( )", "LIST N1 OPT + N1 OR ; ALL", "UPTO ; N0"][..]);
    let text = select(leaves.to_vec()).prop_map(String::from).prop_recursive(5, 40, 4, move |inner| {
        let definition = (select(&["MCDEF", "MCDEFG"][..]), structure(), inner.clone());
        prop_oneof![
            4 => prop::collection::vec(inner.clone(), 2..5).prop_map(|parts| parts.concat()),
            2 => inner.clone().prop_map(|text| format!(" B({text})")),
            2 => (inner.clone(), inner.clone()).prop_map(|(one, two)| format!(" LIST {one}+ UPTO {two};")),
            2 => definition.prop_map(|(verb, structure, text)| format!(" {verb} <{structure}> AS <{text}>\n")),
            1 => inner.clone().prop_map(|text| format!("<{text}>")),
            1 => inner.clone().prop_map(|text| format!(" MCSUB({text},2,0)")),
            1 => inner.clone().prop_map(|text| format!(" MCSET C1={text}\n")),
            1 => inner.prop_map(|text| format!(" MCNOTE {text}\n")),
        ]
    });
    let macros = "MCINS U,$.\nMCCVAR 1,99\nMCDEF A AS a\nMCDEF B WITH ( ) AS <MCDEF <A> AS b\n%A1.$A1.>\n\
                  MCDEF LIST N1 OPT + N1 OR ; ALL AS <%AT1.-%A1.>\nMCDEF UPTO ; N0 AS <[%B1.]>\n";
    text.prop_map(move |text| format!("{PREAMBLE}{macros}{text}\n"))
}

/// A loop, whose later turns are run as statements if their steps may be skipped.
fn loops() -> impl Strategy<Value = String> {
    let parts = [
        "x",
        " A ",
        "%A1.",
        "%T2.",
        "\n",
        " MCSET P1=P1+T2\n",
        " MCSET T3=%A1.\n",
        " MCGO L2 IF T2 EN 2\nz%L2.",
        " MCDEFG <A> AS %T2.%A1.\n",
        " MCSET P2=1/0\n",
    ];
    prop::collection::vec(select(parts.to_vec()), 1..6).prop_map(|parts| {
        let turn = format!("%L1.MCSET T2=T2+1\n{} MCGO L1 IF 5 GR T2\n", parts.concat());
        format!("{PREAMBLE}MCDEF A AS a\nMCDEF LOOP ; AS <MCSET T2=0\n{turn}>\nLOOP 7;LOOP 8;A\n")
    })
}

/// Anything at all, made of the words that mean something.
fn jumbles() -> impl Strategy<Value = String> {
    let words = "MCDEF MCDEFG MCSKIP MCINS MCWARN MCSTOP MCALTER MCGO MCSET MCSUB( AS SSAS TO IF OPT OR ALL WITH WITHS \
                 NL SL SPACES N0 N1 L1 A1 D0 S1=1 S6=44 S10=101 S16=88 X X X é % . < > ( ) , = \n \n \n \n";
    let words = prop::collection::vec(select(words.split(' ').collect::<Vec<_>>()), 0..40);
    words.prop_map(|words| format!("{PREAMBLE}{}", words.join(" ")))
}

fn after(engine: Ml1, text: &str) -> (Ml1, MemoryHost) {
    let (mut engine, mut host) = ready(engine, text);
    let _ = engine.run(&mut host, &mut Unobserved);
    (engine, host)
}

/// The definitions in force, apart from where they were made.
fn in_force(engine: &Ml1) -> Vec<Link> {
    let links = engine
        .links(None)
        .unwrap()
        .into_iter()
        .filter(|link| !link.hidden);
    links
        .map(|link| Link {
            defined_at: None,
            ..link
        })
        .collect()
}

fn stopped_after(steps: u64, text: &str) -> (Debugger<Ml1>, MemoryHost) {
    let (engine, mut host) = ready(fresh(), text);
    let mut debugger = Debugger::new(engine);
    laws::make(&mut debugger, Move::Forward(Goal::Steps(steps)), &mut host);
    (debugger, host)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn stepping_agrees_with_the_batch_run(text in prop_oneof![programs(), jumbles()]) {
        laws::stepping_agrees_with_the_batch_run(&fresh(), &text);
        laws::dropping_origins_changes_nothing(&fresh(), &text, text.len() as u64 % 13);
    }

    #[test]
    fn a_byte_leads_to_its_step(text in programs(), moves in moves(), pick in any::<prop::sample::Index>()) {
        laws::a_byte_leads_to_its_step(&fresh(), &text, &moves, pick);
    }

    #[test]
    fn why_agrees_with_the_plain_way(text in prop_oneof![programs(), loops()], spacing in laws::spacings()) {
        laws::why_agrees_with_the_plain_way(ready(fresh(), &text), spacing, &[]);
    }

    #[test]
    fn skipping_misses_no_hit(
        text in loops(),
        point in laws::points(&["A", "MCSET", "MCGO", "%", "P1", "T2", "S19", "NEVER"]),
        spacing in laws::wide_spacings(),
    ) {
        laws::skipping_misses_no_hit(&fresh(), &text, point, spacing);
    }

    #[test]
    fn skipping_changes_no_state(text in loops(), moves in moves(), spacing in laws::wide_spacings()) {
        laws::spacing_changes_no_state(&fresh(), &text, &moves, spacing);
        laws::origins_outlast_their_run(&fresh(), &[text, "A".into()], spacing);
    }

    #[test]
    fn origins_outlast_their_run(texts in prop::collection::vec(programs(), 2), spacing in laws::spacings()) {
        laws::origins_outlast_their_run(&fresh(), &texts, spacing);
    }

    #[test]
    fn overviews_account_for_the_run(text in programs(), depth in 1..6_usize) {
        laws::overviews_account_for_the_run(&fresh(), &text, depth);
    }

    #[test]
    fn any_route_reaches_the_same_state(text in prop_oneof![3 => programs(), 1 => jumbles()], moves in moves()) {
        laws::any_route_reaches_the_same_state(&fresh(), &text, &moves);
    }

    #[test]
    fn a_written_chain_loads_back_equal(text in programs()) {
        let (written, host) = after(fresh(), &text.replace("S1=1", "S1=0"));
        prop_assume!(written.depth() == 0);
        let source = written.chain_source(&host.sources).unwrap();
        prop_assert_eq!(in_force(&after(fresh(), &source).0), in_force(&written));
    }

    #[test]
    fn every_character_of_the_output_has_an_origin(text in programs()) {
        let (debugger, mut host) = stopped_after(u64::MAX, &text);
        for (offset, character) in debugger.output().to_owned().char_indices().take(12) {
            let origin = debugger.why(offset, &Default::default(), &false.into(), &mut host).unwrap();
            let written = text[origin.written_at.offset() as usize..].chars().next();
            prop_assert_eq!(written, Some(if origin.is_computed { '%' } else { character }));
        }
    }

    #[test]
    fn text_can_be_tried_in_any_frame(text in prop_oneof![programs(), jumbles()], steps in 17..60_u64) {
        let (debugger, mut host) = stopped_after(steps, &text);
        for level in 0..debugger.engine().depth() {
            let mut fork = debugger.engine().fork_at_frame(level);
            fork.start(host.sources.add_text("fork", "%A1.%T1. MCDEF Z AS z\nB(Z)"));
            prop_assert!(fork.run(&mut host, &mut Unobserved).is_err() || fork.depth() == 0);
        }
    }
}

#[rstest]
#[case::the_outer_call(0, "one 7 local\n")]
#[case::the_inner_call(1, "one! 1 local\n")]
fn text_typed_at_a_stop_sees_the_frame(#[case] level: usize, #[case] expected: &str) {
    let program =
        "MCDEF IN ; AS x\nMCDEF OUT ; AS <MCSET T1=7\nMCDEF v AS local\nIN %A1.!;>\nOUT one;";
    let (debugger, mut host) = stopped_after(14, &format!("{PREAMBLE}{program}"));
    let mut fork = debugger.engine().fork_at_frame(level);
    fork.start(host.sources.add_text("fork", "%A1. %T1. v"));
    fork.run(&mut host, &mut Unobserved).unwrap();
    assert_eq!(host.output, expected);
}

#[rstest]
#[case("M a", true)]
#[case("M a;", false)]
#[case("MCDEF X", true)]
#[case("MCDEF X AS <a\nb", true)]
#[case("MCDEF X AS <a\nb>", false)]
#[case("<M> M <;>", true)]
fn the_prompt_knows_what_is_unfinished(#[case] text: &str, #[case] expected: bool) {
    assert_eq!(
        after(fresh(), &format!("{PREAMBLE}MCDEF M ; AS x"))
            .0
            .is_unfinished(text),
        expected
    );
}

#[rstest]
#[case(
    "MCDEF X AS MCSUB(<<>>,1,1)",
    "the literal brackets defined before macro X, if any, cannot quote it"
)]
#[case(
    "MCALTER AS TO IS",
    "MCALTER has changed how definitions are written; alter the words back first"
)]
fn a_chain_that_cannot_be_written_is_refused(#[case] text: &str, #[case] reason: &str) {
    let (engine, host) = after(fresh(), &format!("{PREAMBLE}{text}"));
    assert_eq!(engine.chain_source(&host.sources), Err(reason.into()));
}

#[test]
fn a_long_run_goes_back_through_its_checkpoints() {
    let tree = "MCDEF T ; AS <MCSET T2=%A1.\nMCDEFG <last> AS %T2.\nlast MCGO L0 IF T2 EN 0\nT %T2-1.;T %T2-1.;>\nT 10;";
    let moves = [
        Move::Forward(Goal::End),
        Move::Back(1),
        Move::Back(9000),
        Move::Forward(Goal::Steps(4096)),
    ];
    laws::any_route_reaches_the_same_state(
        &Ml1::new(Limits::default()),
        &format!("{PREAMBLE}{tree}"),
        &moves,
    );
}
