//! The laws of stepping, on m4.

use super::laws::{self, moves, ready, seeded};
use super::{Debugger, Goal};
use crate::engine::{Engine, Limits, Link, MacroEngine, Unobserved};
use crate::languages::m4::{Audience, M4, Settings};
use proptest::prelude::*;
use proptest::sample::select;

const LIMITS: Limits = Limits {
    stack: 1 << 16,
    steps: 400,
};

fn fresh() -> M4 {
    M4::new(Settings::default(), Audience::Debugger, LIMITS)
}

/// Programs over a few names, most of which run for a while and some of which fault.
fn programs() -> impl Strategy<Value = String> {
    let leaves = [
        "f ",
        "g ",
        "h ",
        "é",
        " ",
        "\n",
        "2",
        ",",
        "$1",
        "$2",
        "$#",
        "$@",
        "$*",
        "shift($@)",
        "# f\n",
        "dnl f\n",
        "1,2,3,`4,',5,1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9,1,2,3,4",
        "loop(3)",
        "open",
        "shut ",
        "divert(1)",
        "divert`'",
        "undivert`'",
        "__line__ ",
        "popdef(`f')",
        "defn(`g')",
        "defn(`len')",
    ];
    let text = select(leaves.to_vec()).prop_map(String::from).prop_recursive(4, 40, 4, |inner| {
        let calls = ["f(", "g(", "h(", "ifelse(a,", "ifdef(`g',", "len(", "incr(", "m4wrap(", "indir(`h',", "substr(é"];
        let definer = select(vec!["define(`f'", "define(`g'", "pushdef(`f'", "define(`h'"]);
        prop_oneof![
            4 => prop::collection::vec(inner.clone(), 2..5).prop_map(|parts| parts.concat()),
            3 => (select(calls.to_vec()), inner.clone(), inner.clone()).prop_map(|(call, one, other)| format!("{call}{one},`{other}')")),
            2 => (definer, inner).prop_map(|(definer, text)| format!("{definer},`{text}')")),
        ]
    });
    text.prop_map(|text| {
        let macros = "define(`f',`<$1|g($@)>')define(`g',`$#')define(`h',`ifelse($2,,`$1',`h(shift($@))')')\
            define(`loop',`ifelse($1,0,,`$1.loop(decr($1))')')define(`open',`g(')define(`shut',`)x')";
        format!("{macros}{text} f(1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9)\n")
    })
}

/// Programs that come to the end of one of the batch loop's fixed sizes, or of a block.
fn large_programs() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        (16300..16400_usize).prop_map(|len| format!("`{}'", ".".repeat(len))),
        (0..70_usize).prop_map(|len| format!("f({}`{}')", " ".repeat(len % 20), "x".repeat(len))),
        (250..260_usize).prop_map(|count| format!("g({}f)", "1,".repeat(count))),
        (60..70_usize).prop_map(|depth| format!("{}1{}", "g(a(,".repeat(depth), "))".repeat(depth))),
        (10..40_usize).prop_map(|len| {
            let name = "n".repeat(len);
            format!("pushdef(`{name}a',`{}`$0'$*.')define(`{name}b',2){name}a(1,2) {name}b {name}c popdef(`{name}a',`{name}b')", "-".repeat(len / 2))
        }),
        Just("translit(`abc',`ab',`x')index(`abcbd',`bd')eval(1 + 2)format(%d,1)".to_owned()),
    ];
    let (calls, ends) = (
        ["", "len(", "f(1,(", "indir(`g', f("],
        ["", ")", "))", "))"],
    );
    (0..calls.len(), prop::collection::vec(piece, 1..5)).prop_map(move |(call, pieces)| {
        let (call, inside, end) = (calls[call], pieces.concat(), ends[call]);
        format!("define(`f',`<$1|$2>')define(`g',`$#:len(`$@')'){call}{inside}{end}\n")
    })
}

/// The output and the messages. Only a run with no limit on its steps takes shortcuts.
fn batch_run(text: &str, audience: Audience, limits: Limits) -> (String, String) {
    let (mut m4, mut host) = ready(M4::new(Settings::default(), audience, limits), text);
    let _fault = m4.run(&mut host, &mut Unobserved);
    (host.output, host.monitor)
}

const JUMBLE: &str =
    r"(define\(a,|changequote\(|changecom\(|dnl|shift|\$[1@#]|<<|[a(),`'#<é \n\x00]){0,24}";

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn stepping_agrees_with_the_batch_run(text in prop_oneof![programs(), JUMBLE]) {
        laws::stepping_agrees_with_the_batch_run(&fresh(), &text);
        laws::dropping_origins_changes_nothing(&fresh(), &text, text.len() as u64 % 13);
    }

    #[test]
    fn a_byte_leads_to_its_step(text in programs(), moves in moves(), pick in any::<prop::sample::Index>()) {
        laws::a_byte_leads_to_its_step(&fresh(), &text, &moves, pick);
    }

    #[test]
    fn why_agrees_with_the_plain_way(text in programs(), spacing in laws::spacings()) {
        laws::why_agrees_with_the_plain_way(ready(fresh(), &text), spacing, &[]);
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
    fn any_route_reaches_the_same_state(text in programs(), moves in moves()) {
        laws::any_route_reaches_the_same_state(&fresh(), &text, &moves);
    }

    #[test]
    fn every_audience_gets_the_same_output(text in prop_oneof![3 => programs(), 1 => JUMBLE]) {
        let run = |audience, steps| batch_run(&text, audience, Limits { steps, ..LIMITS });
        let counted = run(Audience::Program, LIMITS.steps);
        if !counted.1.contains("(--") {
            prop_assert_eq!(&run(Audience::Program, u64::MAX), &counted);
            prop_assert_eq!(&run(Audience::Terminal, u64::MAX).0, &counted.0);
            prop_assert_eq!(run(Audience::Debugger, u64::MAX).0.replace('?', ""), counted.0.replace('\u{FFFD}', ""));
        }
    }

    #[test]
    fn shortcuts_change_nothing_when_their_room_runs_out(text in large_programs()) {
        let limits = Limits::default();
        let counted = batch_run(&text, Audience::Program, Limits { steps: u64::MAX - 1, ..limits });
        prop_assert!(counted.0.ends_with('\n'), "it did not finish: {}", counted.1);
        prop_assert_eq!(&batch_run(&text, Audience::Program, limits), &counted);
        prop_assert_eq!(batch_run(&text, Audience::Terminal, limits).0, counted.0);
    }

    #[test]
    fn a_written_chain_loads_back_equal(text in prop_oneof![programs(), JUMBLE]) {
        let links_after = |text: &str| {
            let (mut m4, mut host) = ready(fresh(), text);
            let _fault = m4.run(&mut host, &mut Unobserved);
            let links = m4.links(None).unwrap().into_iter().map(|link| Link { defined_at: None, ..link });
            (links.collect::<Vec<_>>(), m4.chain_source(&host.sources))
        };
        let written = links_after(&text);
        if let Ok(source) = &written.1 {
            prop_assert_eq!(&links_after(source), &written);
        }
    }

    #[test]
    fn every_character_of_the_output_has_an_origin(text in programs()) {
        let (engine, mut host) = ready(fresh(), &text);
        let mut debugger = Debugger::new(engine);
        laws::make(&mut debugger, laws::Move::Forward(Goal::End), &mut host);
        let output = debugger.output().to_owned();
        for (offset, byte) in output.bytes().enumerate().filter(|(_, byte)| !b"`',?".contains(byte)).take(20) {
            let origin = debugger.why(offset, &Default::default(), &false.into(), &mut host).unwrap();
            prop_assert!(origin.is_computed || text.as_bytes()[origin.written_at.offset() as usize] == byte);
        }
    }
}
