//! Trees and profiles.

use crate::{assert_has, debug, project};
use rstest::rstest;

/// The lines after the last that has `cue`.
fn after<'a>(output: &'a str, cue: &str) -> &'a str {
    let (_, rest) = output
        .rsplit_once(cue)
        .unwrap_or_else(|| panic!("{output}"));
    rest.split_once('\n').unwrap().1
}

#[rstest]
#[case(
    "$LEN,$LEN,ab;$LEN,c;;",
    "",
    "LEN <21> → 2\n├ LEN <ab> → 2\n└ LEN <c> → 1\n"
)]
#[case("$LEN,$LEN,$LEN,a;;;", "1", "LEN <1> → 1 [+2]\n")]
#[case("$ADD,1,2;", "", "ADD <1> <2> → 3\n")]
#[case(
    "$LEN,a;$LEN,b;$LEN,c;$LEN,d;$LEN,$ABS,1;;$ABS,2;$LEN,f;",
    "",
    "LEN <a> → 1\nLEN <b> → 1\nLEN <c> → 1\n… LEN × 2 [+1]\nABS <2> → 2\nLEN <f> → 1\n"
)]
#[case("text", "", "the run makes no call\n")]
fn a_tree(#[case] text: &str, #[case] depth: &str, #[case] expected: &str) {
    let folder = project().with("a.gpm", text);
    let run = debug(
        &folder,
        "a.gpm --use core",
        &format!(":p cue\n:tree {depth}\n"),
    );
    let tree = after(&run.stdout, "cue").replace("  a.gpm:1", "");
    assert_eq!(tree, expected);
}

#[test]
fn a_tree_at_a_stop_has_the_calls_in_progress() {
    let output = debug(&project(), "menu.gpm", ":until 5\n:tree\n").output();
    assert!(
        output.ends_with(
            "ROW <milk> <> (collecting)  menu.gpm:5\n└ ROW <a> <b> (in progress)  menu.gpm:5\n"
        ),
        "{output}"
    );
}

#[test]
fn a_deep_recursion_has_a_bounded_tree_and_bounded_stacks() {
    let text = "$DEF,D,<$COND,?1,0,,<$D,>$BAR,-,?1,1;<;>;>;$D,20000;";
    let folder = project().with("a.gpm", text);
    let run = debug(&folder, "a.gpm", ":tree 99999\n:profile --folded stacks\n");
    assert_has(&run.stdout, "later calls, with no room");
    assert_has(&run.stderr, "some stacks were too deep");
    let steps = |line: &str| line.rsplit_once(' ').unwrap().1.parse::<u64>().unwrap();
    assert_eq!(
        folder.read("stacks").lines().map(steps).sum::<u64>(),
        120_008
    );
    assert_has(&run.stdout, "120008 steps in all");
}

#[rstest]
#[case("menu.gpm", "    4    8      8      19  ROW      row.gpm:1\n")]
#[case("menu.ml1", "    4    8     24      19  ROW     menu.ml1:3\n")]
#[case("menu.sap", "    3    6      6      41  ROW      menu.sap:1\n")]
#[case("count.sir", "    2   10     10       2  SAY        count.sir:7\n")]
fn the_tool_and_the_command_give_one_profile(#[case] file: &str, #[case] row: &str) {
    let folder = project();
    let table = folder.run(&["profile", file]).output();
    assert_has(&table, row);
    for script in [":profile\n", ":c\n:profile\n"] {
        assert!(debug(&folder, file, script).output().ends_with(&table));
    }
}

#[test]
fn each_definition_of_a_name_has_its_row_and_a_stack_has_one_line() {
    let text = "$DEF,A,<$LEN,x;>;$A;\n$DEF,A,<$LEN,y;>;$A;$DEF,<a;b>,;$<a;b>;";
    let folder = project().with("a.gpm", text);
    let table = folder.run(&["profile", "a.gpm"]).output();
    assert_eq!(table.matches("  A  ").count(), 2, "{table}");
    assert_eq!(
        folder.run(&["profile", "--folded", "-", "a.gpm"]).output(),
        "A 4\nA;LEN 4\nDEF 6\na:b 2\n"
    );
}

#[test]
fn a_profile_takes_standard_input() {
    let folder = project();
    assert_has(
        &folder.pipe(&["profile", "expand"], "$LEN,a;").output(),
        "2 steps in all",
    );
    let words = ["lowl", "scripts/lowl/words.lwl"];
    let stats = folder
        .pipe(&[&words[..], &["--stats"]].concat(), "a b\n")
        .message(0);
    let profile = folder
        .pipe(&[&["profile"], &words[..]].concat(), "a b\n")
        .output();
    let steps = profile.lines().last().unwrap().split(' ').next().unwrap();
    assert_has(&stats, &format!("{steps} instructions"));
}

#[test]
fn the_stacks_never_replace_an_input() {
    let folder = project();
    let message = folder
        .run(&["profile", "--folded", "row.gpm", "menu.gpm"])
        .message(2);
    assert_has(&message, "row.gpm");
    assert_eq!(folder.read("row.gpm"), "$DEF,ROW,<?1=?2>;!\n");
}
