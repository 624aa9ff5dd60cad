//! The laws of stepping, and of saved chains, on GPM.

use super::gpm_programs::{
    CARRIERS, awkward_chains, carrying_programs, hot_programs, programs, recursive_programs,
};
use super::laws::{self, Move, moves, ready, seeded};
use super::{Debugger, Goal};
use crate::engine::{Engine, Event, Limits, Link, MacroEngine, MemoryHost, Observer, Unobserved};
use crate::languages::gpm::{DIALECTS, Dialect, Gpm, Heading, Marks};
use crate::source::Position;
use proptest::prelude::*;
use std::ops::Range;

fn fresh(dialect: &'static Dialect) -> Gpm {
    Gpm::new(
        dialect,
        Limits {
            stack: 1 << 16,
            steps: 400,
        },
    )
}

fn ready_to_carry(text: &str, marks: &str) -> (Gpm, MemoryHost) {
    let limits = Limits {
        stack: 1 << 22,
        steps: 5000,
    };
    let (mut gpm, mut host) = after(Gpm::new(Dialect::thimbleby(), limits), CARRIERS);
    gpm.set_marks(Marks::new(marks, Dialect::thimbleby()).unwrap());
    gpm.start(host.sources.add_text("test", &gpm.marks().respell(text)));
    (gpm, host)
}

/// Counts the calls that start in some text.
struct CallsWithin {
    text: Range<Position>,
    may_skip: bool,
    calls: usize,
    /// All the steps, whether seen or skipped.
    steps: u64,
}

impl Observer for CallsWithin {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        self.calls += usize::from(event.call_start().is_some_and(|it| self.text.contains(&it)));
        self.steps += 1;
        false
    }

    fn may_skip_steps(
        &mut self,
        steps: u64,
        _: impl Fn(&[u8]) -> bool,
        may_start_in: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        let may_skip = self.may_skip && !may_start_in(&self.text);
        self.steps += if may_skip { steps } else { 0 };
        may_skip
    }

    #[inline(always)]
    fn skippable_steps(&self) -> u64 {
        u64::MAX
    }
}

fn after(engine: Gpm, text: &str) -> (Gpm, MemoryHost) {
    let (mut engine, mut host) = ready(engine, text);
    engine.run(&mut host, &mut Unobserved).unwrap();
    (engine, host)
}

/// Writes a chain, loads it, and writes that: the links are equal, and so are the marks in them, which only the source shows.
fn assert_loads_back_equal(written: &Gpm) {
    let mut host = MemoryHost::default();
    let source = written.chain_source(&host.sources).unwrap();
    let heading = Heading::of(&source).unwrap().unwrap();
    let mut loaded = Gpm::new(heading.dialect, Limits::default());
    loaded.start_saved_chain(host.sources.add_text("saved", &source), &source, &heading);
    loaded.run(&mut host, &mut Unobserved).unwrap();
    loaded.set_marks(written.marks().clone());
    let links = |gpm: &Gpm| {
        gpm.links(None)
            .unwrap()
            .into_iter()
            .map(|link| Link {
                defined_at: None,
                ..link
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(links(&loaded), links(written), "{source}");
    assert_eq!(loaded.chain_source(&host.sources).unwrap(), source);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn stepping_agrees_with_the_batch_run(text in programs()) {
        laws::stepping_agrees_with_the_batch_run(&fresh(Dialect::thimbleby()), &text);
    }

    #[test]
    fn plans_and_shortcuts_agree_with_the_scanner(
        text in hot_programs(),
        stack in prop_oneof![3 => Just(1_usize << 20), 1 => 500..3000_usize],
        steps in prop_oneof![3 => Just(5000_u64), 1 => 60..600_u64],
    ) {
        let fresh = Gpm::new(Dialect::thimbleby(), Limits { stack, steps });
        laws::stepping_agrees_with_the_batch_run(&fresh, &text);
        laws::dropping_origins_changes_nothing(&fresh, &text, steps % 97);
    }

    #[test]
    fn stepping_agrees_on_a_jumble_of_marks(text in "(\\$DEF,A,|\\$A|[$,;<>?!A1\n]){0,24}", dialect in 0..DIALECTS.len()) {
        let gpm = fresh(&DIALECTS[dialect]);
        let text = gpm.marks().respell(&text);
        laws::stepping_agrees_with_the_batch_run(&gpm, &if gpm.dialect().name == "bgpm" { text.replace("DEF", "def") } else { text });
    }

    #[test]
    fn no_shortcut_skips_a_call_on_a_line_or_miscounts_steps(
        text in prop_oneof![hot_programs(), recursive_programs()],
        from in 0..200_u64,
        len in 1..30_usize,
    ) {
        let calls = |may_skip: bool| {
            let limits = Limits { steps: 5000, ..Limits::default() };
            let (mut gpm, mut host) = laws::ready(Gpm::new(Dialect::thimbleby(), limits), &text);
            let start = Position::new(host.sources.ids().next().unwrap(), from);
            let mut counter = CallsWithin { text: start..start.advance(len), may_skip, calls: 0, steps: 0 };
            drop(gpm.run(&mut host, &mut counter));
            (counter.calls, counter.steps)
        };
        prop_assert_eq!(calls(true), calls(false));
    }

    #[test]
    fn skipping_misses_no_hit(
        text in recursive_programs(),
        point in laws::points(&["F", "G", "S", "EQ", "BAR", "COND", "NEVER"]),
        spacing in laws::wide_spacings(),
    ) {
        let fresh = Gpm::new(Dialect::thimbleby(), Limits { stack: 1 << 20, steps: 3000 });
        laws::skipping_misses_no_hit(&fresh, &text, point, spacing);
    }

    #[test]
    fn a_byte_leads_to_its_step(text in programs(), moves in moves(), pick in any::<prop::sample::Index>()) {
        laws::a_byte_leads_to_its_step(&fresh(Dialect::thimbleby()), &text, &moves, pick);
    }

    #[test]
    fn why_agrees_with_the_plain_way(text in prop_oneof![programs(), hot_programs(), recursive_programs()], spacing in laws::spacings(), moves in moves()) {
        laws::why_agrees_with_the_plain_way(ready(fresh(Dialect::thimbleby()), &text), spacing, &moves[1..]);
    }

    #[test]
    fn why_agrees_on_text_that_is_carried_far(
        text in carrying_programs(),
        marks in prop::sample::select(&["$,;<>?!", "§¦;«»?!"][..]),
        spacing in laws::spacings(),
    ) {
        laws::why_agrees_with_the_plain_way(ready_to_carry(&format!("{text}$A;$B;"), marks), spacing, &[]);
    }

    #[test]
    fn origins_outlast_their_run(texts in prop::collection::vec(carrying_programs(), 3), spacing in laws::spacings()) {
        let lines = texts.iter().map(|text| format!("{text}$A;$B;"));
        let lines: Vec<String> = [CARRIERS.to_owned()].into_iter().chain(lines).collect();
        let limits = Limits { stack: 1 << 22, steps: 5000 };
        let origins = laws::origins_outlast_their_run(&Gpm::new(Dialect::thimbleby(), limits), &lines, spacing);
        prop_assert!(origins.len() > lines.len() && origins.iter().all(Option::is_some));
    }

    #[test]
    fn spacing_changes_no_state(text in programs(), moves in moves(), spacing in laws::spacings()) {
        laws::spacing_changes_no_state(&fresh(Dialect::thimbleby()), &text, &moves, spacing);
    }

    #[test]
    fn overviews_account_for_the_run(text in programs(), depth in 1..6_usize) {
        laws::overviews_account_for_the_run(&fresh(Dialect::thimbleby()), &text, depth);
    }

    #[test]
    fn any_route_reaches_the_same_state(text in programs(), moves in moves()) {
        laws::any_route_reaches_the_same_state(&fresh(Dialect::thimbleby()), &text, &moves);
    }

    #[test]
    fn a_written_chain_loads_back_equal(text in awkward_chains(), marks in prop::sample::select(&["$,;<>?!", "§,;[]~", "ab;<>?!"][..])) {
        let (mut gpm, _) = after(fresh(Dialect::thimbleby()), &text);
        gpm.set_marks(Marks::new(marks, Dialect::thimbleby()).unwrap());
        assert_loads_back_equal(&gpm);
    }

    #[test]
    fn every_character_of_the_output_has_an_origin(text in programs()) {
        let (engine, mut host) = ready(fresh(Dialect::thimbleby()), &text);
        let mut debugger = Debugger::new(engine);
        laws::make(&mut debugger, Move::Forward(Goal::End), &mut host);
        for (offset, character) in debugger.output().to_owned().char_indices().take(12) {
            let origin = debugger.why(offset, &Default::default(), &false.into(), &mut host).unwrap();
            let written = text[origin.written_at.offset() as usize..].chars().next();
            prop_assert_eq!(written, Some(if origin.is_computed { '$' } else { character }));
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn functions_agree_with_frames(
        text in recursive_programs(),
        stack in prop_oneof![3 => Just(1_usize << 20), 1 => 1000..6000_usize],
        steps in prop_oneof![3 => Just(5000_u64), 1 => 380..600_u64],
    ) {
        let fresh = Gpm::new(Dialect::thimbleby(), Limits { stack, steps });
        laws::stepping_agrees_with_the_batch_run(&fresh, &text);
        laws::dropping_origins_changes_nothing(&fresh, &text, steps % 97);
    }
}

#[rstest::rstest]
#[case("tgpm", "[DEF,A,long text][UPDATE,A,<[B,?1]>]")]
#[case("gpm10", "[DEF:A:[BIN:-5][BIN:60]>x]")]
#[case("fred", "*DEF,A,<*B,\"1;>*BIN,62;;")]
#[case("gpm", "[DEF:A:<a >[BIN:92]:padding]")]
#[case("bgpm", "[def\\A\\[rquote]^[lquote]\\pad]")]
fn each_dialect_writes_its_own_chains(#[case] dialect: &str, #[case] text: &str) {
    let text = text.replace('^', "{^}");
    assert_loads_back_equal(&after(fresh(Dialect::named(dialect).unwrap()), &text).0);
}

#[test]
fn a_long_run_goes_back_through_its_checkpoints() {
    let text = "$DEF,N,0;$DEF,T,<$COND,?1,0,<$SET,N,$BAR,+,$N;,1;;.>,<$T,>$BAR,-,?1,1;<;$T,>$BAR,-,?1,1;<;>;>;$T,11;";
    let moves = [
        Move::Forward(Goal::End),
        Move::Back(1),
        Move::Back(9000),
        Move::Forward(Goal::Steps(4096)),
        Move::Back(8192),
    ];
    laws::any_route_reaches_the_same_state(
        &Gpm::new(Dialect::thimbleby(), Limits::default()),
        text,
        &moves,
    );
}

#[test]
fn a_run_past_the_tracked_steps_counts_its_steps_exactly() {
    let text = "$DEF,T,<$COND,?1,0,.,<$T,>$BAR,-,?1,1;<;$T,>$BAR,-,?1,1;<;>;>;$T,15;";
    let moves = [
        Move::Forward(Goal::End),
        Move::Back(1),
        Move::Back(5003),
        Move::Back(300_000),
    ];
    laws::any_route_reaches_the_same_state(
        &Gpm::new(Dialect::thimbleby(), Limits::default()),
        text,
        &moves,
    );
}

#[test]
fn a_cached_checkpoint_serves_every_later_move() {
    let text = "$DEF,D,<$COND,?1,0,.,<$D,>$BAR,-,?1,1;<;>;>;$D,20000;";
    let moves = [
        Move::Forward(Goal::Steps(8000)),
        Move::Back(1),
        Move::Back(4095),
        Move::Back(2),
    ];
    let moves = [&moves[..], &[Move::Forward(Goal::End)], &moves[1..]].concat();
    laws::any_route_reaches_the_same_state(
        &Gpm::new(Dialect::thimbleby(), Limits::default()),
        text,
        &moves,
    );
}

#[test]
fn an_interrupt_ends_the_search_for_an_origin() {
    let (engine, mut host) = ready(fresh(Dialect::thimbleby()), "$DEF,A,a;$A;");
    let mut debugger = Debugger::new(engine);
    laws::make(&mut debugger, Move::Forward(Goal::End), &mut host);
    assert!(
        debugger
            .why(0, &Default::default(), &true.into(), &mut host)
            .is_none()
    );
    assert!(
        debugger
            .why(0, &Default::default(), &false.into(), &mut host)
            .is_some()
    );
}

#[test]
fn a_computed_parameter_is_blamed_alike_in_both_runs() {
    laws::stepping_agrees_with_the_batch_run(
        &fresh(Dialect::thimbleby()),
        "$DEF,A,<$EVAL,<?>?1;>;$A,7;",
    );
}
