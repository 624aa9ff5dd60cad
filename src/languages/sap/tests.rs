//! REPLACE and MODIFY as the debugger sees them: points and frames.

use super::Sap;
use crate::engine::{Engine, Limits, MAX_ITEMS_SHOWN, MacroEngine, MemoryHost, PointKind};
use crate::languages::test_points::{BREAK, WATCH, engines_at_stops};
use rstest::rstest;

const BREAK_IF: PointKind = PointKind::Break {
    condition_item: Some(1),
};

fn stops(program: &str, kind: PointKind, name: &str, item: &str) -> Vec<Sap> {
    let (mut sap, mut host) = (Sap::new(Limits::default()), MemoryHost::default());
    sap.start(host.sources.add_text("test", program));
    engines_at_stops((sap, host), kind, name, item)
}

#[rstest]
#[case::replacement(BREAK, "A", "replace A <;1>, a <;2>;\n30 A : 30 a")]
#[case::numbered(BREAK, "Mod 17", "replace Mod17 <;1>;\nMod17")]
#[case::long(
    BREAK,
    "Abcdefghij1",
    "replace Abcdefghij1 <;1>, Abcdefghij2 <;2>;\nAbcdefghij1\nAbcdefghij2"
)]
#[case::ignored(BREAK, "PATCH", "PATCH")]
#[case::modification(BREAK, "L)", "modify L)1 <;+1>;\nL) +2")]
#[case::blank_in_a_label(BREAK, "L )", "modify L)1 <;+1>;\nL) +2")]
#[case::statement(BREAK, "REPLACE", "replace A <;1>;")]
#[case::statement_in_capitals(BREAK, "modify", "MODIFY L)0 <;+1>;")]
#[case::introduced(WATCH, "Mod17", "replace Mod 17 <;1>;")]
#[case::modification_introduced(WATCH, "L)", "modify L)1 <;+1>;\nreplace L <;2>;")]
#[case::named_like_a_statement(WATCH, "Modify", "replace Modify <;1>;")]
fn every_kind_of_name_fires(#[case] kind: PointKind, #[case] name: &str, #[case] program: &str) {
    assert_eq!(stops(program, kind, name, "").len(), 1);
}

#[test]
fn a_condition_tests_the_whole_parameter() {
    let long = "x".repeat(3000);
    let program = format!("replace F <p; 30 p>;\nF({long}1)\nF({long}2)");
    assert_eq!(stops(&program, BREAK_IF, "F", &format!("{long}2")).len(), 1);
}

#[rstest]
#[case(BREAK, "17", "`17` is neither an identifier nor a label such as L)")]
#[case(BREAK, "A B", "`A B` is neither an identifier nor a label such as L)")]
#[case(
    BREAK,
    "MOVE(a)",
    "`MOVE(a)` is neither an identifier nor a label such as L)"
)]
#[case(WATCH, "L)1", "`L)1` is neither an identifier nor a label such as L)")]
#[case(WATCH, "", "`` is neither an identifier nor a label such as L)")]
#[case(BREAK_IF, "K)", "a modification has no parameters to test")]
#[case(BREAK, "L", "a modification is named with its bracket: L)")]
#[case(BREAK, "move", "case matters in a name; did you mean MOVE?")]
#[case(WATCH, "l)", "case matters in a name; did you mean L)?")]
#[case(
    WATCH,
    "from",
    "from is a parameter of MOVE, so it is never entered and never changes"
)]
fn a_point_that_cannot_fire_is_refused(
    #[case] kind: PointKind,
    #[case] name: &str,
    #[case] reason: &str,
) {
    let program = "replace MOVE <from; 30 from>;\nmodify L)1 <;+1>;\nMOVE(1)";
    let sap = &stops(program, BREAK, "MOVE", "")[0];
    assert_eq!(sap.check_point(kind, name), Err(reason.into()));
}

#[test]
fn items_are_whole() {
    let formals: Vec<String> = (0..=MAX_ITEMS_SHOWN)
        .map(|number| format!("p{number}"))
        .collect();
    let mut items = formals.clone();
    items[0] = "é".repeat(3000);
    let introduction = format!("F <{};{}>", formals.join(","), items[0]);
    let program = format!("replace {introduction};\nF({})", items.join(","));
    let call = &stops(&program, BREAK, "F", "")[0];
    assert_eq!(call.items(0), items);
    assert_eq!(call.frame(0).items.len(), MAX_ITEMS_SHOWN);
    assert_eq!(
        stops(&program, BREAK, "replace", "")[0].items(0),
        [introduction]
    );
}

/// `rest` is the program from the point of scan of the outermost frame, on entry to `name`.
#[rstest]
#[case::start_of_a_text("replace F <; 30 A>;\nF", "F", Some("30 A>;\nF"))]
#[case::after_a_call("replace G <;1>, F <;30 G+2>;\nF", "G", Some("+2>;\nF"))]
#[case::end_of_a_text("replace Gé <;1>, F <;30 Gé>;\nF", "Gé", Some("é>;\nF"))]
#[case::empty_text("replace F <;>;\nF", "F", None)]
fn a_frame_knows_where_its_point_of_scan_was_written(
    #[case] program: &str,
    #[case] name: &str,
    #[case] rest: Option<&str>,
) {
    let scan = stops(program, BREAK, name, "")[0].frame(0).scan.unwrap();
    let found = scan
        .span
        .map(|span| &program[span.start.offset() as usize..]);
    assert_eq!(found, rest);
}
