//! Every breakpoint and watch can fire.

use super::ready;
use crate::engine::{Change, Engine, Event, EventKind, MacroEngine, Observer, PointKind};
use crate::languages::gpm::{DIALECTS, Dialect, Marks};
use crate::source::Position;
use rstest::rstest;
use std::ops::Range;

/// Waits for one name, and lets every other step be skipped, as the debugger does in a long run.
#[derive(Default)]
struct Point {
    name: &'static str,
    entries: usize,
    changes: Vec<Change>,
    /// A change is shown at the next step, so one must follow.
    awaits_step: bool,
}

impl Observer for Point {
    const TRACKS_TEXT: bool = false;

    fn pauses_at(&mut self, event: &impl Event) -> bool {
        self.entries +=
            usize::from(event.kind() == EventKind::Enter && event.name() == self.name.as_bytes());
        self.awaits_step = false;
        false
    }

    fn may_skip_steps(
        &mut self,
        _: u64,
        may_call: impl Fn(&[u8]) -> bool,
        _: impl Fn(&Range<Position>) -> bool,
    ) -> bool {
        !may_call(self.name.as_bytes())
    }

    fn on_change(&mut self, name: &[u8], change: Change) {
        if name == self.name.as_bytes() {
            self.changes.push(change);
            self.awaits_step = true;
        }
    }
}

/// Runs `text` to its end or its first fault.
fn watch(dialect: &'static Dialect, name: &'static str, text: &str) -> Point {
    let (mut gpm, mut host) = ready(dialect, text);
    for kind in [
        PointKind::Watch,
        PointKind::Break {
            condition_item: Some(1),
        },
    ] {
        assert_eq!(gpm.check_point(kind, name), Ok(()));
    }
    let mut point = Point {
        name,
        ..Point::default()
    };
    drop(gpm.run(&mut host, &mut point));
    point
}

#[test]
fn every_builtin_is_entered() {
    for dialect in &DIALECTS {
        let marks = Marks::of(dialect);
        for (name, _) in dialect.builtins {
            let call = marks.respell(&format!("${name},+,1,2,3;"));
            assert_eq!(watch(dialect, name, &call).entries, 1, "{call}");
        }
    }
}

#[rstest]
fn no_shortcut_skips_a_breakpoint(#[values("BAR", "COND", "LEG", "T")] name: &'static str) {
    let text = "$DEF,T,<(?1)>;$DEF,M,<$BAR,+,?1,1;$COND,?1,1,a,b;$LEG,?1,a,b,c;>;".to_owned()
        + &"$M,1;$T,x;".repeat(100);
    assert_eq!(watch(Dialect::thimbleby(), name, &text).entries, 100);
}

#[rstest]
#[case("thimbleby", "A", "$DEF,A,1;$UPDATE,A,2;$SET,A,34;", &[Change::Defined, Change::Updated, Change::Updated])]
#[case("thimbleby", "A", "$LEN,$DEF,A,1;;", &[Change::Defined, Change::Ended])]
#[case("thimbleby", "A", "$DEF,T,t;$T,$DEF,A,1;;", &[Change::Defined, Change::Ended])]
#[case("thimbleby", "A", "$CAPTURE,c;$WITHIN,c,<$DEF,A,1;>;", &[Change::Defined, Change::Ended])]
#[case("thimbleby", "A", "$USE,core;$FOR,A,1,1,;", &[Change::Defined, Change::Ended])]
#[case("thimbleby", "A", "$USE,core;$DEF,A,1;$INC,A;", &[Change::Defined, Change::Updated])]
#[case("thimbleby", "ADD", "$USE,core;$SET,ADD,x;", &[Change::Defined, Change::Updated])]
#[case("thimbleby", "BAR", "$DEF,BAR,x;", &[Change::Defined])]
#[case("bgpm", "A", r"[def\A\1][set\A\2]", &[Change::Defined, Change::Updated])]
fn every_change_is_reported(
    #[case] dialect: &str,
    #[case] name: &'static str,
    #[case] text: &str,
    #[case] changes: &[Change],
) {
    let point = watch(Dialect::named(dialect).unwrap(), name, text);
    assert_eq!((&point.changes[..], point.awaits_step), (changes, false));
}
