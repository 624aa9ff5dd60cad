//! Reading the output, and going back to where it came out.

use crate::{assert_has, debug, headings, project};
use rstest::rstest;

#[rstest]
#[case("menu.gpm", "4:6", "`a` at 4:6", " 4 | milk=a=b\n")]
#[case("menu.ml1", "2:6", "`a` at 2:6", " 2 | milk=a\n")]
#[case("menu.sap", "4", "`3` at 4:1", " 4 | 30 milk : 20 b\n")]
#[case("count.sir", "1", "`A` at 1:1", " 1 | A\n")]
fn goto_ends_the_output_at_that_step(
    #[case] job: &str,
    #[case] place: &str,
    #[case] character: &str,
    #[case] last_line: &str,
    #[values("", ":c\n")] first: &str,
) {
    let output = debug(&project(), job, &format!("{first}:goto {place}\n:output\n")).output();
    assert_has(&output, &format!("{character} has just come out"));
    assert!(output.ends_with(last_line), "{output}");
}

#[test]
fn goto_passes_points_and_repeats_no_note() {
    let folder = project().with("a.gpm", "$NOTE,once;a\n$LEN,b;\n$NOTE,never;");
    let run = debug(&folder, "a.gpm", ":b LEN\n:goto 2\n:goto 1\n:goto 2\n");
    assert_eq!(
        headings(&run.stdout).last(),
        Some(&"#0 LEN gave 1  (for <b>)")
    );
    assert_eq!(run.stderr.matches("once").count(), 1);
    assert!(!run.stderr.contains("never"));
}

#[rstest]
#[case("", "#0 ADD gave 5  (for <2> <3>)")]
#[case(":prelude show\n", "BAR gave 5  (for <+> <2> <3>)")]
fn goto_stops_in_a_library_only_if_that_is_shown(#[case] first: &str, #[case] heading: &str) {
    let folder = project().with("a.gpm", "$ADD,2,3; and more");
    let output = debug(&folder, "a.gpm --use core", &format!("{first}:goto 1\n")).output();
    assert!(
        headings(&output).last().unwrap().ends_with(heading),
        "{output}"
    );
}

#[test]
fn goto_finds_its_step_in_a_long_run() {
    let folder = project().with("a.gpm", "$DEF,L,<?1\n>;$FOR,I,1,30000,<$L,$I;;>;");
    let output = debug(&folder, "a.gpm --use core", ":goto 29999\n:goto 12345\n").output();
    let given = |line: &&str| line.rsplit_once("for ").unwrap().1.to_owned();
    let items: Vec<_> = headings(&output)[1..].iter().map(given).collect();
    assert_eq!(items, ["<29999>)", "<12345>)"]);
}

#[rstest]
#[case(":goto 99", "the last output has 5 lines")]
#[case(":goto 1:99", "line 1 of the last output has 5 characters")]
#[case(":c\n:output 9", "the last output has 5 lines")]
#[case(":c\n:output 3 2", "2 comes before 3")]
#[case(":find x", "there has been no output yet")]
fn a_place_that_is_not_there(#[case] script: &str, #[case] cause: &str) {
    assert_has(&debug(&project(), "menu.gpm", script).message(2), cause);
}

#[rstest]
#[case(":c\n:find a=", " 3:3 | tea=2\n 4:6 | milk=a=b\n")]
#[case(":c\n:find 2\\nmilk", " 3:5 | tea=2\n")]
#[case(":c\n:find zebra", "it is not in the output\n")]
#[case(":c\n:goto 3\n:find cake", " 5:1 (later) | cake=4\n")]
#[case(":c\n:output 2 3", " 2 |\n 3 | tea=2\n")]
#[case(":until 5\n$LEN,ab;\n:p x\n:output 3", " 3 | tea=2\n")]
fn reading_the_output(#[case] script: &str, #[case] expected: &str) {
    let output = debug(&project(), "menu.gpm", script).output();
    assert!(output.ends_with(expected), "{output}");
}

#[test]
fn why_leads_from_a_computed_character_to_the_users_line() {
    let library = "$DEF,BAR2,<$CHAR,124;>;!\n$DEF,ROW,<$BAR2; ?1>;!\n";
    let folder = project().with("row.gpm", library);
    let output = debug(&folder, "menu.gpm", ":c\n:why 3\n").output();
    assert!(
        output.ends_with(
            "it came out during, innermost first:\n  \
             #2 CHAR <124>  (called at row.gpm:1:12)\n  \
             #1 BAR2  (called at row.gpm:2:11, defined at row.gpm:1:1)\n  \
             #0 ROW <tea> <2>  (called at menu.gpm:4:1, defined at row.gpm:2:1)\n"
        ),
        "{output}"
    );
}

#[test]
fn why_gives_the_instruction_on_the_903() {
    let output = debug(&project(), "count.sir", ":c\n:why 1:2\n").output();
    assert_has(
        &output,
        "`A` at 1:2 was output by the 903, here\n --> count.sir:8:8",
    );
    assert_has(&output, "15 6148  (called at count.sir:4:1)");
}
