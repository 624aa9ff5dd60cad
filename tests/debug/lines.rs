//! Breakpoints on lines, and listings.

use crate::{assert_has, debug, places, project};
use rstest::rstest;

const PROGRAM: &str = "$DEF,BUMP,<10 ?1\n>;!\n$PROGRAM,<\n$VAR,N,5;\n\
    $SUB,SHOW,<\n$PRINTNUM,N;\n>;\n$BUMP,N;\n4 +7  4 +8\n$CALL,SHOW;\n$BUMP,N;\n$PRINTNUM,N;\n>;\n";

#[rstest]
#[case::gpm("menu.gpm", "menu.gpm:5", &["menu.gpm:5:11", "menu.gpm:5:1"])]
#[case::not_yet_included("menu.gpm", "row.gpm:1", &["row.gpm:1:1"])]
#[case::with_a_column("menu.gpm", "menu.gpm:6:9", &["menu.gpm:6:1"])]
#[case::in_the_current_file("menu.gpm", "6", &["menu.gpm:6:1"])]
#[case::ml1("menu.ml1", "menu.ml1:5", &["menu.ml1:5:1", "menu.ml1:5:10"])]
#[case::sap("menu.sap", "menu.sap:5", &["menu.sap:5:1"])]
#[case::sir("count.sir", "count.sir:3", &["count.sir:3:6", "count.sir:3:6"])]
#[case::sim("sim --load count.sir --jump START", "count.sir:6", &["count.sir:6:5"])]
fn a_line_stops_each_time(#[case] job: &str, #[case] line: &str, #[case] expected: &[&str]) {
    let script = format!(":break {line}\n") + &":continue\n".repeat(expected.len() + 1);
    let output = debug(&project(), job, &script).output();
    assert_eq!(places(&output), expected, "{output}");
    assert!(!output.contains("moved"), "{output}");
}

#[test]
fn a_line_of_lowl_stops_at_its_statement() {
    let (folder, file) = (project(), "scripts/lowl/hanoi.lwl");
    let text = folder.read(file);
    let line = text.lines().position(|it| it.contains("GOSUB")).unwrap() + 1;
    let output = debug(&folder, file, &format!(":b hanoi.lwl:{line}\n:c\n")).output();
    assert!(
        places(&output)[0].starts_with(&format!("{file}:{line}:")),
        "{output}"
    );
}

#[rstest]
#[case("menu.gpm", 2, 4)]
#[case("late.ml1", 4, 5)]
#[case("menu.sap", 2, 4)]
#[case("count.sir", 2, 3)]
fn a_line_with_no_call_moves(#[case] file: &str, #[case] asked: u32, #[case] found: u32) {
    let late = "MCSKIP MT,<>\nMCDEF A AS a\nMCDEF NEVER AS <\nplain\nA>\n";
    let folder = project().with("late.ml1", late);
    assert_has(
        &debug(&folder, file, &format!(":break {file}:{asked}\n")).output(),
        &format!("1: break {file}:{found}  (moved from line {asked}, which has no call)"),
    );
}

#[rstest]
#[case("nosuch.gpm:1", "nosuch.gpm: no such file")]
#[case("menu.gpm:99", "there is no line menu.gpm:99; the last is 6")]
#[case("plain.gpm:1", "there is no call and no instruction at plain.gpm:1")]
#[case("x.gpm:1", "that file may be a/x.gpm or b/x.gpm")]
fn a_line_that_cannot_stop_is_refused(#[case] line: &str, #[case] cause: &str) {
    let folder = project()
        .with("both.gpm", "$INCLUDE,a/x.gpm;$INCLUDE,b/x.gpm;")
        .with("a/x.gpm", "$LEN,a;")
        .with("b/x.gpm", "$LEN,b;")
        .with("plain.gpm", "text\n");
    let run = debug(&folder, "both.gpm", &format!(":break {line}\n"));
    assert_has(&run.message(2), cause);
}

#[test]
fn a_macro_may_still_have_a_colon_in_its_name() {
    let output = project()
        .pipe(&[], ":break a:1\n$DEF,a:1,x;$a:1;\n")
        .output();
    assert_has(&output, "#0 enter a:1");
}

#[test]
fn a_line_stops_long_after_origins_are_last_tracked() {
    let text = "$DEF,F,<$COND,?1,50000,<\n$BAR,+,1,1;>,;>;\n$FOR,I,1,50000,<$F,$I;;>;\n";
    let folder = project().with("long.gpm", text);
    let output = debug(&folder, "long.gpm --use core", ":b long.gpm:2\n:c\n").output();
    assert_eq!(places(&output), ["long.gpm:2:1"]);
}

#[rstest]
#[case("BUMP", &["p.gpm:8:1", "p.gpm:11:1"])]
#[case("PRINTNUM", &["p.gpm:6:1", "p.gpm:12:1"])]
#[case("SUB", &["p.gpm:6:1"])]
#[case("p.gpm:1", &["p.gpm:8:1", "p.gpm:11:1"])]
#[case("p.gpm:9", &["p.gpm:9:1"])]
#[case("p.gpm:10", &["p.gpm:10:1"])]
fn a_point_stops_at_the_code_that_macros_wrote(#[case] point: &str, #[case] expected: &[&str]) {
    let folder = project().with("p.gpm", PROGRAM);
    let script = format!(":c\n:break {point}\n") + &":c\n".repeat(expected.len() + 1);
    let output = debug(&folder, "asm --expand --use sir p.gpm", &script).output();
    let lines = |places: &[&str]| -> Vec<String> {
        places
            .iter()
            .map(|it| it.rsplit_once(':').unwrap().0.into())
            .collect()
    };
    assert_eq!(lines(&places(&output)), lines(expected), "{output}");
    assert_has(&output, "dynamic stop");
}

#[test]
fn the_listing_of_a_program_names_the_innermost_call() {
    let folder = project().with("p.gpm", PROGRAM);
    let output = debug(&folder, "asm --expand --use sir p.gpm", ":c\n:list\n").output();
    let call_beside = |word: &str| {
        let line = output
            .lines()
            .find(|it| it.contains('&') && it.contains(word));
        line.unwrap().split_once("p.gpm:").unwrap().1.to_owned()
    };
    assert_eq!(call_beside("10 N"), "8:1  $BUMP,N;");
    assert_eq!(call_beside("11 SHOW"), "10:1  $CALL,SHOW;");
    assert_eq!(call_beside(" N      +5"), "4:1  $VAR,N,5;");
}

#[rstest]
#[case("menu.gpm", "", " 6 | $ROW,cake,4;")]
#[case("menu.gpm", "4", " 4 | $ROW,tea,2;")]
#[case("menu.gpm", "ROW", "row.gpm\n 1 | $DEF,ROW,<?1=?2>;!")]
#[case("menu.gpm", "row.gpm", "row.gpm\n 1 | $DEF,ROW")]
#[case("menu.ml1", "ROW", " 4 | ROW(tea,2)")]
#[case("count.sir", "", ">    8  &")]
#[case("count.sir", "LOOP LOOP", "    10  &")]
#[case("count.sir", "count.sir:10", " 10 | N +0")]
fn a_listing(#[case] job: &str, #[case] argument: &str, #[case] part: &str) {
    let output = debug(&project(), job, &format!(":list {argument}\n")).output();
    assert_has(&output, part);
}
