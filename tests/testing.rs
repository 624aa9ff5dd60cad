//! `gpm903 test`, the expectations, and the descriptions in a user's library.

mod common;

use common::{Folder, Run};
use rstest::rstest;

const LIBRARY: &str = "$REM,<
## GREET,name,[title]
## Greets someone. It is polite.
## > $GREET,Ada;
## = Hello, Ada
## > $DEF,GREET,gone;$GREET;
## = gone
## > $GREET,Ada,Lady;
## = Hello, Lady
## = Ada
>;!
$DEF,GREET,<Hello, $COND,$ARGC;,2,<$ARG,2;
>,;?1>;!
";

fn test(script: &str) -> Run {
    Folder::empty().with("a.repl", script).run(&["test"])
}

#[rstest]
#[case("$NOTE,n;Hi!\n:expect Hi\n:expect-note (n)\n", 2, 0)]
#[case("a\n:expect b\n:expect a\nc\n:expect d\n", 1, 2)]
#[case(
    "$DIV,1,0;\n\n:# why\n:expect-fault by zero\n:expect-fault INVALID CALL: div\n",
    2,
    0
)]
#[case(
    "$NOTE,n;$X;\n:expect-note n\n:expect-fault\n$LEN,a;\n:expect 1\n",
    3,
    0
)]
#[case(
    "$X,word;\n:expect-fault word\nok\n:expect-fault\n:expect-note\n",
    0,
    3
)]
#[case("$X;\n:expect-fault\nok\n:expect-fault\n", 1, 1)]
#[case("$X;\n:expect \nok\n:expect ok\n", 1, 1)]
#[case("a\n:expect a\n$X;\nb\n:expect b\n", 1, 1)]
#[case("a\n:expect a\n$X;\n", 1, 1)]
#[case(":nope\na\n:expect a\n", 0, 1)]
#[case(":debug $LEN,a;$X;\n:continue\n:expect-fault UNDEFINED\n", 1, 0)]
#[case(":debug $LEN,a;$X;\n:continue\n", 0, 1)]
#[case(":asm 4 NOWHERE\n:expect-fault NOWHERE\n", 1, 0)]
#[case(":dialect ml1\nMCGO L0\n:expect-fault llegal\n", 1, 0)]
#[case("a\n:expect-file missing\n:expect a\n", 1, 1)]
fn expectations_are_counted(#[case] script: &str, #[case] passed: u32, #[case] failed: u32) {
    let run = test(script);
    assert_eq!(
        run.stdout,
        format!("{passed} passed, {failed} failed\n"),
        "{}",
        run.stderr
    );
    assert_eq!(
        (run.status, run.stderr.is_empty()),
        (i32::from(failed > 0), failed == 0)
    );
    let as_script = Folder::empty().pipe(&["run", "-"], script);
    assert_eq!(as_script.status == 0, failed == 0, "{}", as_script.stderr);
}

#[test]
fn a_failure_shows_the_lines_at_the_first_difference() {
    let lines = |changed| {
        (1..=40).map(move |n| {
            if n % 15 == 0 {
                format!("{changed}\n")
            } else {
                format!("{n}\n")
            }
        })
    };
    let folder = Folder::empty()
        .with("t/a.repl", ":load page\n:expect-file page.out\n")
        .with("t/page", lines("new").collect::<String>())
        .with("t/page.out", lines("old").collect::<String>());
    assert_eq!(
        folder.run(&["test", "t"]).message(1),
        "error: the last output is not as expected
 --> t/a.repl:2:14
  |
2 | :expect-file page.out
  |              ^^^^^^^^
  |
  = note: at 15:1 the output has `n`, where `o` was expected
at line 15, - expected and + output:
 13
 14
-old
+new
 16
 17

"
    );
}

#[test]
fn an_unexpected_fault_is_shown_and_ends_only_its_own_script() {
    let folder = Folder::empty()
        .with("a.repl", "$DEF,A,1;\n$X;\nnot run\n")
        .with("sub/b.repl", "$DEFINED,A;\n:expect 0\n")
        .with(".hidden/c.repl", ":nope\n");
    let run = folder.run(&["test", ".", "sub/b.repl"]);
    assert_eq!(run.stdout, "1 passed, 1 failed\n");
    assert!(
        run.stderr
            .starts_with("error: UNDEFINED MACRO\n --> a.repl:2:1\n"),
        "{}",
        run.stderr
    );
    assert!(
        run.stderr
            .ends_with("a.repl:2: the script was stopped here\n\n"),
        "{}",
        run.stderr
    );
}

#[test]
fn update_writes_only_what_differs_and_never_an_input_or_a_failed_output() {
    let script = "new\n:expect-file out/new\n:expect-file old\n:expect-file same\n\
                  half$X;\n:expect-file kept\n:load page\n:expect-file page\n";
    let folder = Folder::empty()
        .with("t/a.repl", script)
        .with("t/page", "$LEN,a;");
    let folder = folder
        .with("t/old", "old")
        .with("t/same", "new\r\n")
        .with("t/kept", "whole");
    let run = folder.run(&["test", "--update"]);
    assert_eq!(
        run.stdout,
        "updated t/out/new\nupdated t/old\n3 passed, 2 failed\n"
    );
    let texts =
        ["out/new", "old", "same", "kept", "page"].map(|it| folder.read(&format!("t/{it}")));
    assert_eq!(texts, ["new", "new", "new\r\n", "whole", "$LEN,a;"]);
}

#[rstest]
#[case("nope", "cannot read nope: no such file or folder")]
#[case(
    "plain.gpm",
    "there is no test in plain.gpm: no .repl script, and no `## >` example"
)]
fn a_path_with_no_test_is_refused(#[case] path: &str, #[case] cause: &str) {
    let run = Folder::empty()
        .with("plain.gpm", "text")
        .run(&["test", path]);
    assert_eq!(run.message(2), format!("error: {cause}\n"));
}

#[rstest]
#[case(LIBRARY, "3 passed, 0 failed", "")]
#[case(&LIBRARY.replace("= gone", "= here"), "2 passed, 1 failed", "lib.gpm:6:6")]
#[case(&LIBRARY.replace("$GREET,Ada;", "$GREET;"), "2 passed, 1 failed", "called at lib.gpm:4:6")]
#[case(&format!("{LIBRARY}$X;"), "0 passed, 1 failed", "UNDEFINED MACRO")]
#[case(
    "## F\n## > $F;\n",
    "0 passed, 1 failed",
    "lib.gpm:2: this example is not inside a REM"
)]
#[case(
    "gpm903: marks=[|]{}~\n[REM|{\n## B|text\n## > [B|a, b]\n## = <b>a, b</b>\n}][DEF|B|{<b>~1</b>}]",
    "1 passed, 0 failed",
    ""
)]
fn the_examples_of_a_library_are_run(
    #[case] library: &str,
    #[case] summary: &str,
    #[case] message: &str,
) {
    let run = Folder::empty()
        .with("lib.gpm", library)
        .run(&["test", "lib.gpm"]);
    assert_eq!(run.stdout.trim(), summary, "{}", run.stderr);
    assert!(run.stderr.contains(message), "{}", run.stderr);
}

#[test]
fn help_describes_the_definition_in_force() {
    let help = |script: &str| {
        Folder::empty()
            .with("lib.gpm", LIBRARY)
            .pipe(&[], script)
            .output()
    };
    let page = help("$IMPORT,lib.gpm;\n:help GREET\n");
    let start = "$GREET,name,[title];\n  Greets someone. It is polite.\n\n  gpm> $GREET,Ada;\n  Hello, Ada\n";
    assert!(
        page.starts_with(start) && page.ends_with("It is defined at lib.gpm:12:1\n"),
        "{page}"
    );
    assert!(!help(":load lib.gpm\n$DEF,GREET,other;\n:help GREET\n").contains("Greets"));
    let typed = help("$REM,<\n## F\n## Does f.\n## > $F;\n>;\n$DEF,F,;\n:help F\n");
    assert!(typed.starts_with("$F;\n  Does f.\n"), "{typed}");
}
