//! Laws that hold of any text at all, however ill formed.

use crate::engine::{
    Engine, Event, Limits, MacroEngine, MemoryHost, Observer, Unobserved, Warning,
};
use crate::languages::gpm::{Dialect, Gpm, Marks};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const OTHER_MARKS: &str = "⟦|⟧{}¶§";

#[rustfmt::skip]
const PARTS: &[&str] = &[
    "$", ",", ";", "<", ">", "?", "!", "\n", " ", "é", "Word", "1", "?1", "?2", "<a,b>", "<p>", "</p>", "<>",
    "$F,", "$G,", "$F;", "$G,a,b;", "$DEF,F,<", "$DEF,G,<", ">;", ">;", ";", ";", "$DEF, ", "$DEF,LEN,",
    "$COND,1,1,<", ">,;", "$EVAL,<", "$QUOTE,", "$VAL,G;", "$REM,", "$REM,<", "\n## ", "\n## > ", "\n## = ",
    "$ARGC;", "$ARG,1;", "$ARG,3,", "$ARGS;", "<$ARG,2,x;>",
];

fn texts() -> impl Strategy<Value = String> {
    let parts = prop::collection::vec(prop::sample::select(PARTS), 0..16);
    // G is called often enough to get a plan.
    let start = format!("$DEF,F,<[?1]>;$DEF,G,<$F,?1;,?2>;{}", "$G,,;".repeat(31));
    parts.prop_map(move |parts| start.clone() + &parts.concat())
}

#[derive(Default)]
struct Warnings(Vec<Warning>);

impl Observer for Warnings {
    const TRACKS_TEXT: bool = true;
    const CHECKS: bool = true;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        false
    }

    fn on_warning(&mut self, warning: Warning) {
        self.0.push(warning);
    }
}

/// Sees every step, so no call is made without a frame.
struct EveryStep;

impl Observer for EveryStep {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, _: &impl Event) -> bool {
        false
    }
}

/// Definitions and calls in the source, of which only some are simple.
fn definitions() -> impl Strategy<Value = String> {
    let pick = |parts: &'static [&'static str]| prop::sample::select(parts);
    let name = || {
        pick(&[
            "A",
            "A",
            "B",
            "",
            "DEF",
            "7 bytes",
            "8 bytes.",
            "sixteen bytes, é",
            "$A;",
        ])
    };
    let text = pick(&[
        "",
        "x",
        "<$B,?1;>",
        "<<a>?2>",
        "<é?1>",
        "<a\r?2>",
        "<?2>",
        "<>",
        "<a>b",
        "a,b",
        "sixteen bytes or more",
        "<",
    ]);
    let verb = pick(&["DEF", "DEF", "DEF", "DEF", "SET", "TRACE", "COND"]);
    let line = (verb, name(), text, name()).prop_map(|(verb, name, text, called)| match called {
        "A" => format!("${verb},{name},{text};$A,1;\n"),
        _ => format!("${verb},{name},{text};"),
    });
    prop::collection::vec(line, 1..8).prop_map(|lines| lines.concat())
}

/// All that a run leaves to be seen.
fn outcome(file: &str, limits: Limits, observer: &mut impl Observer) -> String {
    let (mut gpm, mut host) = (
        Gpm::new(Dialect::thimbleby(), limits),
        MemoryHost::default(),
    );
    gpm.start_files(&[host.sources.add_text("test", file)]);
    let result = gpm.run(&mut host, observer);
    format!("{:?}", (result, gpm.links(None), host.output, host.monitor))
}

/// The output, and whether the run finished.
fn expand(file: &str, observer: &mut impl Observer) -> (String, bool) {
    let limits = Limits {
        stack: 1 << 16,
        steps: 600,
    };
    let (mut gpm, mut host) = (
        Gpm::new(Dialect::thimbleby(), limits),
        MemoryHost::default(),
    );
    gpm.start_files(&[host.sources.add_text("test", file)]);
    let result = gpm.run(&mut host, observer);
    (host.output, result.is_ok())
}

proptest! {
    #![proptest_config(Config {
        cases: 4000,
        rng_seed: RngSeed::Fixed(903),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn checking_changes_nothing_and_each_warning_has_a_place_and_a_cure(text in texts()) {
        let mut warnings = Warnings::default();
        prop_assert_eq!(expand(&text, &mut warnings), expand(&text, &mut Unobserved));
        for Warning { diagnostic, .. } in warnings.0 {
            prop_assert!(diagnostic.position().is_some() && diagnostic.help.is_some());
        }
    }

    #[test]
    fn a_simple_definition_is_what_a_frame_would_make(text in definitions(), stack in 200..3000_usize, steps in 1..60_u64) {
        let limits = Limits { stack, steps };
        prop_assert_eq!(outcome(&text, limits, &mut Unobserved), outcome(&text, limits, &mut EveryStep));
    }

    #[test]
    fn a_file_with_its_own_marks_gives_the_same_output_in_those_marks(text in texts()) {
        let marks = Marks::new(OTHER_MARKS, Dialect::thimbleby()).unwrap();
        let file = format!("gpm903: marks={OTHER_MARKS}\n{}", marks.respell(&text));
        let (usual, own) = (expand(&text, &mut Unobserved), expand(&file, &mut Unobserved));
        prop_assert_eq!(&own, &(marks.respell(&usual.0), usual.1));
        prop_assert_eq!(own, expand(&file, &mut Warnings::default()));
    }
}
