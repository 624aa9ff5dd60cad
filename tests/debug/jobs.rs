//! A command line does the same under a tool as it does alone.

use crate::{assert_has, debug, project};
use rstest::rstest;

#[rstest]
#[case("expand menu.gpm")]
#[case("expand row.gpm use.gpm use.gpm")]
#[case("expand --dialect bgpm quit.gpm quit.gpm")]
#[case("expand -D ROW=(?2?1) use.gpm")]
#[case("expand -I inc --use core deep.gpm")]
#[case("expand --marks [:]{}% --dialect gpm marks.gpm")]
#[case("expand --encoding koi8-r koi.gpm")]
#[case("ml1 menu.ml1")]
#[case("ml1 switch.ml1 row.gpm")]
#[case("sap menu.sap")]
#[case("sap --reader texts.sap tape.sap")]
#[case("lowl scripts/lowl/words.lwl --input words.txt --store 16K")]
#[case("sim --load count.sir --jump START --jump START")]
#[case("sim --load copy.sir --jump 8 --reader a.raw --reader b.raw")]
fn the_output_is_the_same(#[case] line: &str) {
    let folder = project()
        .with("quit.gpm", "a[eof]b")
        .with("use.gpm", "$ROW,a,b;\n")
        .with("deep.gpm", "$INCLUDE,part.gpm;\n")
        .with("inc/part.gpm", "$ADD,1,2;")
        .with("marks.gpm", "[DEF:A:{%1%1}][A:x]\n")
        .with("koi.gpm", b"$LEN,\xc4\xc1;\xc4\n")
        .with("switch.ml1", "one\nMCSET S10=2\ntwo\n")
        .with("texts.sap", "T <;30 x>;\n")
        .with("tape.sap", "replace T=R;\nT\n")
        .with("words.txt", "one two two\n")
        .with(
            "copy.sir",
            "< 15 2048  15 6148  4 +0  15 2048  15 6148  8 ;+0\n",
        )
        .with("a.raw", "A")
        .with("b.raw", "B");
    let debugged = debug(&folder, line, ":continue\n").output();
    let alone = folder.run(&line.split(' ').collect::<Vec<_>>()).output();
    let is_output = |line: &&str| {
        let starts = [" ", "#", "finished", "dynamic stop"];
        !starts.iter().any(|it| line.starts_with(it))
    };
    let debugged: String = debugged.lines().skip(1).filter(is_output).collect();
    assert_eq!(
        debugged,
        alone.lines().filter(is_output).collect::<String>()
    );
    assert!(!debugged.is_empty());
}

#[test]
fn a_tape_that_is_torn_off_is_read_from_memory() {
    let folder = project()
        .with("punch.sir", "4 +65  15 6144  8 ;+0\n")
        .with("next.sir", "< 4 +0  15 2048  1 +1  15 6148  8 ;+0\n");
    let line = "sim --load punch.sir --jump 8 --tear-off t.raw --load next.sir --reader t.raw";
    assert_has(&debug(&folder, line, ":continue\n").output(), "\nB\n");
    assert!(!folder.path("t.raw").exists());
}

#[rstest]
#[case("expand --sandbox menu.gpm", "--sandbox allows only")]
#[case("expand --max-steps 7 menu.gpm", "STEP LIMIT")]
#[case("expand add.gpm", "UNDEFINED MACRO")]
#[case("ml1 bad.ml1", "P99")]
#[case("sap bad.sap", "nowhere")]
#[case("asm bad.sir", "NOWHERE")]
#[case("asm --expand bad.sir", "NOWHERE")]
#[case("sim --max-steps 5 --load count.sir --jump START", "5 instructions")]
fn the_fault_is_the_same(#[case] line: &str, #[case] cause: &str) {
    let folder = project()
        .with("add.gpm", "$ADD,1,2;")
        .with("bad.ml1", "MCSET P99=1\n")
        .with("bad.sap", "modify nowhere)1 <;30 x>;\n30 y\n")
        .with("bad.sir", "8 NOWHERE\n");
    assert_has(
        &folder.run(&line.split(' ').collect::<Vec<_>>()).message(1),
        cause,
    );
    assert_has(&debug(&folder, line, ":continue\n").stderr, cause);
    if !line.starts_with("asm --expand") {
        let words: Vec<_> = ["profile"].into_iter().chain(line.split(' ')).collect();
        assert_has(&folder.run(&words).message(1), cause);
    }
}

#[rstest]
#[case("expand -o out --depfile other menu.gpm")]
#[case("ml1 -o out -d other menu.ml1")]
#[case("sap -o out menu.sap")]
#[case("asm -o out count.sir")]
#[case("lowl --emit sir -o out scripts/lowl/hanoi.lwl")]
#[case("sim --punch out --load count.sir --jump START --tear-off other")]
fn no_output_file_is_written(#[case] line: &str, #[values("debug", "profile")] tool: &str) {
    let folder = project().with("out", "old");
    let words: Vec<_> = [tool].into_iter().chain(line.split(' ')).collect();
    folder.pipe(&words, ":continue\n").output();
    assert_eq!(folder.read("out"), "old");
    assert!(!folder.path("other").exists());
}

#[rstest]
#[case("menu.gpm", "#0 enter INCLUDE")]
#[case("-I . --use core menu.gpm", "#0 enter INCLUDE")]
#[case("menu.ml1 -o out.sir", "#0 enter MCSKIP")]
#[case("menu.sap", "#0 enter replace")]
#[case("count.sir", "#0 at 8 START")]
#[case("scripts/lowl/hanoi.lwl", "#0 at 8")]
#[case("count.bin", "#0 at 8181")]
fn a_file_stands_for_its_command(#[case] line: &str, #[case] stop: &str) {
    let folder = project();
    folder
        .run(&["asm", "count.sir", "-o", "count.bin"])
        .output();
    assert_has(&debug(&folder, line, "").output(), stop);
}

#[rstest]
#[case("exapnd menu.gpm", "did you mean expand?")]
#[case("nosuch.gpm", "nosuch.gpm: no such file")]
#[case("expand", "standard input cannot be both")]
#[case("expand --nosuch menu.gpm", "--nosuch")]
fn a_wrong_line_is_refused(#[case] line: &str, #[case] cause: &str) {
    assert_has(&debug(&project(), line, "").message(2), cause);
}

#[rstest]
#[case("-D N=5 -D M=6", "$N;$M;", "56\n")]
#[case("-I inc", "$INCLUDE,part.gpm;", "part\n")]
#[case("--dialect ml1", "MCLENG(abc)", "3\n")]
#[case("--marks [:]{}%", "[ADD:1:2]", "3\n")]
#[case("--use calculus", "$D,$X;;", "D/DX X = 1\n")]
fn the_prompt_and_run_take_the_flags_of_expand(
    #[case] flags: &str,
    #[case] text: &str,
    #[case] expected: &str,
) {
    let folder = project().with("inc/part.gpm", "part").with("a.repl", text);
    let flags: Vec<_> = flags.split(' ').collect();
    assert_eq!(folder.pipe(&flags, text).output(), expected);
    for words in [
        [&["run", "a.repl"], &flags[..]],
        [&flags[..], &["run", "a.repl"]],
    ] {
        assert_eq!(folder.run(&words.concat()).output(), expected);
    }
}

#[test]
fn a_flag_that_the_language_lacks_is_refused() {
    let message = project().run(&["--dialect", "ml1", "-D", "A=1"]).message(2);
    assert_eq!(message, "error: ml1 does not take -D\n");
}
