//! Selecting frames, and the values in them.

use crate::{assert_has, debug, headings, project};
use rstest::rstest;

#[test]
fn up_and_down_pass_over_hidden_frames_and_stop_at_the_ends() {
    let folder = project().with("a.gpm", "$DEF,SQ,<$MUL,?1,?1;>;$MAP,SQ,<3>;");
    let script = ":b MUL\n:c\n:up\n:up\n:up\n:down 9\n:down\n";
    let output = debug(&folder, "a.gpm --use core", script).output();
    let name = |line: &&str| line.split(' ').nth(2).unwrap_or_default().to_owned();
    let names: Vec<_> = headings(&output)[2..].iter().map(name).collect();
    assert_eq!(names, ["MUL", "SQ", "MAP", "MAP", "MUL", "MUL"]);
    assert_has(&output, "this is the outermost frame");
    assert_has(&output, "this is the innermost frame");
}

#[rstest]
#[case("menu.gpm", "[?2?1]$LEN,?0;", "[2tea]3")]
#[case("menu.gpm", "$DEF,Z,1;$ROW,$Z;,?1;", "1=tea")]
#[case("menu.ml1", "[%A2.%A1.]", "[2tea]")]
#[case("menu.ml1", "?1", "tea")]
#[case("menu.sap", "30 p", "30 tea")]
#[case("menu.sap", "?2", "a")]
fn print_has_the_items_of_the_frame(#[case] job: &str, #[case] text: &str, #[case] value: &str) {
    let script = format!(":until ROW\n:print {text}\n:expect {value}\n");
    let output = debug(&project(), job, &script).output();
    assert!(output.ends_with(&format!("\n{value}\n")), "{output}");
}

#[test]
fn print_follows_the_selection_and_changes_nothing() {
    let script = ":until 5\n:p ?1\n:expect a\n:up\n:p ?1$SET,ROW,x;\n:expect milk\n:c\n";
    assert_has(
        &debug(&project(), "menu.gpm", script).output(),
        "milk=a=b\ncake=4\n",
    );
}

#[rstest]
#[case(":until ROW\n:p ?3\n", 2, "there is no item 3; the frame has 2 items")]
#[case(":until ROW\n:p $NO;\n", 1, "UNDEFINED MACRO")]
#[case(":undisplay 4\n", 2, "there is no display 4")]
fn a_value_that_is_not_there(#[case] script: &str, #[case] status: i32, #[case] cause: &str) {
    assert_has(
        &debug(&project(), "menu.gpm", script).message(status),
        cause,
    );
}

#[test]
fn a_display_is_printed_at_each_stop() {
    let script = ":display N\n:b LOOP\n:c\n:c\n:undisplay 1\n:back\n";
    let output = debug(&project(), "count.sir", script).output();
    let values: Vec<_> = output.lines().filter(|it| it.starts_with("1: N")).collect();
    assert_eq!(values, ["1: N = 0", "1: N = 2", "1: N = 1"]);
}

#[test]
fn a_call_is_underlined_on_each_of_its_lines() {
    let folder = project().with("a.gpm", "one\n\t$LEN,a\n  b; two\nthree\nfour\n");
    assert_eq!(
        debug(&folder, "a.gpm", "").output(),
        "a.gpm:2:2\n 1 | one\n 2 |     $LEN,a\n   |     ^^^^^^\n 3 |   b; two\n   |   ^^\n \
         4 | three\n#0 enter LEN <a\\n  b>\n   output so far: one\\n\\t\n"
    );
}
