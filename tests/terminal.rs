//! The program at a pseudo-terminal.

#![cfg(unix)]

mod common;

use common::{BINARY, Folder};
use rexpect::session::PtySession;
use rstest::rstest;
use std::process::Command;

/// Long, since a busy machine must not fail a test; none waits for it unless it has failed.
const TIMEOUT_MS: u64 = 60_000;

/// The line editor sends this each time that it starts to read.
const READY: &str = "\x1b[?2004h";

/// The answer to a line that must print nothing.
const QUIET: &str = "";

struct Terminal(PtySession);

impl Terminal {
    fn start(folder: &Folder, arguments: &[&str], has_colour: bool) -> Self {
        let mut command = Self::command(BINARY, folder);
        command
            .args(arguments)
            .env("NO_COLOR", if has_colour { "" } else { "1" });
        Self::spawn(command)
    }

    fn command(program: &str, folder: &Folder) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(folder.path(""))
            .env("TERM", "xterm")
            .env("XDG_STATE_HOME", folder.path("state"));
        for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "CI"] {
            command.env_remove(variable);
        }
        command
    }

    fn spawn(command: Command) -> Self {
        Self(rexpect::session::spawn_command(command, Some(TIMEOUT_MS)).unwrap())
    }

    fn repl(folder: &Folder) -> Self {
        let mut terminal = Self::start(folder, &[], false);
        terminal.see(READY);
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Waits for `text`, and gives what came before it.
    #[track_caller]
    fn see(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// Types a line. Its answer must hold `expected`, which may be `QUIET` or start with `error: `.
    #[track_caller]
    fn enter(&mut self, line: &str, expected: &str) {
        self.press(&format!("{line}\r"));
        self.see("\x1b[?2004l");
        let answer = self.see(READY);
        let is_as_expected = match expected.strip_prefix("error: ") {
            Some(cause) => answer.contains("error: ") && answer.contains(cause),
            None if expected == QUIET => answer.trim().is_empty(),
            None => answer.contains(expected) && !answer.contains("error: "),
        };
        assert!(is_as_expected, "{line} gave {answer:?}");
    }
}

#[rstest]
#[case::general(&[
    (":help", ":why LINE"),
    (":load lib.gpm", QUIET),
    ("$A,<one", QUIET),
    ("two>;", "(one\r\ntwo)"),
    (":expect no", "error: not as expected"),
    (":use calculus", QUIET),
    ("$D,$X;;", "D/DX X = 1"),
    (":undo", QUIET),
    (":undo", QUIET),
    ("$X;", "error: UNDEFINED MACRO"),
    (":marks [:]<>?", QUIET),
    ("[A:x]", "(x)"),
    (":dialect fred", QUIET),
    ("*A,y;", "(y)"),
    (":stpe", "error: did you mean :step?"),
])]
#[case::chains(&[
    ("$DEF,A,1;", QUIET),
    (":env save one", QUIET),
    ("$DEF,A,2;", QUIET),
    (":env", "hidden"),
    (":env list", "1 definition"),
    (":env diff one", "+ A  <2>"),
    (":env write two.gpm", QUIET),
    (":env use one", QUIET),
    (":show A", "  1"),
    (":load two.gpm", QUIET),
    ("$A;", "2"),
])]
#[case::stepping(&[
    (":debug lib.gpm", "enter DEF"),
    (":continue", "finished"),
    (":debug $B;", "enter B"),
    (":step", "enter A <1>"),
    (":stack", "#0 B"),
    (":next", "A gave (1)"),
    ("", "enter A <2>"),
    (":frame 0", "defined at lib.gpm"),
    (":finish", "B gave (1)(2)"),
    (":back 2", "enter A <2>"),
    (":abort", QUIET),
    (":step", "error: nothing is running"),
])]
#[case::stopping(&[
    (":load lib.gpm", QUIET),
    (":break A if 1=2", "1: break"),
    ("$B;$SET,A,;", "enter A <2>"),
    (":watch A", "2: watch"),
    (":continue", "is updated"),
    (":reverse", "breakpoint 1"),
    (":delete", QUIET),
    (":continue", "(1)(2)"),
    (":why 1:2", "was given it in item 1"),
    (":trace B", QUIET),
    ("$B;", "ENTERED (B)"),
    (":untrace B", QUIET),
    (":env", "<$A,1;$A,2;>"),
])]
#[case::a_fault_is_a_stop(&[
    ("$DEF,A,<$BAR,/,1,?1;>;$A,0;", "error: division by zero"),
    (":stack", "#0 A <0>"),
    (":back", "enter BAR"),
    (":abort", QUIET),
    ("$DEFINED,A;", "0"),
])]
#[case::the_903(&[
    (":asm 15 2052  5 KEY  15 6144  8 ;+0  KEY +0", "5 words"),
    (":list", "15 2052"),
    (":punch out.raw", QUIET),
    (":run", QUIET),
    ("x", "dynamic stop"),
    (":regs", "120"),
    (":set KEY=7", QUIET),
    (":mem KEY", "+7"),
    (":tape", "1 row"),
    (":reader out.raw", QUIET),
    (":boot out.raw", "error: end of its tape"),
])]
#[case::lowl(&[
    (":lowl scripts/lowl/factors.lwl", "words"),
    (":run", "Number?"),
    ("15", "3 x 5"),
])]
#[case::a_paste_says_what_it_left(&[
    ("\x1b[200~$DEF,A,1;\n$X;\n$DEF,B,2;\n\n$B;\x1b[201~", "error: with 2 lines not run, from `$DEF,B,2;`"),
    ("$DEFINED,A;$DEFINED,B;", "10"),
])]
fn every_command_works(#[case] dialogue: &[(&str, &str)]) {
    let folder = Folder::with_shipped_files().with("lib.gpm", "$DEF,A,<(?1)>;$DEF,B,<$A,1;$A,2;>;");
    let mut terminal = Terminal::repl(&folder);
    dialogue
        .iter()
        .for_each(|(line, expected)| terminal.enter(line, expected));
    terminal.press(":quit\r");
    terminal.0.exp_eof().unwrap();
}

#[rstest]
#[case::a_command(":dial\t", "bgpm")]
#[case::an_argument(":help calcu\t", "DERIVATIVE")]
#[case::a_macro("$UPP\t,abc;", "ABC")]
#[case::a_path(":load a lon\t", "loaded")]
#[case::an_escaped_path(":load a\\ lon\t", "loaded")]
fn tab_completes(#[case] keys: &str, #[case] expected: &str) {
    Terminal::repl(&Folder::empty().with("a long name.gpm", "loaded")).enter(keys, expected);
}

#[test]
fn a_call_is_hinted_and_its_brackets_are_matched() {
    let folder = Folder::empty();
    let mut terminal = Terminal::start(&folder, &[], true);
    terminal.see(READY);
    terminal.press("$MOD,");
    terminal.see("n,m: The remainder");
    terminal.press("<1>");
    terminal.see("\x1b[7;33m<\x1b[0m1\x1b[7;33m>");
}

#[test]
fn a_users_library_is_completed_and_hinted() {
    let library = "$REM,<\n## GREETING,name\n## Says hello. Politely.\n>;$DEF,GREETING,<Hi ?1>;";
    let folder = Folder::empty().with("lib.gpm", library);
    let mut terminal = Terminal::repl(&folder);
    terminal.enter(":load lib.gpm", QUIET);
    terminal.press("$GREE\t,");
    terminal.see("name: Says hello.");
    terminal.enter("Ada;", "Hi Ada");
}

#[test]
fn lines_that_are_typed_ahead_are_all_obeyed() {
    let folder = Folder::empty();
    let mut terminal = Terminal::repl(&folder);
    terminal.press("$DEF,A,900;\r$DEF,B,3;\r$ADD,$A;,$B;;\r");
    terminal.see("903\r\n");
}

#[test]
fn history_outlasts_the_session() {
    let folder = Folder::empty();
    Terminal::repl(&folder).enter("$ADD,900,3;", "903");
    Terminal::repl(&folder).enter("\x1b[A", "903");
}

#[test]
fn ctrl_c_stops_an_expansion_and_not_the_repl() {
    let folder = Folder::empty();
    let mut terminal = Terminal::repl(&folder);
    terminal.press("$NOTE,$LEN,off;;$FOR,I,1,9999999999,;\r");
    terminal.see("MONITOR: (3)");
    terminal.press("\x03");
    terminal.see("interrupted");
    terminal.see(READY);
    terminal.enter(":stack", "#0 FOR");
    terminal.enter(":abort", QUIET);
    terminal.enter("$UNFINISHED,", QUIET);
    terminal.press("\x03");
    terminal.see(READY);
    terminal.enter("$ADD,1,2;", "3");
}

#[rstest]
#[case("expand", "expanding: ")]
#[case("run", "running: ")]
fn a_long_run_shows_progress(#[case] command: &str, #[case] progress: &str) {
    let folder = Folder::empty().with("endless", "$USE,core;$FOR,I,1,9999999999,;");
    assert!(
        !Terminal::start(&folder, &[command, "endless"], false)
            .see(progress)
            .contains("error")
    );
}

#[test]
fn an_error_starts_its_own_line() {
    let folder = Folder::empty().with("wrong", "so far$X;");
    assert_eq!(
        Terminal::start(&folder, &["expand", "wrong"], false).see("error"),
        "so far\r\n"
    );
}

#[test]
fn a_lowl_program_converses() {
    let folder = Folder::with_shipped_files();
    let mut terminal = Terminal::start(&folder, &["lowl", "scripts/lowl/factors.lwl"], false);
    terminal.see("Number? ");
    terminal.press("91\n");
    assert!(terminal.see("Number? ").contains("91 = 7 x 13"));
}

#[rstest]
#[case("TERM", "xterm", true)]
#[case("TERM", "dumb", false)]
#[case("NO_COLOR", "1", false)]
#[case("CLICOLOR", "0", false)]
fn colour_follows_the_conventions(
    #[case] variable: &str,
    #[case] value: &str,
    #[case] has_colour: bool,
) {
    let folder = Folder::empty().with("wrong", "$X;");
    let mut command = Terminal::command(BINARY, &folder);
    command.args(["expand", "wrong"]).env(variable, value);
    let message = Terminal::spawn(command).see("trace back");
    assert_eq!(message.contains('\x1b'), has_colour);
}

#[test]
fn colour_can_be_forced_into_a_pipe() {
    let folder = Folder::empty().with("wrong", "$X;");
    let mut command = Terminal::command(BINARY, &folder);
    command.args(["expand", "wrong"]).env("CLICOLOR_FORCE", "1");
    assert!(command.output().unwrap().stderr.contains(&0x1b));
}

#[rstest]
fn only_results_go_to_a_redirected_output(#[values("xterm", "dumb")] term: &str) {
    let folder = Folder::empty();
    let mut command = Terminal::command("sh", &folder);
    command
        .args(["-c", "exec \"$0\" > log", BINARY])
        .env("TERM", term);
    let mut terminal = Terminal::spawn(command);
    terminal.see("gpm> ");
    terminal.press("$ADD,900,3;$NOTE,$LEN,four;;\n");
    terminal.see("MONITOR: (4)");
    terminal.see("gpm> ");
    terminal.press(":quit\n");
    terminal.0.exp_eof().unwrap();
    assert_eq!(folder.read("log"), "903\n");
}

#[test]
fn ctrl_c_cancels_an_open_entry_at_a_dumb_terminal() {
    let folder = Folder::empty();
    let mut command = Terminal::command(BINARY, &folder);
    command.env("TERM", "dumb");
    let mut terminal = Terminal::spawn(command);
    terminal.see("gpm> ");
    terminal.press("$UNFINISHED,\n");
    terminal.see("...> ");
    terminal.press("\x03");
    terminal.see("gpm> ");
    terminal.press("$ADD,900,3;\n");
    assert_eq!(terminal.see("gpm> ").trim(), "903");
}

#[test]
fn ctrl_c_breaks_into_scan_and_keeps_the_program() {
    let folder = Folder::empty();
    let mut terminal = Terminal::start(&folder, &["scan"], false);
    terminal.see(READY);
    for line in ["10 AT \"--\"", "20 PRINT \"got \", L1", "RUN"] {
        terminal.enter(line, QUIET);
    }
    terminal.enter("four", "got 4");
    terminal.press("\x03");
    terminal.see("break");
    terminal.see(READY);
    // Each word now takes 131071 turns of a loop, and the text has more words than a test has time for.
    for line in [
        "15 LET L21=131071",
        "16 LET N1=0",
        "30 LET N1=N1+1",
        "40 IF N1<131071 THEN GOTO 30",
    ] {
        terminal.enter(line, QUIET);
    }
    folder.write("long.txt", "word ".repeat(1_000_000));
    terminal.press("RUN FROM long.txt\r");
    terminal.see("got 4");
    terminal.press("\x03");
    terminal.see("break");
    terminal.see(READY);
    terminal.enter("TEXT", "40 IF N1 < 131071 THEN GOTO 30");
    terminal.enter("RUN", QUIET);
    terminal.press("\x04");
    terminal.see("scan> ");
    terminal.press("QUIT\r");
    terminal.0.exp_eof().unwrap();
}
