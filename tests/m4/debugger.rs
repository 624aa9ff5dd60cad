//! m4 under the debugger.

use crate::common::Folder;
use rstest::rstest;

fn debug(text: impl AsRef<[u8]>, script: &str) -> String {
    Folder::empty()
        .with("f.m4", text)
        .pipe(&["debug", "f.m4"], script)
        .output()
}

#[track_caller]
fn assert_in_order(printed: &str, parts: &[&str]) {
    parts
        .iter()
        .fold(printed, |rest, part| match rest.split_once(part) {
            Some((_, after)) => after,
            None => panic!("{part} is missing or out of order in:\n{printed}"),
        });
}

#[test]
fn a_frame_lasts_until_its_result_is_read() {
    let text = "define(`outer', `<inner(`$1!')>')\ndefine(`inner', `len($1)')\nouter(ab)\n";
    let printed = debug(
        text,
        ":break f.m4:2\n:continue\n:continue\n:stack\n:up\n:print [$1]\n:finish\n",
    );
    let stack = [
        "#2 len <ab!>  (called at f.m4:2:18)",
        "#1 inner <ab!>  (called at f.m4:1:19",
        "#0 outer <ab>  (called at f.m4:3:1",
    ];
    assert_in_order(
        &printed,
        &[&stack[..], &["[ab!]", "#1 inner gave 3"]].concat(),
    );
}

#[test]
fn a_loop_shows_its_first_turn_and_its_latest() {
    let text = "define(`f', `ifelse($1, 0, `len()', `f(decr($1))')')f(1000)";
    let printed = debug(text, ":break len\n:continue\n:stack\n");
    assert_in_order(
        &printed,
        &[
            "#4 len",
            "#3 ifelse",
            "#2 f <0>",
            "1998 tail calls folded",
            "#1 ifelse",
            "#0 f <1000>",
        ],
    );
}

#[rstest]
#[case::argument("define(`f', `$1')f(`!')", &["written here", "f.m4:1:21", "was given it as item 1"])]
#[case::all_arguments("define(`f', `shift($@)')f(a,!)", &["f.m4:1:29", "f, called", "shift, called"])]
#[case::shared_list("define(`f', `ifelse($#,1,$1,`f(shift($@))')')f(1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9,!)", &["f.m4:1:102"])]
#[case::defn("define(`v', `!')defn(`v')", &["f.m4:1:14", "stored it in v", "took it from v"])]
#[case::wrapped("m4wrap(`!')", &["f.m4:1:9", "saved it for the end of the input"])]
#[case::diverted("define(`f', `divert(1)!divert')f", &["f.m4:1:23", "diversion 1 held it", "it was diverted during", "#0 f"])]
#[case::computed("define(`f', `translit(a, a, !)')f", &["computed here", "f.m4:1:14"])]
#[case::command("syscmd(`echo !')", &["computed here", "f.m4:1:1"])]
fn why_follows_text(#[case] text: &str, #[case] parts: &[&str]) {
    assert_in_order(
        &debug(text, ":continue\n:why 1\n"),
        &[&["`!` at 1:1"], parts].concat(),
    );
}

#[test]
fn a_command_runs_once_and_not_before_its_time() {
    let folder = Folder::empty().with(
        "f.m4",
        "len()\nesyscmd(`echo ran >>log; wc -l <log')len()\ndefine(`later')",
    );
    let listed = folder.pipe(&["debug", "f.m4"], ":list later\n").output();
    assert!(listed.contains("define(`later')"), "{listed}");
    assert!(!folder.path("log").exists());
    let script = ":goto 2\n:continue\n:why 2\n:back 5\n:tree\n:profile\n:continue\n";
    folder.pipe(&["debug", "f.m4"], script).output();
    assert_eq!(folder.read("log"), "ran\n");
}

#[test]
fn bytes_that_are_not_text_keep_their_places() {
    let printed = debug(
        b"\xE9\r\nsubstr(\xC3\xA9,0,1)substr(\xC3\xA9,1)len(\xFF)!",
        ":step 3\n:back\n:continue\n:why 2:3\n",
    );
    assert_in_order(&printed, &["?", "é1!", "`!` at 2:3", "f.m4:2:31"]);
}

#[test]
fn a_written_chain_is_m4_source() {
    let folder = Folder::empty();
    let typed = ":dialect m4\nchangequote([,])pushdef([v],[`])pushdef([v],2)define([size],defn([len]))undefine([len],[define])\n:env write c.m4\n";
    folder.pipe(&["run", "-"], typed).output();
    let run = folder.pipe(
        &["m4", "c.m4", "-"],
        "v popdef([v])v size(ab) len(ab) define(a)",
    );
    assert_eq!(run.output(), "2 ` 2 len(ab) define(a)");
}

#[test]
fn a_configure_script_is_read_after_its_library() {
    let folder = Folder::empty()
        .with("ac/m4sugar/m4sugar.m4", "changequote([,])")
        .with("ac/m4sugar/m4sh.m4", "")
        .with("ac/autoconf/autoconf.m4", "define([AC_ONE], [AM_TWO])")
        .with("aclocal.m4", "define([AM_TWO], [2])")
        .with("configure.ac", "AC_ONE\n");
    let mut command = assert_cmd::Command::new(crate::common::BINARY);
    command
        .current_dir(folder.path(""))
        .env("AC_MACRODIR", "ac")
        .args(["profile", "configure.ac"]);
    let printed = String::from_utf8(command.output().unwrap().stdout).unwrap();
    assert_in_order(&printed, &["AC_ONE", "ac/autoconf/autoconf.m4:1"]);
    assert_in_order(&printed, &["AM_TWO", "aclocal.m4:1"]);
}

#[test]
fn a_chain_in_format_1_still_loads() {
    let folder = Folder::empty().with("c.m4", include_str!("chain-format-1.m4"));
    let script = ":load c.m4\ndefn([a]) popdef([a])a l(xyz) eval(1)\n";
    assert_eq!(
        folder.pipe(&[], script).output(),
        "the dialect is now m4, as the chain's was\n[2,$1] 1 3 eval(1)\n"
    );
}

#[test]
fn a_chain_loads_without_its_last_newline() {
    let folder = Folder::empty().with("c.m4", include_str!("chain-format-1.m4").trim_end());
    let printed = folder.pipe(&[], ":load c.m4\nl(xyz)\n").output();
    assert!(printed.ends_with("\n3\n"), "{printed}");
}

#[test]
fn a_saved_chain_keeps_the_returns_in_its_texts() {
    let script = ":continue\n:env write c.m4\n:load c.m4\nlen(defn(`a')) len(defn(`b'))\n";
    let printed = debug("define(`a', `x\r\ny')define(`b', ``\r\n'')dnl\n", script);
    assert!(printed.ends_with("\n4 4\n"), "{printed}");
}

#[test]
fn help_shows_a_call_as_m4_writes_it() {
    let printed = debug("dnl\n", ":help changequote\n:help __line__\n");
    assert_in_order(&printed, &["\nchangequote(open, close)\n", "\n__line__\n"]);
}
