//! Which calls are made with no frame. `debug::gpm_tests` holds them to the same results.

use super::ready;
use crate::engine::{Engine, Event, Observer};
use crate::languages::gpm::Dialect;
use crate::source::Position;
use rstest::rstest;
use std::ops::Range;

/// Lets any step be skipped, unless it enters the macro that is watched.
#[derive(Default)]
struct Counter {
    watched: &'static str,
    seen: u64,
    skipped: u64,
}

impl Observer for Counter {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        self.seen += 1;
        false
    }

    fn may_skip_steps(
        &mut self,
        steps: u64,
        may_call: impl Fn(&[u8]) -> bool,
        _: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        let may_skip = !may_call(self.watched.as_bytes());
        self.skipped += if may_skip { steps } else { 0 };
        may_skip
    }

    fn skippable_steps(&self) -> u64 {
        u64::MAX
    }
}

fn run(text: &str, watched: &'static str) -> (String, Counter) {
    let (mut gpm, mut host) = ready(Dialect::thimbleby(), text);
    let mut counter = Counter {
        watched,
        ..Counter::default()
    };
    gpm.run(&mut host, &mut counter).unwrap();
    (host.output, counter)
}

/// A tree of calls, which evaluates `leaf` 2 to the power `depth` times.
fn tree(leaf: &str, depth: u32) -> String {
    let half = "$T,>$BAR,-,?1,1;<;";
    format!(
        "$USE,core;$DEF,S,<(?1)>;$DEF,N,0;$DEF,T,<$COND,?1,0,<{leaf}>,<{half}{half}>;>;$T,{depth};"
    )
}

#[rstest]
#[case::text("a, b", "a, b")]
#[case::template("$S,$N;;", "(0)")]
#[case::inner_choice("$LEG,$BAR,-,1,>?1<;,no,no,<$S,yes;>;", "(yes)")]
#[case::computed_name("$$COND,1,1,S,N;,x;", "(x)")]
#[case::library("$EQ,>?1<,0;", "1")]
fn a_recursion_that_changes_nothing_needs_few_frames(#[case] leaf: &str, #[case] result: &str) {
    let (output, counter) = run(&tree(leaf, 14), "NEVER");
    assert_eq!(output, result.repeat(1 << 14));
    assert!(counter.seen * 20 < counter.skipped, "{}", counter.seen);
}

#[test]
fn output_that_is_too_long_to_wait_is_sent_whole() {
    let (output, counter) = run(&tree("a line of output\n", 17), "NEVER");
    assert_eq!(output, "a line of output\n".repeat(1 << 17));
    assert!(counter.seen * 20 < counter.skipped, "{}", counter.seen);
}

#[rstest]
fn each_call_of_a_watched_macro_is_seen(#[values("T", "COND", "BAR", "S")] watched: &'static str) {
    let [few, many] = [9, 10].map(|depth| run(&tree("$S,x;", depth), watched).1.seen);
    assert!(many - few >= 2 << 9, "{few} and {many}");
}

/// If each call were tried in turn, this would take some ten thousand million steps.
#[test]
fn a_deep_recursion_that_ends_in_a_change_is_tried_once() {
    let text = "$DEF,N,0;$DEF,D,<$COND,?1,0,<$SET,N,1;>,<$D,>$BAR,-,?1,1;<;$Z,>?1<;>;>;\
                $DEF,Z,<$LEG,?1,,,;>;$D,40;$D,60000;$N;";
    assert_eq!(run(text, "NEVER").0, "1");
}
