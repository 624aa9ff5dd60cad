//! The program at a pseudo-terminal.

#![cfg(unix)]

mod common;

use common::{BINARY, Folder};
use rexpect::session::PtySession;
use rstest::rstest;
use std::process::Command;

/// Long, since a busy machine must not fail a test; none waits for it unless it has failed.
const PATIENCE_MS: u64 = 60_000;

/// The line editor sends this each time that it starts to read.
const READY: &str = "\x1b[?2004h";

struct Terminal(PtySession);

impl Terminal {
    fn start(folder: &Folder, arguments: &[&str], has_colour: bool) -> Self {
        let mut command = Command::new(BINARY);
        command
            .args(arguments)
            .current_dir(folder.path(""))
            .env("TERM", "xterm")
            .env("XDG_STATE_HOME", folder.path("state"));
        command.env("NO_COLOR", if has_colour { "" } else { "1" });
        Self(rexpect::session::spawn_command(command, Some(PATIENCE_MS)).unwrap())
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

    /// Types a line, whose answer must hold `expected`.
    #[track_caller]
    fn enter(&mut self, line: &str, expected: &str) {
        self.press(&format!("{line}\r"));
        self.see("\x1b[?2004l");
        let answer = self.see(READY);
        assert!(answer.contains(expected), "{line} gave {answer}");
    }
}

#[rstest]
#[case::general(&[
    (":help", ":why LINE"), (":load lib.gpm", ""), ("$A,<one", ""), ("two>;", "(one\r\ntwo)"), (":expect no", "not as expected"),
    (":use calculus", ""), ("$D,$X;;", "D/DX X = 1"), (":undo", ""), (":undo", ""), ("$X;", "UNDEFINED MACRO"),
    (":marks [:]<>?", ""), ("[A:x]", "(x)"), (":dialect fred", ""), ("*A,y;", "(y)"), (":stpe", "did you mean :step?"),
])]
#[case::chains(&[
    ("$DEF,A,1;", ""), (":env save one", ""), ("$DEF,A,2;", ""), (":env", "hidden"), (":env list", "1 definition"),
    (":env diff one", "+ A  <2>"), (":env write two.gpm", ""), (":env use one", ""), (":show A", "  1"), (":load two.gpm", ""), ("$A;", "2"),
])]
#[case::stepping(&[
    (":debug lib.gpm", "enter DEF"), (":continue", "finished"), (":debug $B;", "enter B"), (":step", "enter A <1>"), (":stack", "#0 B"),
    (":next", "A gave (1)"), ("", "enter A <2>"), (":frame 0", "defined at lib.gpm"), (":finish", "B gave (1)(2)"), (":back 2", "enter A <2>"),
    (":abort", ""), (":step", "nothing is running"),
])]
#[case::stopping(&[
    (":load lib.gpm", ""), (":break A if 1=2", "1: break"), ("$B;$SET,A,;", "enter A <2>"), (":watch A", "2: watch"), (":continue", "is updated"),
    (":reverse", "breakpoint 1"), (":delete", ""), (":continue", "(1)(2)"), (":why 1:2", "was given it in item 1"),
    (":trace B", ""), ("$B;", "ENTERED (B)"), (":untrace B", ""), (":env", "<$A,1;$A,2;>"),
])]
#[case::a_fault_is_a_stop(&[
    ("$DEF,A,<$BAR,/,1,?1;>;$A,0;", "division by zero"), (":stack", "#0 A <0>"), (":back", "enter BAR"), (":abort", ""), ("$DEFINED,A;", "0"),
])]
#[case::the_903(&[
    (":asm 15 2052  5 KEY  15 6144  8 ;+0  KEY +0", "5 words"), (":list", "15 2052"), (":punch out.raw", ""), (":run", ""), ("x", "dynamic stop"),
    (":regs", "120"), (":set KEY=7", ""), (":mem KEY", "+7"), (":tape", "1 row"), (":reader out.raw", ""), (":boot out.raw", "end of its tape"),
])]
#[case::lowl(&[
    (":lowl scripts/lowl/factors.lwl", "words"), (":run", "Number?"), ("15", "3 x 5"),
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
    terminal.enter(":abort", "");
    terminal.enter("$UNFINISHED,", "");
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
fn colour_yields_to_no_color(#[values(false, true)] has_colour: bool) {
    let folder = Folder::empty().with("wrong", "$X;");
    let message = Terminal::start(&folder, &["expand", "wrong"], has_colour).see("trace back");
    assert_eq!(message.contains('\x1b'), has_colour);
}
