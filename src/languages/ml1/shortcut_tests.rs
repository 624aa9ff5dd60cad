//! A batch run, with its cache and its shortcuts, does exactly what a run with neither does.

use super::Ml1;
use crate::engine::{
    Engine, Event, Failure, Limits, MacroEngine, MemoryHost, Observer, RunState, Unobserved,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

const PREAMBLE: &str = "MCSKIP MT,<>\nMCINS %.\nMCINS U,$.\nMCSET S18=2\nMCCVAR 1,99\n\
                        MCDEF word AS plain text\nMCDEF lengthyword AS 7\n";

fn pick(choices: &'static [&'static str]) -> impl Strategy<Value = String> {
    select(choices).prop_map(String::from)
}

#[rustfmt::skip]
fn expression() -> impl Strategy<Value = String> {
    let operand = || pick(&["T1", "T2", "T3", "P1", "P2", "1", "2", "-3", "0", "S2", "S19", "PT1", "T4", "9223372036854775807"]);
    prop_oneof![
        3 => operand(),
        3 => (operand(), pick(&["+", "+", " - ", "*", "/", "&", "|", "?"]), operand()).prop_map(|(a, b, c)| a + &b + &c),
        3 => pick(&["%A1.", "%B2.", "$A2.", "%WA1.", "%D1.", "%AT1.", "%A3.", "%A1.+1", "lengthyword", "N", "x"]),
    ]
}

#[rustfmt::skip]
fn statement() -> impl Strategy<Value = String> {
    let label = || pick(&["L0", "L1", "L2", "L 1", "LP1", "L-1"]);
    let relation = pick(&["GR", "GE", "EN", "=", "BC"]);
    prop_oneof![
        3 => (pick(&["T2", "T3", "P1", "P2", "T4", "PT1", "C1"]), expression()).prop_map(|(variable, value)| format!(" MCSET {variable}={value}\n")),
        3 => (label(), pick(&["IF", "UNLESS"]), expression(), relation, expression()).prop_map(|(label, test, left, relation, right)| format!(" MCGO {label} {test} {left} {relation} {right}\n")),
        1 => label().prop_map(|label| format!(" MCGO {label}\n")),
        2 => label().prop_map(|label| format!("%{label}.")),
        3 => expression().prop_map(|value| if value.contains('.') { value } else { format!("%{value}.") }),
        2 => pick(&[" word ", "text\n", "<%T1.>", " MCDEF <word> AS local\n", " MCDEFG <T2> AS 1\n", " M(%T3.,%A2.)", " MCNODEF "]),
    ]
}

#[rustfmt::skip]
fn source() -> impl Strategy<Value = String> {
    let calls = pick(&[" M(1,2)", " M( 4 , x )", " M(word,%S2.)", " M(,<+>)", " MCSUB(M(3,1),1,0)", " MCLENG(M(2,2))"]);
    let prose = pick(&["\n", "\n", "\n", " word", " word\n", " lengthyword", " sword words", " a line of prose, long enough for blocks", "é", "%S2."]);
    let changes = pick(&[
        " MCSET S1=1\n", " MCSET S16=115\nMCSET S17=32\n", " MCSET S6=44\n", " MCWARN !\n", "!word", " MCGO L1\n", "%L1.",
        " MCDEF <word> AS <M(1,1)>\n", " MCDEF <word> WITH NL WITH z AS z\n", " MCDEF <word> N0 AS y\n", " MCSET S10=101\n",
    ]);
    vec(prop_oneof![6 => calls, 12 => prose, 1 => changes], 4..24).prop_map(|parts| parts.concat())
}

struct EveryStep;

impl Observer for EveryStep {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        true
    }
}

/// All that a run shows, and what it has counted.
fn outcome(program: &str, limits: Limits, observer: &mut impl Observer) -> Vec<String> {
    let (mut ml1, mut host) = (Ml1::new(limits), MemoryHost::default());
    ml1.start(host.sources.add_text("test", program));
    loop {
        match ml1.run(&mut host, observer) {
            // A clone has nothing in its cache.
            Ok(RunState::Paused) => ml1 = ml1.clone(),
            Err(Failure::Fault(fault)) => break host.faults.push(*fault),
            finished => break assert_eq!(finished.unwrap(), RunState::Finished),
        }
    }
    let counts = format!("{} {} {}", ml1.steps, ml1.call_count, ml1.input.lines);
    let faults = host.faults.iter().map(|it| it.render(&host.sources, false));
    faults.chain([host.output, host.monitor, counts]).collect()
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(903), failure_persistence: None, ..Config::default() })]

    #[test]
    fn shortcuts_agree_with_frames(
        text in vec(statement(), 1..7),
        source in source(),
        stack in prop_oneof![3 => Just(1_usize << 20), 1 => 4000..12_000_usize],
        steps in 20..400_u64,
    ) {
        let program = format!("{PREAMBLE}MCDEF M WITH ( , ) AS <{}>\n{source}", text.concat());
        let limits = Limits { stack, steps };
        prop_assert_eq!(outcome(&program, limits, &mut Unobserved), outcome(&program, limits, &mut EveryStep));
    }
}
