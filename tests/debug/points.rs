//! Counting hits, passing over them, and conditions.

use crate::{assert_has, debug, headings, places, project};
use rstest::rstest;

#[rstest]
#[case(":b ROW\n:c 3\n", &["breakpoint 1, hit 3"])]
#[case(":b ROW\n:ignore 1 2\n:c\n", &["breakpoint 1, hit 3"])]
#[case(":b ROW\n:c 2\n:rc\n:c\n", &["breakpoint 1, hit 2", "breakpoint 1", "breakpoint 1, hit 2"])]
#[case(":tb ROW\n:c\n:c\n", &["breakpoint 1"])]
#[case(":b ROW\n:disable 1\n:c\n", &[])]
#[case(":b ROW\n:disable\n:enable ROW\n:c\n", &["breakpoint 1"])]
#[case(":b ROW\n:b ROW if 1=tea\n:delete 1 2\n:c\n", &[])]
fn hits(
    #[case] script: &str,
    #[case] expected: &[&str],
    #[values("gpm", "ml1", "sap")] language: &str,
) {
    let output = debug(&project(), &format!("menu.{language}"), script).output();
    let mut hits = headings(&output);
    hits.retain(|line| line.starts_with("breakpoint"));
    assert_eq!(hits, expected, "{output}");
}

#[test]
fn the_list_of_points_has_their_states() {
    let script = ":b ROW\n:tb menu.gpm:6\n:watch X\n:c 2\n:ignore ROW 5\n:disable 3\n:break\n";
    assert!(debug(&project(), "menu.gpm", script).output().ends_with(
        "1: break ROW  (hit 2 times, ignores 5 more hits)\n\
         2: break menu.gpm:6  (temporary)\n\
         3: watch X  (disabled)\n"
    ));
}

#[rstest]
#[case("menu.gpm", "ROW if $COND,?1,cake,1,0;", "#0 enter ROW <cake> <4>")]
#[case(
    "menu.gpm",
    "menu.gpm:5 if $COND,?1,milk,yes,;",
    "#0 enter ROW <milk> <a=b>"
)]
#[case("menu.ml1", "ROW if MCSUB(%A2.,2,2)", "#0 enter ROW <milk> <ROW(a,b)>")]
#[case("count.sir", "LOOP if N=1", "#0 at 10 LOOP")]
fn a_condition_may_be_text(#[case] job: &str, #[case] point: &str, #[case] stop: &str) {
    for moves in [
        format!(":b {point}\n:c\n"),
        format!(":c\n:b {point}\n:reverse\n"),
    ] {
        let output = debug(&project(), job, &moves).output();
        let last = headings(&output).pop().unwrap();
        assert!(last.starts_with(stop), "{output}");
        assert_has(&output, "breakpoint 1\n");
    }
}

#[test]
fn a_condition_with_a_fault_stops_and_says_why() {
    let output = debug(&project(), "menu.gpm", ":b ROW if $NO;\n:c\n").output();
    assert_has(
        &output,
        "breakpoint 1, whose condition failed:\nerror: UNDEFINED MACRO",
    );
    assert_eq!(places(&output), ["menu.gpm:4:1"]);
}

#[test]
fn a_condition_that_the_903_cannot_test_is_refused() {
    let run = debug(&project(), "count.sir", ":b count.sir:3 if NOPE=1\n");
    assert_has(&run.message(2), "the program has no label NOPE");
}

#[rstest]
#[case("menu.gpm", "6", "menu.gpm:6:1")]
#[case("menu.gpm", "menu.gpm:2", "menu.gpm:4:1")]
#[case("menu.ml1", "ROW", "menu.ml1:4:1")]
#[case("count.sir", "count.sir:8", "count.sir:8:1")]
fn until_leaves_no_point(#[case] job: &str, #[case] place: &str, #[case] expected: &str) {
    let output = debug(&project(), job, &format!(":until {place}\n:break\n:c\n")).output();
    assert_eq!(places(&output), [expected]);
    assert_has(&output, "no points are set");
}

#[test]
fn a_name_that_the_run_never_defines_is_remarked_on() {
    let output = debug(&project(), "menu.gpm", ":b ROW\n:b RWO\n:until ROWS\n").output();
    assert_has(
        &output,
        "1: break ROW\n2: break RWO  (not defined yet; did you mean ROW?)\n",
    );
    assert_has(
        &output,
        "until ROWS  (not defined yet; did you mean ROW?)\n",
    );
}
