//! m4 among files and other programs.

use crate::common::{BINARY, Folder};
use rstest::rstest;
use std::process::Command;

/// Standard output and standard error together, with `m4` a link on the path.
fn shell(folder: &Folder, script: &str) -> Vec<u8> {
    let script = format!("exec 2>&1; ln -sf '{BINARY}' m4; PATH=$PWD:$PATH; {script}");
    let mut command = Command::new("sh");
    command
        .args(["-c", &script])
        .current_dir(folder.path(""))
        .output()
        .unwrap()
        .stdout
}

#[rstest]
#[case::link(
    "echo 'len(a,b)' | ./m4",
    "./m4:stdin:1: Warning: excess arguments to builtin `len' ignored\n1\n"
)]
#[case::help_for_autoconf("m4 --help | grep -c reload-state", "1\n")]
#[case::search_path("mkdir d; echo __file__ >d/f; M4PATH=none:d m4 f", "d/f\n")]
#[case::output_and_messages_in_order("echo 'a errprint(b)c' | m4", "a bc\n")]
#[case::debug_file_is_appended_to(
    "echo old >t; echo 'len(a)' | m4 -tlen --debugfile=t; cat t",
    "1\nold\nm4trace: -1- len\n"
)]
#[case::command_reads_on_in_a_file(
    "printf 'a syscmd(read x; echo $x)len(b)\\nlen(cd)' >f; m4 <f",
    "a len(b)\n2"
)]
#[case::exit_leaves_the_rest_of_a_file("echo 'a m4exit(0)b' >f; (m4; cat) <f", "a b\n")]
#[case::answers_each_line(
    "mkfifo p; (echo 'len(ab)'; read x <p; echo \"$x$x\") | m4 | (read x; echo $x >p; cat)",
    "22\n"
)]
#[case::temporary_file("ls $(echo 'mkstemp(t-XX)' | m4) | wc -c", "9\n")]
#[case::full_disk(
    "echo a | m4 >/dev/full; echo $?",
    "m4: write error: No space left on device\n1\n"
)]
#[case::closed_pipe("echo \"define(a,\\`b a')a\" | m4 | head -c 3", "b b")]
fn in_a_shell(#[case] script: &str, #[case] printed: &str) {
    assert_eq!(
        String::from_utf8_lossy(&shell(&Folder::empty(), script)),
        printed
    );
}

#[rstest]
#[case("define(`f', `incr($1)')\nx f(a)\n", &["m4:f:2: non-numeric argument", "2 | x f(a)", "#0 f  (called at f:2:3)"])]
#[case("`a' `b `c'\nd\n", &["m4:f:1: ERROR: end of file in string", "--> f:1:5", "gpm903 debug m4 f"])]
#[case(b"\xFF\xFEa\0", &["warning: this input is UTF-16"])]
fn a_terminal_is_told_more(#[case] text: impl AsRef<[u8]>, #[case] parts: &[&str]) {
    let (folder, mut command) = (Folder::empty().with("f", text), Command::new(BINARY));
    command
        .args(["m4", "f"])
        .current_dir(folder.path(""))
        .env("NO_COLOR", "1");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    let shown = terminal.exp_eof().unwrap();
    assert!(parts.iter().all(|part| shown.contains(part)), "{shown}");
}

#[test]
fn bytes_are_not_decoded() {
    let folder = Folder::empty().with("f", b"\xEF\xBB\xBFa\r\n\xE9 len(\xFF\xFE)\r");
    assert_eq!(shell(&folder, "m4 f"), b"\xEF\xBB\xBFa\r\n\xE9 2\r");
}

#[test]
fn a_token_may_lie_across_two_blocks_of_a_file() {
    let text = "changequote(<<,>>)changecom(/*,*/)<<a<<b>>>>/*len(c)*/len(<<d,e>>)dnl f\ng";
    for cut in 0..text.len() {
        let padding = ".".repeat((16 << 10) - cut);
        let output = Folder::empty()
            .with("f", format!("{padding}{text}"))
            .run(&["m4", "f"])
            .output();
        assert_eq!(&output[padding.len()..], "a<<b>>/*len(c)*/3g");
    }
}

#[test]
fn a_frozen_file_carries_the_state() {
    let text = "changequote([,])changecom(;)pushdef([v],1)pushdef([v],2)define([size],defn([len]))undefine([len])divert(2)held divert(1)";
    let folder = Folder::empty();
    assert_eq!(folder.pipe(&["m4", "-F", "s.m4f"], text).output(), "");
    let run = folder.pipe(
        &["m4", "-R", "s.m4f"],
        "v popdef([v])v size(ab) len(ab) divnum ; v\n",
    );
    assert_eq!(run.output(), "2 1 2 len(ab) 1 ; v\nheld ");
    assert!(
        folder
            .read("s.m4f")
            .ends_with("T1,1\nv1\nT1,1\nv2\nD2,5\nheld \nD1,0\n\n# End of frozen state file\n")
    );
}

#[rstest]
#[case("V2\n", 63, "1: frozen file version 2 greater than max supported of 1")]
#[case("T1,1\nab\n", 1, "1: expecting character `V' in frozen file")]
#[case("V1\n\nT1,1\nabc\n", 1, "4: expecting line feed in frozen file")]
#[case("V1\nT1,5\nab", 1, "2: premature end of frozen file")]
#[case("V1\nT3,9\na\nbc\nd\n", 1, "3: premature end of frozen file")]
#[case("V1\nD1,9\na\nb\n", 1, "2: premature end of frozen file")]
#[case("V1\nT99999999999,1\n", 1, "2: integer overflow in frozen file")]
fn a_bad_frozen_file_is_refused(#[case] text: &str, #[case] status: i32, #[case] message: &str) {
    let run = Folder::empty().with("s", text).run(&["m4", "-Rs"]);
    assert_eq!(run.message(status), format!("m4:s:{message}\n"));
}

#[rstest]
#[case(
    "syscmd(touch made)",
    "cannot run `touch made': --sandbox allows no commands"
)]
#[case(
    "esyscmd(touch made)",
    "cannot run `touch made': --sandbox allows no commands"
)]
#[case(
    "mkstemp(made)",
    "cannot write `made': --sandbox allows only the files named on the command line"
)]
#[case(
    "debugfile(made)",
    "cannot write `made': --sandbox allows only the files named on the command line"
)]
#[case(
    "sinclude(f)",
    "cannot open `f': --sandbox allows only the files named on the command line"
)]
#[case(
    "undivert(f)",
    "cannot open `f': --sandbox allows only the files named on the command line"
)]
fn the_sandbox_refuses(#[case] text: &str, #[case] message: &str) {
    let folder = Folder::empty().with("f", text);
    assert_eq!(
        folder.run(&["m4", "--sandbox", "f"]).message(1),
        format!("m4:f:1: {message}\n")
    );
    assert!(
        folder
            .run(&["check", "m4", "--sandbox", "f"])
            .message(1)
            .contains(message)
    );
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}
