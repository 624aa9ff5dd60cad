//! `:why`, in and after a run that is too long to keep the origins of all its text.

use crate::{assert_has, debug, project};
use rstest::rstest;

/// `$T,15;` takes over 390,000 steps, and gives nothing.
const MACROS: &str =
    "$DEF,T,<$COND,?1,0,,<$T,>$BAR,-,?1,1;<;$T,>$BAR,-,?1,1;<;>;>;$DEF,KEEP,<$DEF,A,?1;>;!\n";

fn why(line: &str, script: &str) -> String {
    let folder = project().with("a.gpm", format!("{MACROS}{line}"));
    debug(&folder, "a.gpm", script).output()
}

#[rstest]
#[case::later_line(":c\n$A;\n")]
#[case::copied_by_another_line(":c\n$DEF,B,$A;;\n$B;\n")]
#[case::at_a_stop(":b LEN\n:c\n$A;\n")]
#[case::saved_from_an_aborted_run(":b LEN\n:c\n:env save k\n:abort\n:env use k\n$A;\n")]
fn a_late_definition_keeps_its_origins(#[case] script: &str) {
    let output = why("$T,15;$KEEP,late;$LEN,;", &format!("{script}:why 1:2\n"));
    assert_has(&output, "`a` at 1:2 was written here");
    assert_has(&output, "a.gpm:2:14");
}

#[test]
fn a_late_number_is_traced_to_its_call() {
    let output = why("$T,15;$KEEP,$BAR,+,1,2;;", ":c\n$A;\n:why 1\n");
    assert_has(&output, "`3` at 1:1 was computed here");
    assert_has(&output, "a.gpm:2:13");
}

#[test]
fn every_call_is_listed_however_long_the_text_waited() {
    let output = why("$T,15;$KEEP,x$T,15;;$T,15;$A;", ":c\n:why 1\n");
    assert_has(&output, "a.gpm:2:13");
    assert_has(
        &output,
        "  KEEP, called at a.gpm:2:7, was given it in item 1\n  \
           DEF, called at a.gpm:1:73, kept it as the text of A\n  \
           A, called at a.gpm:2:27, had it in its text\n",
    );
}

#[test]
fn a_mark_of_several_bytes_does_not_shift_the_origins_after_it() {
    let output = why("$DEF,A,<<$xy>>;", ":c\n:marks §,;<>?!\n§A;\n:why 1:2\n");
    assert_has(&output, "`x` at 1:2 was written here");
    assert_has(&output, "a.gpm:2:11");
}

#[test]
fn text_that_waits_for_a_long_import_keeps_its_origins() {
    let text = format!("{MACROS}$T,15;$KEEP,x$IMPORT,lib;y;$A;");
    let folder = project().with("a.gpm", &text);
    let folder = folder.with("lib", "dropped$T,10;");
    let output = debug(&folder, "a.gpm", ":c\n:why 1:1\n:why 1:2\n").output();
    assert_has(&output, "a.gpm:2:13");
    assert_has(&output, "a.gpm:2:26");
}
