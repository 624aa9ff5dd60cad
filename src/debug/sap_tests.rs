//! The laws of stepping, on REPLACE and MODIFY.

use super::laws::{self, moves, ready, seeded};
use super::{Debugger, Goal};
use crate::engine::{Engine, Limits, Link, MacroEngine, Unobserved};
use crate::languages::sap::Sap;
use proptest::prelude::*;

fn fresh() -> Sap {
    Sap::new(Limits {
        stack: 1 << 16,
        steps: 400,
    })
}

/// Well-formed programs over a few names, most of which run for a while and some of which fault.
fn programs() -> impl Strategy<Value = String> {
    let lines = [
        "  30 A : 20p",
        "A",
        "F(p)",
        "F(<+p>) / L) 74 é",
        "A, B, F(1)",
        "L) +1",
        "K)",
        "data A,\nW;",
        "replace B=Z;",
        "",
    ];
    let text = prop::sample::select(lines.to_vec()).prop_map(String::from).prop_recursive(4, 40, 5, |inner| {
        let name = prop::sample::select(&["A <", "B <", "F <p"][..]);
        let label = prop::sample::select(&["K", "L"][..]);
        prop_oneof![
            4 => prop::collection::vec(inner.clone(), 2..6).prop_map(|lines| lines.join("\n")),
            2 => (name, inner.clone()).prop_map(|(name, text)| format!("replace {name};{text}>;")),
            1 => (label, 0..3, inner).prop_map(|(label, count, text)| format!("modify {label}){count} <;{text}>;")),
        ]
    });
    text.prop_map(|text| {
        format!("replace A <;B+1>, F <p; 04 p : A>;\nmodify L)1 <;F(2)>;\n{text}\nL) F(A)\n")
    })
}

const JUMBLE: &str =
    "(replace A|modify L\\)[01]|<;|<p;|>;|=[RTZ]|L\\)|A\\(|data|[ApL1é ,;:/<>()\n]){0,24}";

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
    fn text_with_nothing_to_replace_is_unchanged(text in "(( *L\\) ?)*[ \t]*(30|\\+1)[ A1é,:/<>()]{0,9}\n| *\n){0,6}") {
        let (mut sap, mut host) = ready(fresh(), &text);
        sap.run(&mut host, &mut Unobserved).unwrap();
        prop_assert_eq!(host.output, text);
    }

    #[test]
    fn a_written_chain_loads_back_equal(text in programs()) {
        let links_after = |text: &str| {
            let (mut sap, mut host) = ready(fresh(), text);
            let _fault = sap.run(&mut host, &mut Unobserved);
            sap.start(host.sources.add_text("nothing", ""));
            let links = sap.links(None).unwrap().into_iter().map(|link| Link { defined_at: None, ..link });
            (links.collect::<Vec<_>>(), sap.chain_source(&host.sources).unwrap())
        };
        let written = links_after(&text);
        prop_assert_eq!(links_after(&written.1), written);
    }

    #[test]
    fn every_visible_character_of_the_output_has_an_origin(text in programs()) {
        let (engine, mut host) = ready(fresh(), &text);
        let mut debugger = Debugger::new(engine);
        laws::make(&mut debugger, laws::Move::Forward(Goal::End), &mut host);
        let output = debugger.output().to_owned();
        for (offset, character) in output.char_indices().filter(|(_, character)| !character.is_whitespace()).take(20) {
            let origin = debugger.why(offset, &Default::default(), &false.into(), &mut host).unwrap();
            prop_assert_eq!(text[origin.written_at.offset() as usize..].chars().next(), Some(character));
        }
    }
}
